package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.assumePosix;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is a conflict, what is not, and the ways out of one. */
class OverlayConflictTest extends DraftFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bytes",
        "stream",
        "channel",
        "files",
        "copy",
        "size",
        "exists",
        "attributes",
        "walk",
        "list",
        "both ways"
      })
  void anEditAfterAnyKindOfLookIsAConflict(String look) throws IOException {
    for (Host level : Host.available(temp)) {
      for (String change : List.of("write", "append", "atomic", "delete", "move")) {
        put(root.resolve("a.txt"), "A");
        reopen(level.boundary(root));
        StrictPath<Object> file = view.join("a.txt");
        look(look, file);
        draft.commit();
        Files.deleteIfExists(root.resolve("copy"));
        Files.writeString(root.resolve("a.txt"), "theirs", APPEND);
        assertConflicts();
        switch (change) {
          case "write" -> file.writeString("mine");
          case "append" -> file.writeString("mine", APPEND);
          case "atomic" -> file.writeAtomically(new byte[1]);
          case "delete" -> file.delete();
          default -> file.moveTo(view.join("b.txt"));
        }
        assertConflicts("a.txt");
      }
    }
  }

  private void look(String how, StrictPath<Object> file) throws IOException {
    switch (how) {
      case "bytes" -> file.readAllBytes();
      case "stream" -> file.newInputStream().close();
      case "channel" -> file.newByteChannel(READ).close();
      case "files" -> Files.readString(file.toPath());
      case "copy" -> file.copyTo(view.join("copy"));
      case "list" -> {
        Checks.assumeSecureStreams();
        paths(view.root().list());
      }
      case "both ways" -> file.newByteChannel(READ, WRITE).close();
      case "size" -> file.size();
      case "exists" -> assertThat(file.exists()).isTrue();
      case "attributes" -> file.readAttributes();
      default -> snapshot(view.root().toPath());
    }
  }

  @Test
  void onlyReadingAgainCatchesUpWithAnEdit() throws IOException {
    view.join("a.txt").readString();
    view.join("d/f").readString();
    put(root.resolve("a.txt"), "B"); // as long, and perhaps as old, as the first version
    put(root.resolve("d/f"), "theirs");
    view.join("a.txt").readAttributes();
    paths(view.root().list());
    view.join("a.txt").copyTo(view.join("a.bak"));
    try (Overlay<Object> inner = Overlay.over(view)) {
      inner.boundary().join("a.txt").writeString("mine");
      inner.commit();
    }
    view.join("d/f").writeString(view.join("d/f").readString() + " and mine");
    assertConflicts("a.txt");
  }

  @Test
  void aFileThatWasOnlyMovedCanBeReadAgain() throws IOException {
    view.join("a.txt").moveTo(view.join("b.txt"));
    put(root.resolve("a.txt"), "theirs");
    assertConflicts("a.txt");
    view.join("b.txt").writeString(view.join("b.txt").readString() + " and mine");
    draft.commit();
    assertThat(root.resolve("b.txt")).hasContent("theirs and mine");
  }

  @Test
  void whatCameOrWentSinceTheLookIsAConflict() throws IOException {
    assertThat(view.join("free").exists()).isFalse();
    assertThatThrownBy(view.join("unread")::readString).isInstanceOf(NoSuchFileException.class);
    view.join("a.txt").readString();
    paths(view.join("d/e").list());
    put(root.resolve("free"), "theirs");
    put(root.resolve("unread"), "theirs");
    put(root.resolve("d/e/late"), "theirs");
    removeFromBase("a.txt");
    for (String name : List.of("free", "unread", "a.txt")) {
      view.join(name).writeString("mine");
    }
    view.join("d").deleteRecursively();
    assertConflicts("a.txt", "d/e/late", "free", "unread");
  }

  @Test
  void aLookOutlastsItsDirectorysAbsenceAndARollBack() throws IOException {
    Overlay.Snapshot start = draft.snapshot();
    view.join("a.txt").writeString("!", APPEND);
    view.join("a.txt").readString();
    view.join("d/f").readString();
    removeFromBase("d");
    assertThat(view.join("d").exists()).isFalse();
    put(root.resolve("a.txt"), "theirs");
    put(root.resolve("d/f"), "theirs");
    assertThat(view.join("d").exists()).isTrue();
    draft.rollBack(start);
    view.join("a.txt").writeString("mine");
    view.join("d/f").writeString("mine");
    assertConflicts("a.txt", "d/f");
  }

  @Test
  void aNameThatNowLeadsToAnotherFileIsAConflict() throws IOException {
    link(root.resolve("link"), "d/f");
    view.join("link").readString();
    view.join("a.txt").readString();
    Files.delete(root.resolve("link"));
    link(root.resolve("link"), "d/e/g");
    Files.move(root.resolve("a.txt"), root.resolve("b.txt"));
    link(root.resolve("a.txt"), "b.txt");
    view.join("link").writeString("mine");
    view.join("a.txt").writeString("mine");
    assertConflicts("b.txt", "d/e/g");
    draft.revert("");
    view.join("link").writeString(view.join("link").readString() + " and mine");
    assertConflicts();
  }

  @Test
  void anAgreementIsNoLookAtContent() throws IOException {
    assumePosix();
    snapshot(view.root().toPath());
    view.join("a.txt").setPosixPermissions(PosixFilePermissions.fromString("rwxr-xr-x"));
    view.join("d").moveTo(view.join("m"));
    view.join("n").createDirectory();
    shell(root, "chmod 755 a.txt; mv d m; mkdir n; for f in a.txt m/f n/f; do echo >> $f; done");
    draft.commit(List.of("a.txt", "m", "n"));
    for (String name : List.of("a.txt", "m/f", "m/e/g", "n/f")) {
      view.join(name).writeString("mine");
    }
    assertConflicts("a.txt", "m/f", "n/f");
  }

  @Test
  void anEditDuringTheRenamesUndoesTheCommit() throws IOException {
    AtomicInteger renames = new AtomicInteger();
    Seam editing =
        new Seam(
            step -> {
              if (step.equals("rename") && renames.incrementAndGet() == 1) {
                put(root.resolve("d/f"), "theirs");
              }
            });
    reopen(editing.under(base));
    view.join("a.txt").writeString("mine");
    view.join("d/f").writeString("mine");
    assertThatThrownBy(draft::commit).hasMessageEndingWith(": d/f");
    assertThat(snapshot(root))
        .containsEntry("a.txt", "A")
        .containsEntry("d/f", "theirs")
        .hasSize(5);
  }

  @Test
  void aModeThatWasAcceptedShowsAndStays() throws IOException {
    assumePosix();
    view.join("a.txt").writeString("mine");
    shell(root, "chmod 700 a.txt");
    draft.markResolved("a.txt");
    assertThat(view.join("a.txt").getPosixPermissions())
        .isEqualTo(base.join("a.txt").getPosixPermissions());
    view.join("d/f").setPosixPermissions(PosixFilePermissions.fromString("rwx------"));
    draft.commit();
    shell(root, "test -x a.txt; cp -p d/f copy; mv copy d/f");
    view.join("d/f").writeString("mine");
    assertConflicts();
  }

  @Test
  void anAtomicWriteIsNotCommittedHalfDone() throws IOException {
    List<Throwable> refusals = new ArrayList<>();
    Seam committing =
        new Seam(
            step -> {
              if (step.equals("rename")) {
                refusals.add(catchThrowable(draft::commit));
              }
            });
    committing.under(view).join("a.txt").writeAtomically(new byte[1]);
    assertThat(refusals).singleElement().asString().endsWith("still open for writing");
  }

  @Test
  void aChangeOfModeSinceTheLookIsAConflict() throws IOException {
    assumePosix();
    view.join("a.txt").readString();
    shell(root, "chmod 700 a.txt");
    view.join("a.txt").writeAtomically(new byte[1]);
    assertConflicts("a.txt");
  }

  @Test
  void aCommitIsALookAtWhatItWroteAndLeavesTheOtherLooks() throws IOException {
    view.join("d/e/g").readString();
    view.join("a.txt").writeString(view.join("a.txt").readString() + "1");
    view.join("d/f").writeString(view.join("d/f").readString() + "1");
    view.join("d").moveTo(view.join("m"));
    draft.commit();
    put(root.resolve("a.txt"), "theirs");
    put(root.resolve("m/e/g"), "theirs");
    view.join("d/e").createDirectories();
    for (String name : List.of("a.txt", "m/f", "m/e/g", "d/f", "d/e/g")) {
      view.join(name).writeString("2");
    }
    assertConflicts("a.txt", "m/e/g");
  }

  @Test
  void readingAloneNeverConflicts() throws IOException {
    snapshot(view.root().toPath());
    view.join("a.txt").newByteChannel(READ, WRITE).close();
    put(root.resolve("a.txt"), "theirs");
    removeFromBase("d");
    view.join("new").writeString("mine");
    assertChanges("ADDED new");
    draft.commit();
    assertThat(snapshot(root)).isEqualTo(Map.of("a.txt", "theirs", "new", "mine"));
  }

  @Test
  void agreementIsNoConflict() throws IOException {
    view.join("d").deleteRecursively();
    view.join("a.txt").moveTo(view.join("b.txt"));
    view.join("build/out").createDirectories();
    view.join("build/out/mine").writeString("mine");
    view.join("build/out/same").writeString("same");
    removeFromBase("d");
    Files.move(root.resolve("a.txt"), root.resolve("b.txt"));
    put(root.resolve("build/out/theirs"), "theirs");
    put(root.resolve("build/out/same"), "same");
    assertChanges("ADDED build/out/mine");
    draft.commit();
    assertThat(snapshot(root.resolve("build/out"))).containsOnlyKeys("mine", "same", "theirs");
  }

  @Test
  void anAgreementLastsOnlyAsLongAsTheBaseKeepsToIt() throws IOException {
    view.join("a.txt").delete();
    removeFromBase("a.txt");
    assertChanges();
    put(root.resolve("a.txt"), "A");
    assertChanges("DELETED a.txt");
    assertConflicts();
  }

  @Test
  void aPrivateDirectoryIsNotMergedWithAnOpenOne() throws IOException {
    assumePosix();
    view.join("keys").createDirectory();
    view.join("keys").setPosixPermissions(PosixFilePermissions.fromString("rwx------"));
    shell(root, "mkdir -m 755 keys; echo > keys/theirs");
    assertConflicts("keys");
    draft.markResolved("keys");
    draft.commit();
    shell(root, "test -f keys/theirs; test -n \"$(find keys -prune -perm 700)\"");
  }

  @ParameterizedTest
  @CsvSource({"10, true", "10, false", "3000000, true", "3000000, false"})
  void aRewriteWithTheSameBytesIsNoConflict(int size, boolean readFirst) throws IOException {
    String content = "x".repeat(size);
    List<String> names = List.of("d/written", "d/deleted", "d/moved");
    for (String name : names) {
      put(root.resolve(name), content);
      if (readFirst) {
        view.join(name).readString();
        removeFromBase(name);
        put(root.resolve(name), content);
      }
    }
    view.join("d/written").writeString("mine");
    view.join("d/deleted").delete();
    view.join("d/moved").moveTo(view.join("moved"));
    removeFromBase("d");
    for (String name : names) {
      put(root.resolve(name), content);
    }
    draft.commit();
    assertThat(snapshot(root)).containsOnlyKeys("a.txt", "d", "d/written", "moved");
  }

  @Test
  void anAppendToAVersionThatWasStashedAwayIsAConflict() throws IOException {
    view.join("a.txt").readString();
    put(root.resolve("a.txt"), "older");
    view.join("a.txt").writeString("mine", APPEND);
    put(root.resolve("a.txt"), "A");
    assertConflicts("a.txt");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDirectoryThatTheDraftOnlyPassedThroughIsTheBases(boolean replaced) throws IOException {
    view.join("d/e/t").writeString("x");
    view.join("d/e/t").delete();
    removeFromBase("d");
    if (replaced) {
      put(root.resolve("d"), "theirs");
    }
    assertThat(view.join("d").isDirectory()).isFalse();
    assertChanges();
    assertConflicts();
  }

  @Test
  void markResolvedLetsTheDraftWinOnce() throws IOException {
    view.join("a.txt").writeString("mine");
    view.join("d/e/g").writeString("mine");
    put(root.resolve("a.txt"), "theirs");
    removeFromBase("d");
    assertConflicts("a.txt", "d", "d/e", "d/e/g");
    view.join("a.txt").writeString("merged");
    for (String path : draft.conflicts()) {
      draft.markResolved(path);
    }
    put(root.resolve("a.txt"), "theirs again");
    assertConflicts("a.txt");
    draft.markResolved("a.txt");
    draft.commit();
    assertThat(snapshot(root))
        .isEqualTo(Map.of("a.txt", "merged", "d", "dir", "d/e", "dir", "d/e/g", "mine"));
  }

  @Test
  void revertingALateEntryKeepsItAndItsDirectories() throws IOException {
    view.join("d").deleteRecursively();
    put(root.resolve("d/e/late"), "theirs");
    assertThatThrownBy(() -> draft.commit(List.of("d/e/late"))).hasMessageEndingWith(": d/e/late");
    draft.revert("d/e/late");
    assertChanges("DELETED d/e/g", "DELETED d/f");
    draft.commit();
    assertThat(snapshot(root)).containsOnlyKeys("a.txt", "d", "d/e", "d/e/late");
  }

  @Test
  void aCommitOfSomePathsLeavesTheRestAndItsConflicts() throws IOException {
    view.join("a.txt").writeString("mine");
    view.join("n").createDirectory();
    view.join("n/now").writeString("1");
    view.join("n/later").writeString("2");
    view.join("d").moveTo(view.join("m"));
    put(root.resolve("a.txt"), "theirs");
    Object key = base.join("d/f").readAttributes().fileKey();
    Overlay.Snapshot earlier = draft.snapshot();
    draft.commit(List.of());
    draft.rollBack(earlier);
    draft.commit(List.of("n/now", "d", "m"));
    assertThat(base.join("m/f").readAttributes().fileKey()).isEqualTo(key);
    assertChanges("MODIFIED a.txt", "ADDED n/later");
    assertConflicts("a.txt");
    assertThatThrownBy(() -> draft.rollBack(earlier)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aPathIsTakenAsChangesGivesItAndAMistakeIsTold() throws IOException {
    put(root.resolve("d/.env"), "secret");
    link(root.resolve("link"), "a.txt");
    reopen(base.restrict(Policy.builder().deny("**/.env").build()));
    view.join("a.txt").writeString("mine");
    view.joinNoFollow("link").delete();
    view.join("n/x").createDirectories();
    assertThatThrownBy(() -> draft.commit(List.of("a.txt", "b.txt")))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessage("b.txt: neither the draft nor its base has it");
    assertRefused(Kind.ESCAPE, () -> draft.revert("../host-scratch"));
    assertRefused(Kind.DENIED, () -> draft.markResolved("d/.env"));
    for (String path : List.of("link", "./n/", "n/x", "d/f")) {
      draft.revert(path);
    }
    assertChanges("MODIFIED a.txt");
    draft.revert("");
    assertChanges();
  }

  @Test
  void aNameThatAJoinRefusesCanBeChosen() throws IOException {
    Checks.assumeRawNames(root);
    shell(root, "printf odd > \"d/$(printf 'n\\377')\"; printf odd > 'd/aux\\ '");
    view.join("d").deleteRecursively();
    for (Change change : draft.changes()) {
      if (change.path().matches("d/[na].*")) {
        draft.revert(change.path());
      }
    }
    assertChanges("DELETED d/e", "DELETED d/e/g", "DELETED d/f");
  }

  @Test
  void markResolvedGivesUpNothingThatThePolicyHides() throws IOException {
    reopen(base.restrict(Policy.builder().deny("**/.env").build()));
    view.join("d/e").deleteRecursively();
    put(root.resolve("d/e/.env"), "secret");
    assertRefused(Kind.DENIED, () -> draft.markResolved("d/e"));
    assertConflicts("d/e");
  }

  private void assertConflicts(String... expected) throws IOException {
    assertThat(draft.conflicts()).containsExactly(expected);
    if (expected.length > 0) {
      Map<String, String> before = snapshot(root);
      assertThatThrownBy(draft::commit).hasMessageEndingWith(": " + String.join(", ", expected));
      assertThat(snapshot(root)).isEqualTo(before);
    }
  }
}
