package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Spot;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkContractTest extends Contract {
  @Test
  void createsRelativeSymbolicLinks() throws IOException {
    needLinks();
    Spot target = file("a/f", "F");
    join("b").createDirectory();
    join("b/up").createSymbolicLink(target);
    join("b/self").createSymbolicLink(join("b"));
    assertFails(FileAlreadyExistsException.class, () -> join("b/up").createSymbolicLink(target));
    assertFails(NotLinkException.class, target::readSymbolicLink);
    assertFails(NoSuchFileException.class, () -> join("no").readSymbolicLink());
    assertThat(join("b/up").readSymbolicLink().replace('\\', '/')).isEqualTo("../a/f");
    assertTree("a", "dir", "a/f", "F", "b", "dir", "b/up", "-> ../a/f", "b/self", "-> .");
  }

  @Test
  void hardLinksShareContentAndAreNotCopiedOntoEachOther() throws IOException {
    needHardLinks();
    needLinks();
    Spot first = file("d/first", "old");
    join("second").createHardLink(first);
    first.writeString("new");
    first.copyTo(join("second"));
    assertFails(FileSystemException.class, () -> join("third").createHardLink(join("d")));
    assertTree("d", "dir", "d/first", "new", "second", "new");
  }

  @Test
  void bothEndsOfALinkAreUnderOneRoot() throws IOException {
    Spot secret = Spot.of(host.boundary(outside).join("secret.txt"));
    assertRefused(Kind.ESCAPE, () -> join("l").typed().createSymbolicLink(secret.typed()));
    assertRefused(Kind.ESCAPE, () -> join("l").createHardLink(secret));
    assertTree();
  }

  @Test
  void aJoinedLinkReadsItsTargetAndRemovesItself() throws IOException {
    file("d/f", "F");
    symlink("to-dir", "d");
    symlink("slash", "d");
    symlink("to-file", "d/f");
    Spot link = join("to-file");
    assertThat(link.typed()).isEqualTo(join("d/f").typed());
    assertThat(link.isSymbolicLink()).isTrue();
    assertThat(link.isRegularFile()).isTrue();
    assertThat(link.isRegularFile(NOFOLLOW_LINKS)).isFalse();
    assertThat(link.readAttributes(NOFOLLOW_LINKS).isSymbolicLink()).isTrue();
    assertFails(FileSystemException.class, () -> link.newByteChannel(NOFOLLOW_LINKS));
    assertFails(FileSystemException.class, () -> link.newByteChannel(DELETE_ON_CLOSE));
    link.writeAtomically("G".getBytes(UTF_8));
    link.copyTo(join("content"));
    link.copyTo(join("twin"), NOFOLLOW_LINKS);
    link.moveTo(join("moved"));
    join("to-dir").createDirectories();
    join("to-dir").deleteRecursively();
    join("slash/").deleteRecursively();
    assertTree("d", "dir", "d/f", "G", "content", "G", "twin", "-> d/f", "moved", "-> d/f");
  }

  @Test
  void aDanglingLinkHasItsNameAndWritesThrough() throws IOException {
    symlink("l", "later/new");
    Spot link = join("l");
    assertThat(link.exists()).isFalse();
    assertFails(FileAlreadyExistsException.class, link::createFile);
    assertFails(FileAlreadyExistsException.class, link::createDirectory);
    assertFails(FileAlreadyExistsException.class, link::createDirectories);
    link.createParentDirectories();
    link.writeString("N");
    assertTree("l", "-> later/new", "later", "dir", "later/new", "N");
  }

  @Test
  void listedLinksAreNotEnteredButAreFollowedByTheRules() throws IOException {
    file("f", "F");
    symlink("d/in", "../f");
    symlink("d/out", "../../outside");
    assertThat(paths(Area.walk(join("d")))).containsExactlyInAnyOrder("d", "d/in", "d/out");
    assertThat(paths(Area.glob(join(""), "**/*.txt"))).isEmpty();
    try (var in = Area.glob(join("d"), "in")) {
      assertThat(in.findFirst().orElseThrow().readString()).isEqualTo("F");
    }
    Spot out = area.entry("d/out");
    assertThat(out.isSymbolicLink()).isTrue();
    assertThat(out.isDirectory()).isFalse();
    if (virtual) {
      assertThat(out.exists()).isFalse();
    } else {
      assertRefused(Kind.ESCAPE, out::exists);
      assertRefused(Kind.ESCAPE, () -> Area.list(out));
    }
    join("d").deleteRecursively();
    assertTree("f", "F");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLinkThatAppearsLaterIsNeverFollowed(boolean lastName) throws IOException {
    needTypedApi("a Path is resolved anew by each call");
    Spot held = join("d/secret.txt");
    Spot other = file("other", "");
    if (lastName) {
      symlink("d/secret.txt", "../../outside/secret.txt");
    } else {
      symlink("d", "../outside");
    }
    List<ThrowingCallable> operations =
        List.of(
            held::readAllBytes,
            held::newInputStream,
            held::exists,
            held::size,
            held::createDirectories,
            () -> held.writeString("x"),
            () -> held.writeAtomically(new byte[1]),
            () -> held.setLastModifiedTime(FileTime.fromMillis(0)),
            () -> held.copyTo(other, REPLACE_EXISTING),
            () -> join("hard").createHardLink(held),
            () -> Area.list(held),
            () -> Area.walk(held));
    operations.forEach(operation -> assertRefused(Kind.CHANGED, operation));
    assertThat(held.isRegularFile()).isFalse();
  }

  @Test
  void aNestedBoundaryDoesNotTrustItsAncestors() throws IOException {
    needLinks();
    StrictPath<Object> directory = area.boundary().join("a/outside");
    directory.createDirectories();
    Area nested = area.with(directory.asBoundary());
    Spot held = nested.join("secret.txt");
    join("a").deleteRecursively();
    symlink("a", "..");
    assertRefused(Kind.CHANGED, held::readString);
    assertRefused(Kind.CHANGED, () -> nested.join("secret.txt"));
    assertRefused(Kind.CHANGED, () -> directory.join("secret.txt"));
  }

  @Test
  void aRootThatIsDeletedOrReplacedIsNamedAsTheCause() throws IOException {
    assumeFalse(host.isStore(), "a prefix always exists");
    needTypedApi("Files.createDirectories has an error of its own");
    Spot held = join("secret.txt");
    Files.delete(root);
    assertThat(held.exists()).isFalse();
    assertThat(join("a/../b").relativePath()).isEqualTo("b");
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            held::readString,
            held::createFile,
            held::createDirectories,
            join("")::createDirectories)) {
      assertThat(assertFails(NoSuchFileException.class, call))
          .hasMessageEndingWith("the root directory no longer exists");
    }
    assertFails(FileSystemException.class, () -> join("").writeString("x"));
    Files.createFile(root);
    assertFails(NotDirectoryException.class, held::readString);
    assertFails(NotDirectoryException.class, () -> join("x"));
    Files.delete(root);
    needLinks();
    link(root, "outside");
    assertRefused(Kind.CHANGED, held::readString);
    assertRefused(Kind.CHANGED, () -> join("secret.txt"));
  }

  @Test
  void metadataIsNotSetThroughALinkWhenTheOptionsSaySo() throws IOException {
    needPermissions();
    Spot file = file("f", "");
    symlink("link", "f");
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rwx------");
    assertFails(
        FileSystemException.class, () -> join("link").setPosixPermissions(mode, NOFOLLOW_LINKS));
    assertFails(
        FileSystemException.class,
        () -> join("link").typed().setLastModifiedTime(FileTime.fromMillis(0), NOFOLLOW_LINKS));
    file.setPosixPermissions(mode, NOFOLLOW_LINKS);
    assertThat(join("link").getPosixPermissions()).isEqualTo(mode);
    assertThat(join("link").getPosixPermissions(NOFOLLOW_LINKS)).isNotEqualTo(mode);
  }

  @Test
  void aLinkIsSeenAfterClimbingBackToIt() throws IOException {
    file("d/e/f", "");
    symlink("link", "d/e");
    for (String way : List.of("d/..", "d/e/../..", "no/..", "d/no/../..", "no/../d/..")) {
      assertThat(join(way + "/link/f").relativePath()).as(way).isEqualTo("d/e/f");
    }
  }

  @Test
  void aLinkKeepsItsTargetOnAnotherFileSystem() throws IOException {
    symlink("link", "d/f");
    try (FileSystem other = Jimfs.newFileSystem(Configuration.unix())) {
      PathBoundary<Object> far = PathBoundary.create(other.getPath("/far"));
      area.entry("link").moveTo(Spot.of(far.join("link")));
      assertThat(snapshot(other.getPath("/far"))).isEqualTo(Map.of("link", "-> d/f"));
    }
    assertTree();
  }
}
