package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.ValidatedPath;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Spot;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.MalformedInputException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ContentContractTest extends Contract {
  @Test
  void readsBackWhatWasWrittenAtEverySize() throws IOException {
    for (int size : new int[] {0, 1, 65_536, 65_537, 300_000, 5}) {
      byte[] bytes = new byte[size];
      new Random(size).nextBytes(bytes);
      join("f").write(bytes);
      assertThat(Files.readAllBytes(onDisk("f"))).isEqualTo(bytes);
      assertThat(join("f").readAllBytes()).isEqualTo(bytes);
      assertThat(join("f").size()).isEqualTo(size);
    }
  }

  @Test
  void textUsesTheCharsetAndRefusesWhatItCannotHold() throws IOException {
    Spot file = join("été.txt");
    file.writeString("é\r\nb\n", ISO_8859_1);
    assertThat(file.readString(ISO_8859_1)).isEqualTo("é\r\nb\n");
    assertThatThrownBy(file::readString).isInstanceOf(MalformedInputException.class);
    assertThatThrownBy(() -> file.writeString("文", ISO_8859_1))
        .isInstanceOf(CharacterCodingException.class);
    try (Stream<String> lines = file.lines(ISO_8859_1)) {
      assertThat(lines).containsExactly("é", "b");
    }
    file.writeString("文");
    try (Stream<String> lines = file.lines()) {
      assertThat(lines).containsExactly("文");
    }
  }

  @Test
  void openOptionsMeanWhatTheyDoInFiles() throws IOException {
    needWritesInPlace();
    Spot file = join("f");
    assertFails(NoSuchFileException.class, () -> file.writeString("x", APPEND));
    assertFails(NoSuchFileException.class, () -> file.newByteChannel(READ, CREATE));
    assertFails(NoSuchFileException.class, () -> file.newByteChannel(CREATE_NEW));
    file.writeString("one", CREATE, APPEND);
    file.writeString("two", CREATE, APPEND);
    assertFails(FileAlreadyExistsException.class, () -> file.writeString("x", CREATE_NEW));
    assertFails(FileAlreadyExistsException.class, file::createFile);
    assertThatThrownBy(() -> file.newOutputStream(READ))
        .isInstanceOf(IllegalArgumentException.class);
    join("empty").createFile();
    assertTree("f", "onetwo", "empty", "");
  }

  @Test
  void deleteOnCloseLeavesNothing() throws IOException {
    assumeFalse(host == Host.ZIP, "zip writes an entry when it is closed");
    if (host.isRemote()) {
      assertFails(
          FileSystemException.class,
          () -> join("f").newByteChannel(CREATE, WRITE, DELETE_ON_CLOSE));
      assertTree();
      return;
    }
    try (SeekableByteChannel channel = join("f").newByteChannel(CREATE, WRITE, DELETE_ON_CLOSE)) {
      assertThat(channel.write(ByteBuffer.allocate(3))).isEqualTo(3);
    }
    assertTree();
  }

  @Test
  void streamsAndChannels() throws IOException {
    needWritesInPlace();
    Spot file = join("f");
    try (OutputStream out = file.newOutputStream()) {
      out.write(0xFF);
      out.write("..abcdef".getBytes(UTF_8), 2, 6);
    }
    try (InputStream in = file.newInputStream()) {
      assertThat(in.read()).isEqualTo(0xFF);
      assertThat(in.skip(2)).isEqualTo(2);
      assertThat(in.available()).isEqualTo(4);
      assertThat(in.readNBytes(2)).asString().isEqualTo("cd");
      assertThat(in.skip(9)).isEqualTo(2);
      assertThat(in.read()).isEqualTo(-1);
    }
    try (FileChannel channel = file.newFileChannel(READ, WRITE)) {
      channel.write(ByteBuffer.wrap(new byte[] {'_'}), 0);
      if (host.isReal()) {
        assertThat(channel.lock().isValid()).isTrue();
      }
      if (isPosixHost()) { // Windows could not delete the file while the mapping lives
        assertThat(channel.map(FileChannel.MapMode.READ_ONLY, 0, 7).get(1)).isEqualTo((byte) 'a');
      }
    }
    try (SeekableByteChannel channel = file.newByteChannel()) {
      assertThatThrownBy(() -> channel.write(ByteBuffer.allocate(1)))
          .isInstanceOf(NonWritableChannelException.class);
    }
    assertTree("f", "_abcdef");
  }

  @Test
  void failuresGiveThePathTheOperationAndTheReason() throws IOException {
    String slash = !virtual ? "" : nio ? area.fileSystem().getPath("/").toString() : "/";
    assertThat(assertFails(NoSuchFileException.class, () -> join("a/b\u202e").readString()))
        .hasMessage(slash + "a/b\\u202e: read: no such file or directory");
    assumeFalse(host.isStore(), "it makes missing parents, and a join does not see a file");
    assertFails(NoSuchFileException.class, () -> join("a/b").writeString(""));
    Spot below = join("f/x");
    file("f", "");
    assertThat(assertFails(NotDirectoryException.class, below::readString))
        .hasMessage(slash + "f/x: " + (nio ? "join" : "read") + ": not a directory");
    join("d").createDirectory();
    for (String directory : List.of("", "d")) {
      assertThat(assertFails(FileSystemException.class, () -> join(directory).readString()))
          .hasMessageEndingWith("read: is a directory");
      assertFails(FileSystemException.class, () -> join(directory).writeString(""));
      assertFails(FileSystemException.class, () -> join(directory).writeAtomically(new byte[0]));
    }
  }

  @Test
  void atomicWriteReplacesOrLeavesAlone() throws IOException {
    Spot file = join("f");
    file.writeAtomically("first".getBytes(UTF_8));
    file.writeAtomically(new ByteArrayInputStream("second".getBytes(UTF_8)));
    for (Exception failure : List.of(new EOFException("cut off"), new IllegalStateException())) {
      InputStream broken =
          new FilterInputStream(InputStream.nullInputStream()) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
              if (failure instanceof IOException io) {
                throw io;
              }
              throw (RuntimeException) failure;
            }
          };
      InputStream in = new SequenceInputStream(new ByteArrayInputStream(new byte[100_000]), broken);
      assertThatThrownBy(() -> file.writeAtomically(in)).isSameAs(failure);
      assertTree("f", "second");
    }
  }

  @Test
  void atomicWriteKeepsPermissions() throws IOException {
    needPermissions();
    Spot file = file("f", "old");
    for (String mode : List.of("rwxrwxrwx", "r--------", "rw-r-----")) {
      file.setPosixPermissions(PosixFilePermissions.fromString(mode));
      file.writeAtomically(mode.getBytes(UTF_8));
      assertThat(PosixFilePermissions.toString(file.getPosixPermissions()))
          .isEqualTo(mode)
          .isEqualTo(file.readString());
    }
  }

  @Test
  void metadata() throws IOException {
    Spot file = file("d/f", "abc");
    FileTime time = FileTime.fromMillis(1_500_000_000_000L);
    for (String name : List.of("d/f", "d", "")) {
      if (host.isStore()) {
        assertFails(FileSystemException.class, () -> join(name).setLastModifiedTime(time));
      } else {
        join(name).setLastModifiedTime(time);
        assertThat(Files.getLastModifiedTime(onDisk(name))).isEqualTo(time);
        assertThat(join(name).readAttributes().lastModifiedTime()).isEqualTo(time);
      }
      assertThat(join(name).exists()).isTrue();
      assertThat(join(name).isDirectory()).isEqualTo(!name.equals("d/f"));
      assertThat(join(name).isRegularFile()).isEqualTo(name.equals("d/f"));
      assertThat(join(name).isSymbolicLink()).isFalse();
    }
    assertThat(join("no/thing").exists()).isFalse();
    assertFails(NoSuchFileException.class, () -> join("no").size());
    assertFails(NoSuchFileException.class, () -> join("no").setLastModifiedTime(time));
    if (host == Host.JIMFS_WINDOWS) {
      assertThatThrownBy(file::getPosixPermissions)
          .isInstanceOf(UnsupportedOperationException.class);
      assertThatThrownBy(() -> file.setPosixPermissions(Set.of()))
          .isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aFifoIsRefusedInsteadOfHanging() throws IOException {
    assumeTrue(host.isReal());
    Checks.shell(root, "mkfifo pipe");
    Spot pipe = join("pipe");
    assertRefused(Kind.SPECIAL_FILE, pipe::readAllBytes);
    assertRefused(Kind.SPECIAL_FILE, pipe::newInputStream);
    assertRefused(Kind.SPECIAL_FILE, () -> pipe.writeString("x"));
    assertRefused(Kind.SPECIAL_FILE, () -> pipe.writeAtomically(new byte[1]));
    assertRefused(Kind.SPECIAL_FILE, () -> pipe.copyTo(join("copy")));
    assertRefused(Kind.SPECIAL_FILE, () -> pipe.setLastModifiedTime(FileTime.fromMillis(0)));
    assertFails(NotDirectoryException.class, () -> Area.list(pipe));
    assertThat(pipe.readAttributes().isOther()).isTrue();
    pipe.deleteRecursively();
    assertTree();
  }

  @Test
  void anInterruptedThreadFinishesItsWorkAndStaysInterrupted() throws IOException {
    Spot file = file("f", "old");
    Thread.currentThread().interrupt();
    try {
      file.writeString("new");
      file.writeAtomically("newer".getBytes(UTF_8));
      file.copyTo(join("g"));
      try (InputStream in = join("g").newInputStream();
          OutputStream out = join("h").newOutputStream()) {
        in.transferTo(out);
      }
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertTree("f", "newer", "g", "newer", "h", "newer");
  }

  @Test
  void aZeroByteIsNotTheEnd() throws IOException {
    try (InputStream in = file("f", "\0").newInputStream()) {
      assertThat(in.read()).isZero();
    }
  }

  @Test
  void atomicWriteKeepsTheOwnerAndGroup() throws IOException {
    needPermissions();
    Spot file = file("f", "old");
    PosixFileAttributeView view =
        Files.getFileAttributeView(onDisk("f"), PosixFileAttributeView.class);
    assumeFalse(host == Host.SFTP, "the server knows only the system's own accounts");
    UserPrincipalLookupService names = root.getFileSystem().getUserPrincipalLookupService();
    UserPrincipal owner = names.lookupPrincipalByName("4321");
    GroupPrincipal group = names.lookupPrincipalByGroupName("4322");
    assumeTrue(
        catchThrowable(() -> view.setOwner(owner)) == null, "only root may give a file away");
    view.setGroup(group);
    file.writeAtomically(new byte[1]);
    assertThat(view.readAttributes().owner()).isEqualTo(owner);
    assertThat(view.readAttributes().group()).isEqualTo(group);
  }

  @Test
  void readersWritersAndLines() throws IOException {
    needWritesInPlace();
    needTypedApi("Files builds these on streams");
    ValidatedPath<Object> file = join("f").typed();
    try (BufferedWriter out = file.newBufferedWriter()) {
      out.write("é\r\n\rb\n");
    }
    assertThat(file.readAllLines()).isEqualTo(Files.readAllLines(onDisk("f"))).hasSize(3);
    try (BufferedReader in = file.newBufferedReader()) {
      assertThat(in.readLine()).isEqualTo("é");
    }
    try (BufferedWriter out = file.newBufferedWriter(ISO_8859_1, APPEND)) {
      out.write("é");
    }
    assertThatThrownBy(file::readAllLines).isInstanceOf(MalformedInputException.class);
    assertThat(file.readAllLines(ISO_8859_1)).endsWith("b", "é");
    Path committed = onDisk("f"); // which rounds a draft's time as the base does
    assertThat(file.getLastModifiedTime()).isEqualTo(Files.getLastModifiedTime(committed));
  }
}
