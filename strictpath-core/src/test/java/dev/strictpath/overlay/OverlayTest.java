package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.assumePosix;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.Enforcement;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.Usage;
import dev.strictpath.archive.Archives;
import dev.strictpath.archive.ExtractOptions;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a draft promises beyond the contract, which it shares with every boundary. */
class OverlayTest extends DraftFixture {
  @Test
  void changesStayInTheDraftUntilTheCommit() throws IOException {
    Map<String, String> before = snapshot(root);
    view.join("a.txt").writeString("B", APPEND);
    view.join("d").moveTo(view.join("moved"));
    view.join("moved/e").deleteRecursively();
    view.join(".wh.a.txt").writeString("just a file");
    assertThat(snapshot(root)).isEqualTo(before);
    assertChanges(
        "ADDED .wh.a.txt",
        "MODIFIED a.txt",
        "DELETED d",
        "DELETED d/e",
        "DELETED d/e/g",
        "DELETED d/f",
        "ADDED moved",
        "ADDED moved/f");
    draft.commit();
    assertChanges();
    assertThat(snapshot(root))
        .isEqualTo(
            Map.of(".wh.a.txt", "just a file", "a.txt", "AB", "moved", "dir", "moved/f", "F"));
  }

  @Test
  void closingDiscardsAndEndsTheDraft() throws IOException {
    StrictPath<Object> held = view.join("a.txt");
    held.writeString("B");
    draft.close();
    assertThat(root.resolve("a.txt")).hasContent("A");
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            held::readString,
            held::delete,
            draft::commit,
            draft::changes,
            () -> view.join("d/f").readString())) {
      assertThatThrownBy(call)
          .isInstanceOf(IOException.class)
          .hasMessageEndingWith("the overlay is closed");
    }
  }

  @Test
  void onlyTheNetEffectIsListed() throws IOException {
    view.join("new").writeString("x");
    view.join("new").delete();
    view.join("a.txt").writeString("A");
    view.join("d").moveTo(view.join("away"));
    view.join("away").moveTo(view.join("d"));
    view.join("d/f").newByteChannel(WRITE).close();
    assertChanges();
  }

  @Test
  void whatIsNotListedIsNotCommitted() throws IOException {
    Files.setLastModifiedTime(root.resolve("a.txt"), FileTime.fromMillis(5000));
    Files.setLastModifiedTime(root.resolve("d/f"), FileTime.fromMillis(5000));
    view.join("a.txt").writeString("A");
    view.join("d/f").writeAtomically(new byte[] {'F'});
    assertChanges();
    draft.commit();
    assertThat(Files.getLastModifiedTime(root.resolve("a.txt")).toMillis()).isEqualTo(5000);
    assertThat(Files.getLastModifiedTime(root.resolve("d/f")).toMillis()).isEqualTo(5000);
  }

  @Test
  void takingTheirContentSettlesAConflict() throws IOException {
    view.join("a.txt").writeString("mine");
    view.join("d/f").writeString("mine");
    put(root.resolve("a.txt"), "theirs");
    assertThatThrownBy(draft::commit).hasMessageEndingWith(": a.txt");
    base.join("a.txt").copyTo(view.join("a.txt"), REPLACE_EXISTING);
    draft.commit();
    assertThat(snapshot(root)).containsEntry("a.txt", "theirs").containsEntry("d/f", "mine");
  }

  @Test
  void whatItsOwnerCouldDoOnDiskIsCommitted() throws IOException {
    shell(root, "chmod 200 a.txt; chmod 500 d; mkdir -p m/shut; chmod 0 m/shut");
    ProcessBuilder child = Child.main(OverlayTest.class, root);
    child.command().addAll(0, Child.unprivileged());
    Child.Result result = Child.run(child);
    assertThat(result.status()).as(result.output()).isZero();
    shell(
        root,
        "test -n \"$(find d -prune -perm 500)\"; test -n \"$(find a.txt -perm 200)\"; chmod -R u+rwx .");
    assertThat(snapshot(root))
        .containsEntry("a.txt", "new")
        .containsEntry("d/f", "new")
        .containsKey("n/shut");
  }

  public static void main(String[] arguments) throws IOException {
    try (Overlay<Object> draft = Overlay.over(PathBoundary.of(Path.of(arguments[0])))) {
      draft.boundary().join("a.txt").writeString("new");
      draft.boundary().join("d/f").writeString("new");
      draft.boundary().join("m").moveTo(draft.boundary().join("n"));
      assertThat(draft.changes()).hasSize(6);
      draft.commit();
    }
  }

  @Test
  void aDirectoryThatIsMadeAgainIsEmpty() throws IOException {
    view.join("d").deleteRecursively();
    view.join("d/e").createDirectories();
    assertThat(view.join("d/e/g").exists()).isFalse();
    assertChanges("DELETED d/e/g", "DELETED d/f");
    draft.commit();
    assertThat(snapshot(root)).containsOnlyKeys("a.txt", "d", "d/e");
  }

  @Test
  void linksResolveInTheMergedTree() throws IOException {
    put(temp.resolve("outside/secret"), "secret");
    link(root.resolve("relative"), "d/new");
    link(root.resolve("absolute"), root.resolve("d/new").toString());
    link(root.resolve("d/e/up"), "../../outside/secret");
    view.join("relative").writeString("N");
    assertThat(view.join("absolute").readString()).isEqualTo("N");
    view.join("d/e").moveTo(view.join("e"));
    assertRefused(Kind.ESCAPE, () -> view.join("e/up"));
  }

  @Test
  void theInteropPathReachesNeitherLayer() throws IOException {
    view.join("new").writeString("N");
    Map<String, String> before = snapshot(temp);
    for (StrictPath<Object> path :
        List.of(
            view.root(),
            view.join("a.txt"),
            view.join("new"),
            view.join("d").asBoundary().join("f"))) {
      Path host = path.interopPath();
      assertThat(host.startsWith(root)).isFalse();
      assertThatThrownBy(() -> put(host, "x")).isInstanceOf(IOException.class);
    }
    assertThat(snapshot(temp)).isEqualTo(before);
  }

  @Test
  void contentIsCopiedOnlyWhenItIsFirstChanged() throws IOException {
    String large = "x".repeat(100_000);
    for (String name : List.of("moved", "replaced", "swapped", "appended")) {
      put(root.resolve(name), large);
    }
    reopen(
        base,
        PathBoundary.create(scratch).restrict(Policy.builder().maxTotalSize(150_000).build()));
    view.join("appended").writeString("1", APPEND); // the scratch space has room for one copy
    view.join("appended").writeString("2", APPEND);
    draft.snapshot();
    view.join("moved").moveTo(view.join("d/moved"));
    view.join("d/moved").setLastModifiedTime(FileTime.fromMillis(5000));
    view.join("replaced").writeString("small");
    view.join("swapped").writeAtomically(new byte[1]);
    assertRefused(Kind.QUOTA, () -> view.join("d/moved").writeString("1", APPEND));
    draft.commit();
    assertThat(root.resolve("appended")).hasContent(large + "12");
    assertThat(root.resolve("d/moved")).hasContent(large);
  }

  @Test
  void openingTakesNoStepForEachFileOfTheBase() throws IOException {
    List<String> steps = new ArrayList<>();
    reopen(new Seam(steps::add).under(base.restrict(Policy.builder().maxEntries(99).build())));
    assertThat(steps).doesNotContain("list");
    view.join("d").moveTo(view.join("e"));
    paths(view.join("e").list());
    assertThat(steps).contains("list");
  }

  @Test
  void everySnapshotStaysUsable() throws IOException {
    Overlay.Snapshot empty = draft.snapshot();
    view.join("a.txt").writeString("1", APPEND);
    Overlay.Snapshot one = draft.snapshot();
    view.join("a.txt").writeString("2", APPEND);
    Overlay.Snapshot two = draft.snapshot();
    draft.rollBack(empty);
    assertChanges();
    draft.rollBack(one);
    view.join("a.txt").writeString("3", APPEND);
    draft.rollBack(two);
    assertThat(view.join("a.txt").readString()).isEqualTo("A12");
    draft.rollBack(one);
    draft.commit();
    assertThat(root.resolve("a.txt")).hasContent("A1");
    assertThatThrownBy(() -> draft.rollBack(two)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aFileThatIsOpenForWritingIsNeverTakenHalfDone() throws IOException {
    Overlay.Snapshot empty = draft.snapshot();
    try (SeekableByteChannel channel = view.join("d/f").newByteChannel(WRITE)) {
      assertThatThrownBy(draft::snapshot).hasMessage("d/f: snapshot: it is still open for writing");
      assertThatThrownBy(draft::commit).hasMessage("d/f: commit: it is still open for writing");
      draft.rollBack(empty);
      assertThat(channel.isOpen()).isFalse();
    }
  }

  @Test
  void thePolicyOfTheBaseBindsTheDraft() throws IOException {
    PathBoundary<Object> limited =
        base.restrict(Policy.builder().deny("d/e/**").maxTotalSize(10).build());
    reopen(limited);
    assertRefused(Kind.DENIED, () -> view.join("d/e/g"));
    assertRefused(Kind.DENIED, () -> view.join("d").moveTo(view.join("open")));
    assertRefused(Kind.QUOTA, () -> view.join("big").write(new byte[8]));
    Overlay.Snapshot empty = draft.snapshot();
    view.join("big").write(new byte[7]);
    assertThat(limited.usage()).contains(new Usage(3, 5));
    draft.rollBack(empty);
    view.join("other").write(new byte[7]);

    limited.join("rival").write(new byte[1]);
    assertRefused(Kind.QUOTA, draft::commit);
    limited.join("rival").delete();
    draft.commit();
    assertThat(limited.usage()).contains(new Usage(10, snapshot(root).size()));

    reopen(base.restrict(Policy.builder().readOnly().build()));
    assertRefused(Kind.READ_ONLY, () -> view.join("a.txt").delete());
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void theEnforcementIsTheWeakerOfTheTwo(Host level) throws IOException {
    Enforcement weaker = level.boundary(root).enforcement();
    reopen(level.boundary(root));
    assertThat(view.enforcement()).isEqualTo(weaker);
    reopen(base, level.boundary(scratch));
    assertThat(view.enforcement()).isEqualTo(weaker);
  }

  @Test
  void theScratchDirectoryIsPrivateAndOutsideTheBase() throws IOException {
    assertThatThrownBy(() -> Overlay.over(base, base.join("d").asBoundary()))
        .hasMessageContaining("inside the base");
    assumePosix();
    try (Stream<Path> own = Files.list(scratch)) {
      assertThat(Files.getPosixFilePermissions(own.findFirst().orElseThrow()))
          .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    }
  }

  @Test
  void aCommitNamesWhatOthersHaveChangedAndChangesNothing() throws IOException {
    view.join("a.txt").writeString("mine");
    view.join("d/e").deleteRecursively();
    view.join("d/f").delete();
    view.join("both").writeString("mine");
    view.join("free").writeString("mine");
    put(root.resolve("a.txt"), "theirs");
    put(root.resolve("d/e/late"), "theirs");
    put(root.resolve("both"), "theirs");
    put(root.resolve("unrelated"), "theirs");
    Map<String, String> before = snapshot(root);
    assertThatThrownBy(draft::commit)
        .isInstanceOf(FileSystemException.class)
        .hasMessage(
            "nothing was committed, since these have changed in the base: a.txt, both, d/e/late");
    assertThat(snapshot(root)).isEqualTo(before);
    assertThat(view.join("a.txt").readString()).isEqualTo("mine");
  }

  @Test
  void anEditThatKeepsSizeAndTimeIsAConflict() throws IOException {
    assumePosix();
    assumeTrue(base.enforcement() != Enforcement.DIRECTORY_HANDLE, "it cannot read change times");
    view.join("a.txt").delete();
    shell(root, "touch -r a.txt ../time; sleep 0.02; printf B > a.txt; touch -r ../time a.txt");
    assertThatThrownBy(draft::commit).hasMessageEndingWith(": a.txt");
  }

  @Test
  void aChangedFileKeepsItsPermissionsAndSparesItsOtherNames() throws IOException {
    shell(root, "chmod 750 a.txt; ln a.txt ../other-name");
    view.join("a.txt").writeString("B", APPEND);
    draft.commit();
    assertThat(Files.getPosixFilePermissions(root.resolve("a.txt")))
        .isEqualTo(PosixFilePermissions.fromString("rwxr-x---"));
    assertThat(temp.resolve("other-name")).hasContent("A");
  }

  @Test
  void namesThatAreNotTextSurvive() throws IOException {
    Checks.assumeRawNames(root);
    shell(root, "printf odd > \"d/$(printf 'n\\377')\"");
    view.join("d").moveTo(view.join("moved"));
    try (Stream<StrictPath<Object>> entries = view.join("moved").list()) {
      entries
          .filter(entry -> entry.fileName().startsWith("n"))
          .findFirst()
          .orElseThrow()
          .writeString("!", APPEND);
    }
    draft.commit();
    shell(
        root,
        "test \"$(cat \"moved/$(printf 'n\\377')\")\" = 'odd!'; test $(ls moved | wc -l) = 3");
  }

  @Test
  void anArchiveIsExtractedIntoTheDraft() throws IOException {
    Path zip = temp.resolve("a.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("d/f"));
      out.putNextEntry(new ZipEntry("n/x"));
    }
    Archives.extract(zip, view.root(), ExtractOptions.defaults().withOverwrite(true));
    assertChanges("MODIFIED d/f", "ADDED n", "ADDED n/x");
    assertThat(root.resolve("n")).doesNotExist();
  }

  @Test
  void aDraftOfADraftCommitsOneLayerDown() throws IOException {
    try (Overlay<Object> inner = Overlay.over(view.join("d").asBoundary())) {
      inner.boundary().join("e").moveTo(inner.boundary().join("x"));
      inner.boundary().join("f").writeString("!", APPEND);
      inner.commit();
    }
    assertChanges("DELETED d/e", "DELETED d/e/g", "MODIFIED d/f", "ADDED d/x", "ADDED d/x/g");
    assertThat(root.resolve("d/f")).hasContent("F");
  }

  @Test
  void threadsShareADraft() throws Exception {
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            i ->
                assertThatCode(
                        () -> {
                          StrictPath<Object> file = view.join("t" + i % 7 + "/" + i);
                          file.createParentDirectories();
                          file.writeAtomically(new byte[i]);
                          assertThat(file.size()).isEqualTo(i);
                        })
                    .doesNotThrowAnyException());
    draft.commit();
    assertThat(snapshot(root)).hasSize(5 + 7 + 200);
  }
}
