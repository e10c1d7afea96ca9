package dev.strictpath.internal.nio;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What only the file system has. The other contract tests run through it as well. */
class ViewContractTest extends Contract {
  @BeforeEach
  void once() {
    assumeTrue(nio);
  }

  private Path at(String text) {
    return area.fileSystem().getPath(text);
  }

  @Test
  void theSlashIsTheRootAndWhatLeadsOutIsRefusedOrClamped() throws IOException {
    file("outside/secret.txt", "inner");
    List<String> ways =
        new ArrayList<>(
            List.of(
                "../outside/secret.txt",
                "/../outside/secret.txt",
                "/outside/../../outside/secret.txt"));
    if (host != Host.ZIP) {
      symlink("up", "../outside");
      ways.add("/up/secret.txt");
    }
    assertThat(Files.readString(at("/outside/secret.txt"))).isEqualTo("inner");
    for (String way : ways) {
      if (virtual) {
        assertThat(Files.readString(at(way))).isEqualTo("inner");
        assertThat((Object) at(way).toRealPath()).isEqualTo(at("/outside/secret.txt"));
      } else {
        assertThat(assertRefused(Kind.ESCAPE, () -> Files.readString(at(way))).getFile())
            .isEqualTo(at(way).toString());
        assertRefused(Kind.ESCAPE, () -> at(way).toRealPath(NOFOLLOW_LINKS));
        assertThat(Files.exists(at(way)) || Files.notExists(at(way))).isFalse();
      }
    }
    assertThat(Files.exists(at(onDisk("outside").toString()))).as("the host's spelling").isFalse();
  }

  @Test
  void aBackslashIsNeverASeparator() throws IOException {
    Path odd = at("/outside\\..new");
    if (host == Host.ZIP || hasWindowsNames()) {
      assertRefused(Kind.INVALID_NAME, () -> Files.createFile(odd));
    } else {
      Files.createFile(odd);
      assertTree("outside\\..new", "");
    }
  }

  @Test
  void noNameIsMadeThatAJoinWouldReadAsClimbing() throws IOException {
    file("alice/f", "F");
    List<ThrowingCallable> calls = new ArrayList<>();
    for (String name : List.of("..\\bob\\diary", "a\\..", "a\\..\\..\\b")) {
      Path odd = at("/alice/" + name);
      calls.add(() -> Files.createFile(odd));
      calls.add(() -> Files.writeString(odd, "x"));
      calls.add(() -> Files.createDirectory(odd));
      calls.add(() -> Files.copy(at("alice/f"), odd));
      calls.add(() -> Files.move(at("alice/f"), odd));
      calls.add(() -> Files.createSymbolicLink(odd, at("f")));
      calls.add(() -> Files.createLink(odd, at("alice/f")));
      calls.add(() -> Files.writeString(odd.resolve("below"), "x")); // a store makes the parents
    }
    assertAllRefused(Kind.INVALID_NAME, calls.toArray(ThrowingCallable[]::new));
  }

  @Test
  void aClimbingNameThatOthersMadeStaysUsableAndALinkMakesNone() throws IOException {
    assumeTrue(isPosixHost());
    Files.writeString(onDisk("..\\old"), "F");
    symlink("l", "..\\new");
    assertAllRefused(
        Kind.INVALID_NAME,
        () -> join("l").typed().writeString("x"),
        () -> join("l").writeAtomically(new byte[1]),
        () -> join("l/d").typed().createDirectories());
    Files.writeString(at("..\\old"), "G");
    Files.move(at("..\\old"), at("plain"));
    PathBoundary<Object> own =
        PathBoundary.create(
            root.resolveSibling("native"),
            BoundaryOptions.defaults().withNameRules(NameRules.NATIVE));
    Files.createFile(Files.createDirectory(own.join("d").toPath()).resolve("..\\x"));
    assertAllRefused(Kind.INVALID_NAME, () -> own.join("d").moveTo(join("d").typed()));
    assertThat(snapshot(root)).containsOnlyKeys("l", "plain").containsEntry("plain", "G");
  }

  @Test
  void anUnknownOptionIsRefusedBeforeTheFileIsLookedFor() {
    assumeTrue(host.isReal());
    OpenOption unknown = new OpenOption() {};
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            () -> Files.newInputStream(at("missing"), unknown),
            () -> FileChannel.open(at("missing"), unknown),
            () -> join("missing").typed().write(new byte[1], unknown))) {
      assertThatThrownBy(call).isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  void lookingAtALinkDoesNotReadIt() throws IOException {
    assumeTrue(isPosixHost() && !drafted);
    symlink("l", "f");
    FileTime old = FileTime.fromMillis(5000);
    Files.getFileAttributeView(onDisk("l"), BasicFileAttributeView.class, NOFOLLOW_LINKS)
        .setTimes(null, old, null);
    assertThat(Files.getAttribute(at("l"), "lastAccessTime", NOFOLLOW_LINKS)).isEqualTo(old);
  }

  @Test
  void closingFailsAQueuedWriteAsAnAsynchronousClose() throws Exception {
    assumeTrue(host.isReal() || host == Host.SQLITE);
    ExecutorService one = Executors.newSingleThreadExecutor();
    Semaphore closed = new Semaphore(0);
    try {
      one.execute(closed::acquireUninterruptibly);
      AsynchronousFileChannel channel =
          AsynchronousFileChannel.open(at("f"), Set.of(CREATE, WRITE), one);
      Future<Integer> queued = channel.write(ByteBuffer.allocate(1), 0);
      channel.close();
      closed.release();
      assertThatThrownBy(queued::get).hasCauseExactlyInstanceOf(AsynchronousCloseException.class);
      assertThatThrownBy(channel.write(ByteBuffer.allocate(1), 0)::get)
          .hasCauseExactlyInstanceOf(ClosedChannelException.class);
    } finally {
      one.shutdown();
    }
  }

  @Test
  @SuppressWarnings("deprecation")
  void aValidatedPathGivesThePathOfItsLocation() throws IOException {
    assertThat((Object) join("d/f").typed().asPath()).hasToString("/d/f");
    Path path = file("d/f", "F").typed().toPath();
    assertThat((Object) path)
        .isEqualTo(at("/d/f"))
        .isEqualTo(join("d/f").typed().asPath())
        .hasSameHashCodeAs(at("/d/f"));
    assertThat((Object) path.getParent().getParent()).isEqualTo(join("").typed().toPath());
    assertThat(Files.readString(path)).isEqualTo("F");
    assertThat((Object) Path.of(path.toUri())).isEqualTo(path);
    assertThat(
            List.of(
                    path.toUri(),
                    path.getFileSystem(),
                    Files.getFileStore(path),
                    Files.getFileStore(path).type())
                .toString())
        .doesNotContain("host-root");
    assertThatThrownBy(path::toFile).isInstanceOf(UnsupportedOperationException.class);
    Path foreign = host.boundary(outside).join("secret.txt").toPath();
    for (Path other : List.of(foreign, outside)) {
      assertThatThrownBy(() -> path.resolve(other)).isInstanceOf(ProviderMismatchException.class);
      assertThatThrownBy(() -> Files.createSymbolicLink(at("l"), other))
          .isInstanceOf(ProviderMismatchException.class);
      assertThat(Files.isSameFile(path, other)).isFalse();
    }
  }

  @Test
  void aLinkIsStoredSoThatOtherProgramsStayInsideToo() throws IOException {
    needLinks();
    file("a/b/f", "F");
    symlink("top", ".");
    Map<String, String> stored =
        new TreeMap<>(
            Map.of(
                "../a/b/f",
                "../a/b/f",
                "b/later",
                "b/later",
                "/a/b/f",
                "b/f",
                "/",
                "..",
                "/a",
                ".",
                "b/../../x",
                "../x",
                "../top/a/../y",
                "../y"));
    for (String way : List.of("../../outside", "/../outside", "../top/../outside")) {
      if (virtual) {
        stored.put(way, "../outside");
      } else {
        assertAllRefused(Kind.ESCAPE, () -> Files.createSymbolicLink(at("a/l"), at(way)));
      }
    }
    for (var link : stored.entrySet()) {
      Files.createSymbolicLink(at("top/a/l"), at(link.getKey()));
      assertThat(snapshot(root)).as(link.getKey()).containsEntry("a/l", "-> " + link.getValue());
      assertThat((Object) Files.readSymbolicLink(at("a/l"))).hasToString(link.getValue());
      Files.delete(at("a/l"));
    }
    symlink("away", "../outside");
    assertAllRefused(Kind.ESCAPE, () -> Files.createSymbolicLink(at("l"), at("away/secret.txt")));
  }

  @Test
  void noMoveOrCopyTakesALinkToWhereItLeadsOut() throws IOException {
    needLinks();
    Files.createDirectories(at("a/b/c"));
    Files.createSymbolicLink(at("a/b/c/l"), at("../../../outside"));
    Path elsewhere = host.boundary(root.resolveSibling("other")).root().toPath();
    assertAllRefused(
        Kind.ESCAPE,
        () -> Files.move(at("a/b/c/l"), at("a/b/l")),
        () -> Files.move(at("a/b/c"), at("a/c")),
        () -> Files.move(at("a/b"), at("b"), ATOMIC_MOVE),
        () -> Files.move(at("a/b"), elsewhere.resolve("b")),
        () -> Files.copy(at("a/b/c/l"), at("a/b/l"), NOFOLLOW_LINKS),
        () -> Files.createLink(at("a/b/l"), at("a/b/c/l")));
    symlink("away", "../outside");
    symlink("p/planted", "away/secret.txt");
    symlink("p/q/up", "..");
    symlink("p/q/l", "up/../outside");
    assertAllRefused(
        Kind.ESCAPE,
        () -> Files.move(at("p/planted"), at("l")),
        () -> Files.move(at("p/q"), at("q")));
    Files.move(at("away"), at("renamed"));
    Files.move(at("a"), at("z"));
    Files.copy(at("z/b/c/l"), at("z/b/c/m"), NOFOLLOW_LINKS);
    Files.createSymbolicLink(Files.createDirectory(at("z/b/d")).resolve("l"), at("../x"));
    Files.move(at("z/b/d"), at("d"));
    assertThat(snapshot(root)).containsEntry("d/l", "-> ../x").containsKey("z/b/c/m");
  }

  @Test
  void noLinkTellsWhereTheRootIs() throws IOException {
    symlink("in", onDisk("d/f").toString());
    symlink("beside", outside.resolveSibling("host-root2").resolve("host-root").toString());
    symlink("back", "../host-root/d");
    symlink("top", ".");
    symlink("around", "top/../host-root/d");
    symlink("plain", "../elsewhere");
    assertThat((Object) Files.readSymbolicLink(at("in"))).isEqualTo(at("/d/f"));
    assertAllRefused(
        Kind.ESCAPE,
        () -> Files.readSymbolicLink(at("beside")),
        () -> Files.readSymbolicLink(at("back")),
        () -> Files.readSymbolicLink(at("around")));
    if (virtual) {
      assertThat((Object) Files.readSymbolicLink(at("plain"))).hasToString("../elsewhere");
    } else {
      assertRefused(Kind.ESCAPE, () -> Files.readSymbolicLink(at("plain")));
    }
  }

  @Test
  void attributesAtCreationAndByName() throws IOException {
    needPermissions();
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("r-x------");
    Files.createFile(at("f"), PosixFilePermissions.asFileAttribute(mode));
    Files.createDirectory(
        Files.createDirectory(at("a")).resolve("d"), PosixFilePermissions.asFileAttribute(mode));
    for (String name : List.of("f", "a/d")) {
      assertThat(Files.getPosixFilePermissions(onDisk(name))).isEqualTo(mode);
      Map<String, Object> seen = new HashMap<>(Files.readAttributes(at(name), "posix:*"));
      Map<String, Object> stored = Files.readAttributes(onDisk(name), "posix:*");
      if (drafted) {
        seen.put("fileKey", stored.get("fileKey")); // a draft has keys of its own
      }
      assertThat(seen).isEqualTo(stored);
      assertThat(Files.getOwner(at(name)))
          .isEqualTo(Files.getAttribute(onDisk(name), "posix:owner"));
    }
    assertThatThrownBy(() -> Files.setAttribute(at("f"), "unix:mode", 04777))
        .isInstanceOf(UnsupportedOperationException.class);
    PosixFileAttributes now = Files.readAttributes(at("f"), PosixFileAttributes.class);
    Files.setOwner(at("f"), now.owner());
    restrict(Policy.builder().denyPermissionChanges());
    assertAllRefused(
        Kind.DENIED,
        () -> Files.setOwner(at("f"), now.owner()),
        () -> Files.setAttribute(at("f"), "posix:group", now.group(), NOFOLLOW_LINKS),
        () -> Files.createFile(at("g"), PosixFilePermissions.asFileAttribute(mode)),
        () -> Files.createDirectory(at("g"), PosixFilePermissions.asFileAttribute(mode)));
  }

  @Test
  void theTimeOfALinkIsItsOwn() throws IOException {
    assumeFalse(host == Host.SFTP, "it is refused, as RemoteTest shows");
    assumeFalse(host == Host.DIRECTORY_HANDLE, "the JDK cannot do it through a handle");
    symlink("l", "../outside/secret.txt");
    FileTime time = FileTime.fromMillis(5000);
    Files.setAttribute(at("l"), "lastModifiedTime", time, NOFOLLOW_LINKS);
    assertThat(Files.getLastModifiedTime(onDisk("l"), NOFOLLOW_LINKS)).isEqualTo(time);
    assertThat(Files.getLastModifiedTime(outside.resolve("secret.txt"))).isNotEqualTo(time);
  }

  @Test
  void accessAndTheStoreFollowThePolicy() throws IOException {
    file("f", "1234");
    file("hidden", "");
    assertThat(Files.isReadable(at("f")) && Files.isWritable(at("f"))).isTrue();
    assertThat(Files.isExecutable(at("f")))
        .isEqualTo(!host.isStore() && Files.isExecutable(onDisk("f")));
    assertThat(Files.getFileStore(at("f")).getTotalSpace())
        .isEqualTo(host.isStore() ? Long.MAX_VALUE : Files.getFileStore(root).getTotalSpace());
    if (host.isReal()) {
      assertThat(Files.getFileStore(at("f")).getBlockSize())
          .isEqualTo(Files.getFileStore(root).getBlockSize());
    }
    restrict(Policy.builder().maxTotalSize(10).readOnly().deny("hidden"));
    Files.createDirectories(at("/"));
    FileStore store = Files.getFileStore(at("f"));
    assertThat(List.of(store.getTotalSpace(), store.getUsableSpace(), store.getUnallocatedSpace()))
        .containsExactly(10L, 6L, 6L);
    assertThat(store.isReadOnly() && area.fileSystem().isReadOnly() && Files.isReadable(at("f")))
        .isTrue();
    assertThat(Files.isWritable(at("f")) || Files.exists(at("hidden"))).isFalse();
  }

  @Test
  void aDirectoryCanBeFlushed() throws IOException {
    assumeTrue(isPosixHost() || host == Host.SQLITE);
    file("d/f", "");
    restrict(Policy.builder().allow("d/*"));
    for (String name : List.of("/", "/d")) {
      try (FileChannel directory = FileChannel.open(at(name), READ, NOFOLLOW_LINKS)) {
        directory.force(true);
        assertThat(directory.isOpen()).isTrue();
      }
      assertFails(FileSystemException.class, () -> FileChannel.open(at(name), WRITE));
    }
  }

  @Test
  void anAsynchronousChannelIsMeteredAndLocks() throws Exception {
    assumeTrue(host.isReal());
    restrict(Policy.builder().maxFileSize(4));
    try (AsynchronousFileChannel channel =
        AsynchronousFileChannel.open(at("f"), CREATE, READ, WRITE)) {
      assertThat(channel.write(UTF_8.encode("ab"), 2).get()).isEqualTo(2);
      assertThatThrownBy(channel.write(UTF_8.encode("c"), 4)::get)
          .hasCauseInstanceOf(PathRejectedException.class);
      assertThat(channel.read(ByteBuffer.allocate(9), 1).get()).isEqualTo(3);
      assertThat(channel.lock().get().acquiredBy()).isSameAs(channel);
      assertThatThrownBy(channel::lock).isInstanceOf(OverlappingFileLockException.class);
    }
    assertTree("f", "\0\0ab");
  }

  @Test
  void aChannelOnASmallFileSeesItChange() throws IOException {
    assumeTrue(host.isReal() || host == Host.SQLITE);
    file("f", "abc");
    SeekableByteChannel channel = Files.newByteChannel(at("f"));
    try (channel) {
      Files.writeString(onDisk("f"), "d".repeat(100_000), APPEND);
      assertThat(channel.size()).isEqualTo(100_003);
      ByteBuffer direct = ByteBuffer.allocateDirect(4).position(1);
      assertThat(channel.position(1).read(direct)).isEqualTo(3);
      assertThat(UTF_8.decode(direct.flip()).toString()).isEqualTo("\0bcd");
      assertThat(Channels.newInputStream(channel).readAllBytes()).hasSize(99_999);
    }
    assertThatThrownBy(() -> channel.read(ByteBuffer.allocate(1)))
        .isInstanceOf(ClosedChannelException.class);
  }

  @Test
  void aSecureStreamIsOfNoUseOnceItsDirectoryHasLeft() throws IOException {
    assumeTrue(isPosixHost());
    Checks.assumeSecureStreams();
    file("d/f", "F");
    try (DirectoryStream<Path> opened = Files.newDirectoryStream(at("/d"))) {
      var stream = (SecureDirectoryStream<Path>) opened;
      stream.newByteChannel(at("g"), Set.of(CREATE, WRITE)).close();
      stream.move(at("g"), stream, at("h"));
      assertFails(NotDirectoryException.class, () -> stream.deleteDirectory(at("h")));
      stream.deleteFile(at("h"));
      assertFails(
          virtual ? NoSuchFileException.class : PathRejectedException.class,
          () -> stream.deleteFile(at("../../outside/secret.txt")));
      Path left = Files.move(onDisk("d"), root.resolveSibling("left"));
      file("d/f", "another");
      assertAllRefused(
          Kind.CHANGED,
          () -> stream.deleteFile(at("f")),
          () -> stream.newByteChannel(at("f"), Set.of()));
      if (host == Host.KERNEL && !drafted) {
        Files.move(left, onDisk("back"));
        stream.deleteFile(at("f"));
        assertTree("back", "dir", "d", "dir", "d/f", "another");
      }
    }
  }

  @Test
  void aListedPathIsResolvedAnewAfterItsFirstLook() throws IOException {
    assumeTrue(isPosixHost() || host == Host.SQLITE);
    file("d/f", "F");
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(at("d"))) {
      Path entry = stream.iterator().next();
      assertThat(Files.isRegularFile(entry, NOFOLLOW_LINKS)).isTrue();
      Files.move(onDisk("d"), onDisk("e"));
      assertThat(Files.isRegularFile(entry, NOFOLLOW_LINKS)).isFalse();
    }
  }

  @Test
  @Timeout(30)
  void aWatchShowsNeitherWhatIsHiddenNorWhatHappensOutside() throws Exception {
    assumeTrue(host.isReal() && !drafted, "it cannot be watched");
    file("d/old", "");
    restrict(Policy.builder().deny("**/*.key"));
    try (WatchService service = area.fileSystem().newWatchService()) {
      WatchKey key = at("/d").register(service, ENTRY_CREATE, ENTRY_DELETE);
      Files.createFile(onDisk("d/a.key"));
      Files.createFile(onDisk("d/seen"));
      assertThat(service.take()).isSameAs(key);
      assertThat(key.reset()).isTrue();
      assertThat(service.take()).as("reset with its events unread").isSameAs(key);
      assertThat(key.pollEvents())
          .map(event -> (Object) event.context())
          .containsExactly(at("seen"));
      assertThat(key.watchable()).isEqualTo(at("/d"));
      key.reset();
      Files.delete(Files.move(onDisk("d"), root.resolveSibling("left")).resolve("old"));
      assertThat(service.take().pollEvents()).isEmpty();
      assertThat(key.isValid()).isFalse();
    }
  }

  @Test
  void closingOneFileSystemClosesWhatItOpenedAndNothingElse() throws IOException {
    Path shared = file("f", "F").typed().toPath();
    restrict(Policy.builder().maxTotalSize(10));
    FileSystem one = area.closableFileSystem();
    URI uri = one.getPath("/f").toUri();
    SeekableByteChannel channel = Files.newByteChannel(one.getPath("/g"), CREATE, WRITE);
    try (InputStream other = Files.newInputStream(at("/f"))) {
      one.close();
      assertThat(channel.isOpen()).isFalse();
      assertThat(other.read()).isEqualTo('F');
    }
    assertThatThrownBy(() -> Files.size(one.getPath("/f")))
        .isInstanceOf(ClosedFileSystemException.class);
    assertThatThrownBy(() -> Path.of(uri)).isInstanceOf(FileSystemNotFoundException.class);
    assertThat(Files.readString(shared)).isEqualTo("F");
    shared.getFileSystem().close();
    assertThat(Files.readString(shared)).isEqualTo("F");
  }

  @Test
  void aPlainReadIsFilteredCountedAndAudited() throws IOException {
    file("f", "F");
    file("hidden", "");
    List<String> events = new ArrayList<>();
    restrict(
        Policy.builder()
            .deny("hidden")
            .maxOperations(1, Duration.ofHours(1))
            .audit(event -> events.add(event.toString())));
    assertRefused(Kind.DENIED, () -> Files.readString(at("hidden")));
    assertThat(Files.readString(at("f"))).isEqualTo("F");
    assertRefused(Kind.RATE_LIMIT, () -> Files.readString(at("f")));
    assertThat(events)
        .containsExactly(
            "JOIN \"hidden\" REFUSED DENIED",
            "READ \"f\" SUCCEEDED",
            "READ \"f\" REFUSED RATE_LIMIT");
  }
}
