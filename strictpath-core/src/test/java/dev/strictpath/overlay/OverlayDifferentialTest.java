package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.shell;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Trees;
import dev.strictpath.testing.TwinCall;
import dev.strictpath.testing.TwinTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The same random operations on a draft and on a plain twin, which {@code DifferentialTest} ties to
 * {@link Files}. They must agree at each step, after a roll-back and after a commit.
 */
class OverlayDifferentialTest {
  private static final int TREES = Integer.getInteger("trees", Checks.THOROUGH ? 300 : 9);
  private static final int STEPS = 25;

  @ParameterizedTest(name = "unprivileged: {0}")
  @ValueSource(booleans = {false, true})
  void aDraftDoesWhatItsTwinDoes(boolean unprivileged, @TempDir Path temp) throws IOException {
    ProcessBuilder child =
        Child.main(OverlayDifferentialTest.class, temp.toRealPath(), TREES, unprivileged);
    TwinTrees.assertAgrees(child, unprivileged, temp);
  }

  public static void main(String[] arguments) throws IOException {
    Path temp = Path.of(arguments[0]);
    List<Host> levels = Host.available(temp);
    List<String> differences = new ArrayList<>();
    for (int seed = 0; seed < Integer.parseInt(arguments[1]); seed++) {
      Game game =
          new Game(
              temp.resolve("" + seed),
              levels.get(seed % levels.size()),
              seed,
              !Boolean.parseBoolean(arguments[2]));
      try {
        game.play();
      } catch (AssertionError | IOException e) {
        differences.add("%nseed %d, %s: %s%n  after %s".formatted(seed, game.level, e, game.calls));
      }
    }
    assertThat(differences).isEmpty();
  }

  private static final class Game {
    final Host level;
    final List<TwinCall> calls = new ArrayList<>();
    private final Path top;
    private final int seed;
    private final boolean seesAll;
    private final Random random;
    private PathBoundary<Object> twin;

    Game(Path top, Host level, int seed, boolean seesAll) {
      this.top = top;
      this.level = level;
      this.seed = seed;
      this.seesAll = seesAll;
      random = new Random(~seed);
    }

    void play() throws IOException {
      Path root = plant("base");
      PathBoundary<Object> base = level.boundary(root);
      twin = level.boundary(plant("first"));
      Map<String, String> untouched = look(base);
      try (Overlay<Object> draft = Overlay.over(base, level.boundary(top.resolve("scratch")))) {
        steps(draft);
        int kept = calls.size();
        Overlay.Snapshot snapshot = draft.snapshot();
        steps(draft);
        draft.rollBack(snapshot);
        calls.subList(kept, calls.size()).clear();
        Path second = plant("second");
        twin = level.boundary(second);
        calls.forEach(call -> outcome(call, twin));
        assertThat(look(draft.boundary())).as("after the roll-back").isEqualTo(look(twin));
        steps(draft);
        assertThat(look(base)).as("the base").isEqualTo(untouched);
        commit(draft, root, second);
        // Once they are the base's, two hard links are two files in the draft.
        if (!plain(root).toString().matches("(?s).* x[2-9].*")) {
          steps(draft);
          commit(draft, root, second);
        }
      }
      assertThat(top.resolve("scratch")).isEmptyDirectory();
    }

    private void steps(Overlay<Object> draft) {
      for (int step = 0; step < STEPS; step++) {
        TwinCall call = TwinCall.random(random);
        if (!seesAll && shutsItsOwnerOut(call)) {
          continue;
        }
        calls.add(call);
        assertThat(outcome(call, draft.boundary())).as("%s", call).isEqualTo(outcome(call, twin));
      }
      assertThat(look(draft.boundary())).isEqualTo(look(twin));
    }

    private Path plant(String name) throws IOException {
      Path root = TwinTrees.plant(top.resolve(name + "/root"), seed);
      if (!seesAll) {
        shell(root, "chmod -R u+rX .");
      }
      return root;
    }

    /** As {@code overlay.md} says, the base's own permissions decide what can be read of it. */
    private boolean shutsItsOwnerOut(TwinCall call) {
      return call.verb().equals("setPosixPermissions")
          && call.options().get(0) instanceof Set<?> mode
          && (!mode.contains(PosixFilePermission.OWNER_READ)
              || (!mode.contains(PosixFilePermission.OWNER_EXECUTE)
                  && told(() -> twin.join(call.path()).isDirectory()).equals("true")));
    }

    private void commit(Overlay<Object> draft, Path root, Path twinRoot) throws IOException {
      if (seesAll) {
        assertListed(draft.changes(), Checks.snapshot(root), Checks.snapshot(twinRoot));
      }
      draft.commit();
      assertThat(draft.changes()).isEmpty();
      assertThat(plain(root)).as("after the commit").isEqualTo(plain(twinRoot));
      // A later commit replaces what the twin edits in place, which touches the directory.
      for (Path tree : List.of(root, twinRoot)) {
        shell(tree, "find . -type d -exec touch {} +");
      }
    }
  }

  /** Describes a tree without the special bits, which a draft does not carry. */
  private static Map<String, String> plain(Path root) throws IOException {
    Map<String, String> tree = Trees.describe(root);
    tree.replaceAll((name, entry) -> entry.replaceFirst("^(4|10).", "$1"));
    return tree;
  }

  private static void assertListed(
      List<Change> changes, Map<String, String> before, Map<String, String> after) {
    MapDifference<String, String> difference = Maps.difference(before, after);
    assertThat(pathsOf(changes, Change.Kind.ADDED))
        .isEqualTo(difference.entriesOnlyOnRight().keySet());
    assertThat(pathsOf(changes, Change.Kind.DELETED))
        .isEqualTo(difference.entriesOnlyOnLeft().keySet());
    assertThat(pathsOf(changes, Change.Kind.MODIFIED))
        .containsAll(difference.entriesDiffering().keySet());
  }

  private static Set<String> pathsOf(List<Change> changes, Change.Kind kind) {
    return changes.stream()
        .filter(change -> change.kind() == kind)
        .map(Change::path)
        .collect(Collectors.toSet());
  }

  private static String outcome(TwinCall call, PathBoundary<Object> boundary) {
    return told(
        () ->
            call.ours()
                .run(
                    boundary.joinNoFollow(call.path()),
                    call.hasTwoEnds() ? boundary.joinNoFollow(call.other()) : null));
  }

  /** Describes all that the boundary lets its user see. */
  private static Map<String, String> look(PathBoundary<Object> boundary) {
    Map<String, String> tree = new TreeMap<>();
    look(boundary, "", tree);
    return tree;
  }

  private static void look(
      PathBoundary<Object> boundary, String directory, Map<String, String> tree) {
    for (String name : TwinCall.NAMES) {
      String path = directory + name;
      tree.put(
          path,
          told(
              () -> {
                StrictPath<Object> entry = boundary.joinNoFollow(path);
                if (entry.isSymbolicLink()) {
                  return "-> " + entry.readSymbolicLink();
                }
                long time = entry.readAttributes().lastModifiedTime().toMillis();
                String details =
                    PosixFilePermissions.toString(entry.getPosixPermissions())
                        + (time < 1_000_000 ? " at " + time : " ");
                if (!entry.isDirectory()) {
                  return details + told(entry::readString);
                }
                look(boundary, path + "/", tree);
                return details + told(() -> Set.copyOf(paths(entry.list())));
              }));
    }
    tree.values().removeIf("NoSuchFileException"::equals);
  }

  private static String told(Callable<Object> call) {
    try {
      Object result = call.call();
      return String.valueOf(result instanceof Set<?> set ? new TreeSet<>(set) : result);
    } catch (Exception e) {
      return e.getClass().getSimpleName();
    }
  }
}
