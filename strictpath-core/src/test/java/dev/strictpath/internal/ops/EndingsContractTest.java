package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.shell;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.testing.Area;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Spot;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the end of the input, and a link there, mean for each operation. */
class EndingsContractTest extends Contract {
  @BeforeEach
  void typedOnly() {
    needTypedApi("a Path drops a final slash");
  }

  @ParameterizedTest
  @ValueSource(strings = {"backup/", "backup/.", "backup\\", "backup/x/.."})
  void whatEndsAsADirectoryIsNeverAFile(String text) throws IOException {
    Spot file = file("f", "F");
    for (Spot backup : List.of(join(text), area.entry(text))) {
      for (ThrowingCallable call :
          List.<ThrowingCallable>of(
              () -> file.moveTo(backup),
              () -> file.copyTo(backup, REPLACE_EXISTING),
              () -> backup.writeString("x"),
              () -> backup.writeAtomically(new byte[1]),
              () -> backup.newByteChannel(CREATE, WRITE),
              backup::createFile,
              () -> backup.createSymbolicLink(file),
              () -> backup.createHardLink(file))) {
        assertThat(assertFails(NotDirectoryException.class, call))
            .hasMessageContaining("only be a directory");
      }
    }
    assertTree("f", "F");
    join(text).createDirectory();
    assertFails(NotDirectoryException.class, () -> file.moveTo(join(text), REPLACE_EXISTING));
    assertFails(FileAlreadyExistsException.class, () -> file.moveTo(join(text)));
    join("backup/").moveTo(join("renamed/"));
    assertTree("f", "F", "renamed", "dir");
  }

  @Test
  void aFileThatTakesTheNameLaterIsNotThatDirectory() throws IOException {
    Spot directory = join("d/");
    file("d", "F");
    assertThat(directory.exists()).isFalse();
    assertFails(NotDirectoryException.class, directory::readString);
    assertFails(NotDirectoryException.class, directory::deleteRecursively);
    assertFails(NotDirectoryException.class, () -> directory.moveTo(join("e")));
    assertTree("d", "F");
  }

  @Test
  void aSlashAfterALinkFollowsItAsInTheKernel() throws IOException {
    file("d/f", "F");
    symlink("to-file", "d/f");
    symlink("to-dir", "d");
    assertFails(NotDirectoryException.class, () -> area.entry("to-file/"));
    assertFails(NotDirectoryException.class, () -> area.entry("to-file/."));
    for (Spot inside : List.of(area.entry("to-dir/"), area.entry("to-dir/."), join("to-dir/."))) {
      assertThat(inside.isSymbolicLink()).isFalse();
      assertThat(inside.isDirectory(NOFOLLOW_LINKS)).isTrue();
      assertThat(paths(Area.walk(inside))).containsExactly("d", "d/f");
      assertFails(NotLinkException.class, inside::readSymbolicLink);
      assertFails(NotDirectoryException.class, inside::deleteRecursively);
      assertFails(NotDirectoryException.class, () -> inside.moveTo(join("moved")));
      assertFails(NotDirectoryException.class, () -> join("d").moveTo(inside, REPLACE_EXISTING));
    }
    if (host.isReal()) {
      shell(
          root,
          """
          for inside in to-dir/ to-dir/.; do
            test -d $inside && test ! -L $inside || exit 1
            if rmdir $inside || unlink $inside || mv -T $inside moved; then exit 1; fi
          done
          test ! -e to-file/ && test ! -L to-file/
          """);
    }
    assertTree("d", "dir", "d/f", "F", "to-dir", "-> d", "to-file", "-> d/f");
  }

  @Test
  void aLinkWhoseTargetEndsInASlashMakesNoFile() throws IOException {
    assumeTrue(host.isReal());
    shell(root, "ln -s new/ l");
    assertFails(NotDirectoryException.class, () -> join("l").writeString("x"));
    assertFails(NotDirectoryException.class, () -> area.entry("l").writeString("x"));
    file("f", "F").moveTo(join("l"), REPLACE_EXISTING);
    assertTree("l", "F");
  }

  @Test
  void aWalkThatStartsOnALinkListsOnlyTheLink() throws IOException {
    file("d/f", "F");
    symlink("link", "d");
    symlink("dangling", "nowhere");
    symlink("out", "../outside");
    for (String name : List.of("link", "dangling", "out")) {
      assertThat(paths(Area.walk(area.entry(name)))).containsExactly(name);
    }
  }

  @Test
  void aLinkToALinkThatWasNotFollowedKeepsItsName() throws IOException {
    needHardLinks();
    file("f", "F");
    symlink("lf", "f");
    join("soft").createSymbolicLink(area.entry("lf"));
    join("followed").createSymbolicLink(join("lf"));
    join("hard").createHardLink(area.entry("lf"));
    Files.createLink(onDisk("model"), onDisk("lf"));
    Map<String, String> tree = snapshot(root);
    assertThat(tree)
        .containsEntry("soft", "-> lf")
        .containsEntry("followed", "-> f")
        .containsEntry("hard", !host.isReal() || OS.LINUX.isCurrentOs() ? tree.get("model") : "F");
  }

  @Test
  void emptyInputKeepsTheEndingOfItsStart() throws IOException {
    needTypedApi("only a validated path is joined from");
    assertFails(
        NotDirectoryException.class, () -> area.boundary().join("new/").join("").writeString("x"));
    area.boundary().join("new").join("").writeString("x");
    assertTree("new", "x");
  }
}
