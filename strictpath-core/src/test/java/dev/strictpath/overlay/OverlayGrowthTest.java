package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.Usage;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a draft keeps, in memory and on disk, and how many steps it takes. */
class OverlayGrowthTest extends DraftFixture {
  @Test
  void aSnapshotCostsOnlyWhatChanged() throws IOException {
    assertThat(inHeap("24m", "snapshots")).contains("3000 changes");
  }

  @Test
  void aListThatDoesNotFitIsRefusedAndTheCommitStillWorks() throws IOException {
    // Long paths fill the heap with few files.
    Path directory = root.resolve("d/" + ("x".repeat(200) + "/").repeat(4));
    for (int i = 0; i < 8000; i++) {
      put(directory.resolve("f" + i), "");
    }
    assertThat(inHeap("16m", "rename")).contains("would take over half of the heap");
    assertThat(root.resolve("m/f")).hasContent("F");
  }

  @Test
  void anyOrderOfSnapshotsRollBacksAndReleasesKeepsJustWhatIsNeeded() throws IOException {
    Random random = new Random(1);
    List<Overlay.Snapshot> held = new ArrayList<>();
    Map<Overlay.Snapshot, Map<String, String>> contents = new HashMap<>();
    Map<String, String> now = new HashMap<>();
    for (int step = 0; step < 1500; step++) {
      int choice = random.nextInt(held.isEmpty() ? 5 : 9);
      if (choice < 3) {
        now.put("f" + choice, "step " + step);
        view.join("f" + choice).writeString("step " + step);
      } else if (choice < 5) {
        held.add(draft.snapshot());
        contents.put(held.get(held.size() - 1), Map.copyOf(now));
      } else if (choice < 7) {
        Overlay.Snapshot target = held.get(random.nextInt(held.size()));
        draft.rollBack(target);
        now = new HashMap<>(contents.get(target));
        for (String name : List.of("f0", "f1", "f2")) {
          assertThat(view.join(name).exists() ? view.join(name).readString() : null)
              .isEqualTo(now.get(name));
        }
      } else {
        Overlay.Snapshot released = held.remove(random.nextInt(held.size()));
        released.release();
        contents.remove(released);
      }
      Set<String> needed = new HashSet<>(now.values());
      contents.values().forEach(files -> needed.addAll(files.values()));
      // Where the ways to three snapshots part, a file that none of them needs can stay.
      assertThat(blobs())
          .isBetween(
              (long) needed.size(), (long) needed.size() + 3L * Math.max(0, held.size() - 1));
    }
  }

  @Test
  void aReleasedSnapshotIsRefused() throws IOException {
    Overlay.Snapshot snapshot = draft.snapshot();
    snapshot.release();
    snapshot.release();
    assertThatThrownBy(() -> draft.rollBack(snapshot)).hasMessageEndingWith("was released");
  }

  @Test
  void aDroppedSnapshotFreesItsContent() throws Exception {
    Overlay.Snapshot kept = draft.snapshot();
    for (int i = 0; i < 50; i++) {
      view.join("a.txt").writeString("!", APPEND);
      draft.snapshot();
    }
    for (int i = 0; i < 1000 && blobs() > 1; i++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(blobs()).isOne();
    draft.rollBack(kept);
    assertThat(blobs()).isZero();
  }

  @Test
  void aQuotaGoesBackWithoutCountingTheBase() throws IOException {
    List<String> steps = new ArrayList<>();
    reopen(new Seam(steps::add).under(base).restrict(Policy.builder().maxTotalSize(99).build()));
    Overlay.Snapshot start = draft.snapshot();
    view.join("a.txt").writeString("longer");
    view.join("d/new").writeString("new");
    steps.clear();
    draft.revert("d/new");
    assertThat(view.usage()).contains(new Usage(8, 5));
    draft.rollBack(start);
    assertThat(view.usage()).contains(new Usage(3, 5));
    assertThat(steps).doesNotContain("list");
  }

  @Test
  void aQuotaOnADirectoryThatIsRolledAwayCountsNothing() throws IOException {
    Overlay.Snapshot start = draft.snapshot();
    view.join("new").createDirectories();
    view.join("new/f").writeString("f");
    PathBoundary<Object> inner =
        view.join("new").asBoundary().restrict(Policy.builder().maxTotalSize(99).build());
    draft.rollBack(start);
    assertThat(inner.usage()).contains(new Usage(0, 0));
  }

  private long blobs() throws IOException {
    try (Stream<Path> own = Files.list(scratch);
        Stream<Path> files = Files.list(own.findFirst().orElseThrow())) {
      return files.filter(file -> file.getFileName().toString().matches("\\d+")).count();
    }
  }

  private String inHeap(String size, String job) throws IOException {
    ProcessBuilder child = Child.main(Main.class, root, job);
    child.command().add(1, "-Xmx" + size);
    Child.Result result = Child.run(child);
    assertThat(result.status()).as(result.output()).isZero();
    return result.output();
  }

  static final class Main {
    private Main() {}

    public static void main(String[] arguments) throws IOException {
      try (Overlay<Object> draft = Overlay.over(PathBoundary.of(Path.of(arguments[0])))) {
        PathBoundary<Object> view = draft.boundary();
        if (arguments[1].equals("rename")) {
          view.join("d").moveTo(view.join("m"));
          System.out.println(catchThrowable(draft::changes));
          draft.commit();
          return;
        }
        List<Overlay.Snapshot> all = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
          view.join("f" + i).writeString("x");
          all.add(draft.snapshot());
        }
        draft.rollBack(all.get(0));
        draft.rollBack(all.get(all.size() - 1));
        System.out.println(draft.changes().size() + " changes");
      }
    }
  }
}
