package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.paths;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Spot;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreeContractTest extends Contract {
  @Test
  void createsDirectories() throws IOException {
    if (!host.isStore()) {
      assertFails(NoSuchFileException.class, () -> join("a/b").createDirectory());
    }
    join("a").createDirectory();
    assertFails(FileAlreadyExistsException.class, () -> join("a").createDirectory());
    assertFails(FileAlreadyExistsException.class, () -> join("").createDirectory());
    join("a/b/c").createDirectories();
    join("a/b/c").createDirectories();
    assertFails(FileAlreadyExistsException.class, () -> join("a/b").createDirectory());
    join("").createDirectories();
    join("").createParentDirectories();
    join("x/y/file").createParentDirectories();
    Spot below = join("f/d");
    assertFails(FileAlreadyExistsException.class, file("f", "")::createDirectories);
    assertFails(NotDirectoryException.class, below::createDirectories);
    assertTree("a", "dir", "a/b", "dir", "a/b/c", "dir", "x", "dir", "x/y", "dir", "f", "");
  }

  @Test
  void deletes() throws IOException {
    file("d/e/f", "");
    file("d/g", "");
    file("keep", "");
    assertFails(DirectoryNotEmptyException.class, () -> join("d").delete());
    assertFails(NoSuchFileException.class, () -> join("no").delete());
    assertFails(NoSuchFileException.class, () -> join("no").deleteRecursively());
    assertThat(join("no/thing").deleteIfExists()).isFalse();
    assertThat(join("d/g").deleteIfExists()).isTrue();
    file("d/" + "n/".repeat(70) + "deep", "");
    join("d").deleteRecursively();
    assertTree("keep", "");
  }

  @Test
  void theRootCannotBeDeletedMovedOrReplaced() throws IOException {
    Spot file = file("d/f", "x");
    Area nested = area.with(area.boundary().join("d").asBoundary());
    for (Spot top : List.of(join(""), join("d/.."), area.entry("."), nested.join(""))) {
      assertRefused(Kind.DENIED, top::delete);
      assertRefused(Kind.DENIED, top::deleteIfExists);
      assertRefused(Kind.DENIED, top::deleteRecursively);
      assertRefused(Kind.DENIED, () -> top.moveTo(join("x")));
      assertRefused(Kind.DENIED, () -> file.moveTo(top, REPLACE_EXISTING));
      assertRefused(Kind.DENIED, () -> file.copyTo(top, REPLACE_EXISTING));
    }
    assertTree("d", "dir", "d/f", "x");
  }

  @Test
  void listsWalksAndGlobs() throws IOException {
    for (String name : List.of("a.txt", "b.md", "d/c.txt", "d/e/f.txt")) {
      file(name, "");
    }
    assertThat(paths(Area.list(join("")))).containsExactlyInAnyOrder("a.txt", "b.md", "d");
    assertThat(paths(Area.walk(join("d"))))
        .containsExactlyInAnyOrder("d", "d/c.txt", "d/e", "d/e/f.txt")
        .containsSubsequence("d", "d/e", "d/e/f.txt");
    assertThat(paths(Area.walk(join("a.txt")))).containsExactly("a.txt");
    assertThat(paths(Area.glob(join(""), "**/*.txt")))
        .containsExactlyInAnyOrder("a.txt", "d/c.txt", "d/e/f.txt");
    assertThat(paths(Area.glob(join("d"), "*.txt"))).containsExactly("d/c.txt");
    assertFails(NotDirectoryException.class, () -> Area.list(join("a.txt")));
    assertFails(NoSuchFileException.class, () -> Area.walk(join("no")));
    assertRefused(Kind.INVALID_NAME, () -> Area.glob(join(""), "../*"));
  }

  @Test
  void aClosedStreamReadsNoMore() throws IOException {
    needTypedApi("a closed DirectoryStream just ends");
    file("d/f", "");
    Iterator<?> entries;
    try (Stream<?> stream = Area.list(join(""))) {
      entries = stream.iterator();
    }
    assertThatThrownBy(entries::next).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void copies() throws IOException {
    Spot a = file("a", "A");
    Spot b = file("b", "B");
    file("full/f", "F");
    a.copyTo(a);
    a.copyTo(a, REPLACE_EXISTING);
    assertThat(assertFails(FileAlreadyExistsException.class, () -> a.copyTo(b)))
        .hasMessageEndingWith("b: copy: it already exists");
    assertFails(DirectoryNotEmptyException.class, () -> a.copyTo(join("full"), REPLACE_EXISTING));
    assertFails(NoSuchFileException.class, () -> join("no").copyTo(b, REPLACE_EXISTING));
    assertThatThrownBy(() -> a.copyTo(b, ATOMIC_MOVE))
        .isInstanceOf(UnsupportedOperationException.class);
    assertTree("a", "A", "b", "B", "full", "dir", "full/f", "F");
    a.copyTo(b, REPLACE_EXISTING);
    join("full").copyTo(join("empty"));
    join("full").copyTo(join("gone"));
    a.copyTo(join("gone"), REPLACE_EXISTING);
    assertTree("a", "A", "b", "A", "full", "dir", "full/f", "F", "empty", "dir", "gone", "A");
  }

  @Test
  void aCopyIsAsPrivateAsItsSourceAndKeepsTimesOnRequest() throws IOException {
    needPermissions();
    Spot a = file("a", "A");
    FileTime time = FileTime.fromMillis(1_500_000_000_000L);
    a.setLastModifiedTime(time);
    a.setPosixPermissions(PosixFilePermissions.fromString("rwx------"));
    a.copyTo(join("plain"));
    assertThat(join("plain").getPosixPermissions()).isEqualTo(a.getPosixPermissions());
    assertThat(join("plain").readAttributes().lastModifiedTime()).isNotEqualTo(time);
    a.setPosixPermissions(PosixFilePermissions.fromString("rwxrwxrwx"));
    a.copyTo(join("same"), COPY_ATTRIBUTES);
    assertThat(join("same").getPosixPermissions()).isEqualTo(a.getPosixPermissions());
    assertThat(join("same").readAttributes().lastModifiedTime()).isEqualTo(time);
  }

  @Test
  void moves() throws IOException {
    Spot a = file("a", "A");
    Spot b = file("b", "B");
    file("full/f", "F");
    a.moveTo(a);
    assertFails(FileAlreadyExistsException.class, () -> a.moveTo(b));
    assertFails(DirectoryNotEmptyException.class, () -> a.moveTo(join("full"), REPLACE_EXISTING));
    if (!host.isStore()) {
      assertFails(NoSuchFileException.class, () -> a.moveTo(join("no/where")));
    }
    assertFails(
        FileSystemException.class, () -> join("full").moveTo(join("full/f"), REPLACE_EXISTING));
    assertTree("a", "A", "b", "B", "full", "dir", "full/f", "F");
    a.moveTo(b, REPLACE_EXISTING);
    if (host.isRemote()) {
      assertFails(
          AtomicMoveNotSupportedException.class, () -> b.moveTo(join("full/f"), ATOMIC_MOVE));
    }
    b.moveTo(join("full/f"), host.isRemote() ? REPLACE_EXISTING : ATOMIC_MOVE);
    join("d").createDirectory();
    join("d").moveTo(file("e", "E"), REPLACE_EXISTING);
    if (host == Host.ZIP || host.isStore()) {
      assertFails(
          DirectoryNotEmptyException.class, () -> join("full").moveTo(join("e"), REPLACE_EXISTING));
      assertTree("e", "dir", "full", "dir", "full/f", "A");
    } else {
      join("full").moveTo(join("e"), REPLACE_EXISTING);
      assertTree("e", "dir", "e/f", "A");
    }
  }

  @Test
  void copiesAndMovesAcrossFileSystems() throws IOException {
    try (FileSystem other = Jimfs.newFileSystem(Configuration.unix())) {
      PathBoundary<Object> far = PathBoundary.create(other.getPath("/far"));
      file("d/a", "A").copyTo(Spot.of(far.join("copy")));
      assertFails(
          AtomicMoveNotSupportedException.class,
          () -> join("d/a").moveTo(Spot.of(far.join("x")), ATOMIC_MOVE));
      assertFails(
          DirectoryNotEmptyException.class,
          () -> join("d").moveTo(Spot.of(far.join("copy")), REPLACE_EXISTING));
      file("b", "B").moveTo(Spot.of(far.join("moved")));
      far.join("copy").moveTo(file("c", "C").typed(), REPLACE_EXISTING);
      assertThat(snapshot(other.getPath("/far"))).isEqualTo(Map.of("moved", "B"));
      assertTree("d", "dir", "d/a", "A", "c", "A");
    }
  }

  @Test
  void movesAcrossBoundaries() throws IOException {
    PathBoundary<Object> other = host.boundary(root.resolveSibling("other"));
    file("a", "A")
        .moveTo(
            Spot.of(other.join("a")), host.isStore() || drafted ? REPLACE_EXISTING : ATOMIC_MOVE);
    assertThat(other.join("a").readString()).isEqualTo("A");
    assertTree();
  }

  @Test
  void aCopyOfAPrivateDirectoryIsPrivate() throws IOException {
    needPermissions();
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rwx------");
    Files.setPosixFilePermissions(Files.createDirectory(onDisk("d")), mode);
    join("d").copyTo(join("e"));
    assertThat(join("e").getPosixPermissions())
        .doesNotContain(PosixFilePermission.OTHERS_READ, PosixFilePermission.GROUP_READ);
  }

  @Test
  void aDirectoryIsNotMovedIntoItself() throws IOException {
    file("d/e/f", "F");
    assertThat(assertFails(FileSystemException.class, () -> join("d").moveTo(join("d/e/d"))))
        .hasMessageContaining("into itself");
    assertTree("d", "dir", "d/e", "dir", "d/e/f", "F");
  }

  @Test
  void theSameSpellingOnAnotherFileSystemIsAnotherPlace() throws IOException {
    assumeFalse(host == Host.JIMFS_WINDOWS, "a Unix file system has no drives");
    try (FileSystem other = Jimfs.newFileSystem(Configuration.unix())) {
      PathBoundary<Object> far = PathBoundary.create(other.getPath(root.toString()));
      far.join("f").writeString("old");
      file("f", "new").moveTo(Spot.of(far.join("f")), REPLACE_EXISTING);
      join("d").createDirectory();
      join("d").moveTo(Spot.of(far.join("d")));
      assertThat(snapshot(other.getPath(root.toString())))
          .isEqualTo(Map.of("f", "new", "d", "dir"));
      assertTree();
    }
  }

  @Test
  void aCopyOfADirectoryKeepsItsAttributesOnRequest() throws IOException {
    needPermissions();
    FileTime time = FileTime.fromMillis(1_500_000_000_000L);
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rwxrwxrwx");
    Files.setLastModifiedTime(
        Files.setPosixFilePermissions(Files.createDirectory(onDisk("d")), mode), time);
    join("d").copyTo(join("e"), COPY_ATTRIBUTES);
    assertThat(join("e").getPosixPermissions()).isEqualTo(mode);
    assertThat(join("e").readAttributes().lastModifiedTime()).isEqualTo(time);
  }

  @Test
  void equalKeysOnTwoFileSystemsAreTwoFiles() throws IOException {
    assumeTrue(host == Host.JIMFS_UNIX, "needs no more than one host");
    try (FileSystem one = Jimfs.newFileSystem(Configuration.unix());
        FileSystem two = Jimfs.newFileSystem(Configuration.unix())) {
      StrictPath<Object> from = PathBoundary.create(one.getPath("/r")).join("f");
      StrictPath<Object> to = PathBoundary.create(two.getPath("/r")).join("f");
      from.writeString("new");
      to.writeString("old");
      assertThat(from.readAttributes().fileKey()).isEqualTo(to.readAttributes().fileKey());
      from.copyTo(to, REPLACE_EXISTING);
      assertThat(to.readString()).isEqualTo("new");
    }
  }

  @Test
  void aWalkStopsAtItsDepth() throws IOException {
    file("a/b/c", "");
    assertThat(paths(join("a").walk(0))).containsExactly("a");
    assertThat(paths(join("").walk(2))).containsExactly("", "a", "a/b");
    assertThatThrownBy(() -> join("").walk(-1)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void newEntriesCanBePrivate() throws IOException {
    FileAttribute<?> mode =
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
    if (host == Host.JIMFS_WINDOWS) {
      assertThatThrownBy(() -> join("f").createFile(mode))
          .isInstanceOf(UnsupportedOperationException.class);
    }
    needPermissions();
    join("f").createFile(mode);
    join("d").createDirectory(mode);
    join("d/a/b").createDirectories(mode);
    for (String name : List.of("f", "d", "d/a", "d/a/b")) {
      assertThat(Files.getPosixFilePermissions(onDisk(name))).isEqualTo(mode.value());
    }
  }

  @Test
  void temporaryEntriesArePrivateAndStayInTheirDirectory() throws IOException {
    needTypedApi("Files names its own");
    restrict(Policy.builder().denyPermissionChanges());
    StrictPath<Object> directory = area.boundary().root().createTempDirectory("job-");
    VirtualPath<Object> file = directory.toVirtual().createTempFile(null, null);
    assertThat(file.relativePath()).matches("job-\\d+/\\d+\\.tmp");
    assertThat(directory.createTempFile("a", ".txt").fileName()).matches("a\\d+\\.txt");
    assertAllRefused(
        Kind.INVALID_NAME,
        () -> directory.createTempFile("../", ""),
        () -> directory.createTempFile("", "/x"),
        () -> directory.createTempDirectory("/"));
    needPermissions();
    assertThat(PosixFilePermissions.toString(file.getPosixPermissions())).isEqualTo("rw-------");
    assertThat(PosixFilePermissions.toString(directory.getPosixPermissions()))
        .isEqualTo("rwx------");
  }

  @Test
  void aMoveKeepsTheTime() throws IOException {
    needTypedApi("the file system moves by the same code");
    assumeFalse(host.isStore(), "an object has the time of its upload");
    FileTime time = FileTime.from(Instant.parse("2020-02-02T02:02:02Z"));
    ValidatedPath<Object> file = join("a").typed();
    file.writeString("A");
    file.setLastModifiedTime(time);
    file.moveTo(join("b").typed());
    assertThat(Files.getLastModifiedTime(onDisk("b"))).isEqualTo(time);
  }

  @Test
  void aMoveCanChangeOnlyTheCase() throws IOException {
    file("readme", "R").moveTo(join("README"));
    join("docs").createDirectory();
    join("docs").moveTo(join("Docs"));
    assertTree("README", "R", "Docs", "dir");
    Throwable refused = catchThrowable(() -> join("README").moveTo(join("ReadMe"), ATOMIC_MOVE));
    if (refused != null) {
      assertThat(refused).isInstanceOf(AtomicMoveNotSupportedException.class);
    }
    assertTree(refused == null ? "ReadMe" : "README", "R", "Docs", "dir");
  }

  @ParameterizedTest
  @ValueSource(strings = {"up/x/..", "up/.", "up/./", "up/x/../", "up/missing/..", "empty/."})
  void aLastNameOfDotsIsNeverDeletedMovedOrReplaced(String text) throws IOException {
    file("up/x/f", "F");
    join("empty").createDirectory();
    join("other").createDirectory();
    assertAllRefused(
        Kind.INVALID_NAME,
        () -> join(text).deleteRecursively(),
        () -> area.entry(text).deleteRecursively(),
        () -> join(text).delete(),
        () -> join(text).moveTo(join("moved")),
        () -> join("other").moveTo(join(text), REPLACE_EXISTING),
        () -> join("other").copyTo(join(text), REPLACE_EXISTING),
        () -> join("other").moveTo(join("new/.")),
        () -> area.boundary().join(text).join("").deleteRecursively(),
        () -> area.boundary().join("up").join(".").deleteRecursively());
    assertThat(join("missing/.").deleteIfExists()).isFalse();
    area.boundary().join("up/x/..").join("x").deleteRecursively();
    join("empty/../up/").delete();
    assertTree("empty", "dir", "other", "dir");
  }
}
