package dev.strictpath.internal.policy;

import static dev.strictpath.testing.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code maxDirectoryEntries} in a directory that is too large to list for each new entry. */
class DirectoryCountsTest {
  private static final int LIMIT = 100;

  @TempDir Path temp;

  @Test
  @DisabledOnOs(OS.WINDOWS) // which has no file keys
  void theEntriesListedGrowAsThoseCreated() throws IOException {
    long[] listed = new long[1];
    Seam seam =
        new Seam(step -> listed[0] += step.equals("list") ? temp.toFile().list().length : 0);
    PathBoundary<Object> boundary = seam.under(PathBoundary.of(temp)).restrict(limit(1000));
    for (int i = 0; i < 1000; i++) {
      boundary.join("f" + i).createFile();
    }
    assertRefused(Kind.QUOTA, () -> boundary.join("more").createFile());
    assertThat(listed[0]).isBetween(1000L, 15_000L); // a listing for each would read 500,000
  }

  /** The directory's own listing is the judge of each answer. */
  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "DIRECTORY_HANDLE", "RECHECK", "JIMFS_UNIX", "ZIP"})
  void theLimitIsExactThroughEveryKindOfChange(Host host) throws IOException {
    Path root = host.base(temp).resolve("root");
    PathBoundary<Object> free = host.boundary(root);
    PathBoundary<Object> limited = free.restrict(limit(LIMIT));
    PathBoundary<Object> sized = free.restrict(Policy.builder().maxFileSize(9).build());
    free.join("d").createDirectory();
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 900; i++) {
      List<Path> entries = entries(root.resolve("d"));
      StrictPath<Object> fresh = limited.join("d/n" + i);
      int choice = random.nextInt(entries.size() < LIMIT - 6 ? 4 : 10);
      if (choice < 4) {
        StrictPath<Object> outer = limited.join("outer");
        outer.writeString("");
        Throwable thrown =
            catchThrowable(
                List.<ThrowingCallable>of(
                        () -> fresh.writeString("x"),
                        () -> fresh.writeAtomically(new byte[1]),
                        fresh::createDirectory,
                        () -> outer.moveTo(fresh))
                    .get(choice));
        assertThat(thrown != null)
            .as("%s at %d entries", thrown, entries.size())
            .isEqualTo(entries.size() >= LIMIT);
        refused += thrown == null ? 0 : 1;
        continue;
      }
      StrictPath<Object> old =
          limited.join("d/" + entries.get(random.nextInt(entries.size())).getFileName());
      switch (choice) {
        case 4, 5 -> old.delete();
        case 6 -> old.moveTo(fresh);
        case 7 -> {
          old.moveTo(limited.join("away"));
          limited.join("away").delete();
        }
        case 8 -> sized.join("d/n" + i).writeString("no limit");
        default -> {
          if (old.isRegularFile()) {
            old.writeAtomically(new byte[2]);
          }
        }
      }
    }
    assertThat(refused).isPositive();
    if (!host.isReal()) {
      root.getFileSystem().close();
    }
  }

  @Test
  void whatAnotherProgramAddsOrRemovesIsSeen() throws IOException {
    PathBoundary<Object> boundary = PathBoundary.of(temp).restrict(limit(LIMIT));
    for (int i = 0; i < LIMIT - 1; i++) {
      boundary.join("f" + i).createFile();
    }
    Files.createFile(temp.resolve("other"));
    Files.setLastModifiedTime(temp, FileTime.fromMillis(0)); // or both could fall in one tick
    assertRefused(Kind.QUOTA, () -> boundary.join("more").createFile());
    Files.delete(temp.resolve("other"));
    boundary.join("more").createFile();
  }

  @Test
  void aRollBackBringsEntriesBack() throws IOException {
    try (Overlay<Object> draft = Overlay.over(PathBoundary.of(temp).restrict(limit(LIMIT)))) {
      for (int i = 0; i < LIMIT; i++) {
        draft.boundary().join("f" + i).createFile();
      }
      Overlay.Snapshot full = draft.snapshot();
      draft.boundary().join("f0").delete();
      draft.rollBack(full);
      assertRefused(Kind.QUOTA, () -> draft.boundary().join("more").createFile());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "DIRECTORY_HANDLE", "JIMFS_UNIX"})
  void aRenamedDirectoryLeavesNoCountToComeBackTo(Host host) throws IOException {
    PathBoundary<Object> boundary =
        host.boundary(host.base(temp).resolve("root")).restrict(limit(LIMIT));
    boundary.join("d").createDirectory();
    for (int i = 0; i < 70; i++) {
      boundary.join("d/f" + i).createFile();
    }
    FileTime then = boundary.join("d").getLastModifiedTime();
    boundary.join("d").moveTo(boundary.join("e"));
    for (int i = 70; i < LIMIT; i++) {
      boundary.join("e/f" + i).createFile();
    }
    boundary.join("e").moveTo(boundary.join("d"));
    boundary.join("d").setLastModifiedTime(then);
    assertRefused(Kind.QUOTA, () -> boundary.join("d/more").createFile());
  }

  private static Policy limit(int entries) {
    return Policy.builder().maxDirectoryEntries(entries).build();
  }

  private static List<Path> entries(Path directory) throws IOException {
    try (Stream<Path> all = Files.list(directory)) {
      return all.sorted().toList();
    }
  }
}
