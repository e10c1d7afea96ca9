package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIOException;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.Usage;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A tool works in a draft while a person edits the base with {@link Files}. Each edit is a word of
 * its own, so one that goes missing shows.
 */
class OverlayTwoActorsTest {
  private static final int GAMES = Integer.getInteger("trees", Checks.THOROUGH ? 150 : 20);

  enum Cast {
    /** The draft is compared with a model after every step. */
    TOOL_ALONE,
    /** So it is here, which makes the tool see each edit. */
    WATCHFUL_TOOL,
    /** The test reads nothing through the draft, so the tool's knowledge goes stale. */
    BUSY_TOOL
  }

  @ParameterizedTest
  @EnumSource
  void noEditIsLostUnlessSomeoneSaidSo(Cast cast, @TempDir Path temp) throws IOException {
    List<Host> levels = Host.available(temp);
    Set<String> outcomes = new TreeSet<>();
    List<String> faults = new ArrayList<>();
    for (int seed = Integer.getInteger("seed", 0); seed < GAMES; seed++) {
      Game game = new Game(cast, seed, temp.toRealPath().resolve("" + seed));
      try {
        game.play(levels.get(seed % levels.size()), outcomes);
      } catch (AssertionError | IOException | RuntimeException e) {
        faults.add("%nseed %d: %s%n  at %s%n  after %s".formatted(seed, e, where(e), game.story));
      }
    }
    assertThat(faults).isEmpty();
    assertThat(outcomes).contains("commit", "part", "revert", "rollBack");
    assertThat(outcomes.contains("conflict")).isEqualTo(cast != Cast.TOOL_ALONE);
  }

  private static final class Game {
    final List<String> story = new ArrayList<>();
    private final Cast cast;
    private final Random random;
    private final Path root;
    private final Path scratch;

    /** The words that the tool has read or written, or was told to overrule. */
    private final Set<String> known = new HashSet<>();

    private final Map<Overlay.Snapshot, Map<String, String>> views = new HashMap<>();
    private final List<Overlay.Snapshot> snapshots = new ArrayList<>();
    private Overlay<Object> draft;
    private PathBoundary<Object> view;
    private int words;

    Game(Cast cast, int seed, Path top) {
      this.cast = cast;
      random = new Random(seed * 7919L);
      root = top.resolve("root");
      scratch = top.resolve("scratch");
    }

    void play(Host level, Set<String> outcomes) throws IOException {
      PathBoundary<Object> base = level.boundary(root);
      for (int i = 0; i < 25; i++) {
        person(random.nextInt(3));
      }
      if (cast == Cast.TOOL_ALONE && random.nextBoolean()) {
        base = base.restrict(Policy.builder().maxTotalSize(1 << 20).build());
      }
      try (Overlay<Object> opened = Overlay.over(base, level.boundary(scratch))) {
        draft = opened;
        view = opened.boundary();
        story.add("from " + look());
        for (int step = 0; step < 60; step++) {
          int choice = random.nextInt(20);
          if (choice < 10) {
            tool();
          } else if (choice < 15 && cast != Cast.TOOL_ALONE) {
            story.add("person " + person(random.nextInt(8)));
          } else if (choice >= 15) {
            outcomes.add(review());
          }
          if (view.usage().isPresent()) {
            Map<String, String> tree = look();
            long bytes =
                tree.values().stream()
                    .filter(v -> !v.equals("dir"))
                    .mapToLong(String::length)
                    .sum();
            assertThat(view.usage()).contains(new Usage(bytes, tree.size()));
          }
        }
        for (String path : draft.conflicts()) {
          resolve(path);
        }
        assertThat(commit(null)).isEqualTo("commit");
      }
      assertThat(scratch).isEmptyDirectory();
    }

    private String review() throws IOException {
      List<String> paths = new ArrayList<>(draft.conflicts());
      int conflicts = paths.size();
      draft.changes().forEach(change -> paths.add(change.path()));
      if (paths.isEmpty()) {
        return "nothing";
      }
      switch (random.nextInt(9)) {
        case 0 -> {
          return commit(null);
        }
        case 1, 2 -> {
          return commit(List.of(pick(paths), pick(paths)));
        }
        case 3, 4 -> revert(pick(paths));
        case 5 -> {
          resolve(pick(conflicts > 0 ? paths.subList(0, conflicts) : paths));
          return "resolve";
        }
        default -> {
          return travel();
        }
      }
      return "revert";
    }

    private String travel() throws IOException {
      int choice = snapshots.isEmpty() ? 0 : random.nextInt(4);
      int which = random.nextInt(snapshots.size() + 1) % Math.max(1, snapshots.size());
      story.add(List.of("snapshot", "snapshot", "rollBack ", "release ").get(choice) + which);
      if (choice < 2) {
        snapshots.add(draft.snapshot());
        views.put(snapshots.get(snapshots.size() - 1), cast == Cast.TOOL_ALONE ? look() : null);
      } else if (choice == 2) {
        draft.rollBack(snapshots.get(which));
        if (cast == Cast.TOOL_ALONE) {
          assertThat(look()).isEqualTo(views.get(snapshots.get(which)));
        }
        return "rollBack";
      } else {
        snapshots.remove(which).release();
      }
      return "snapshot";
    }

    private void resolve(String path) throws IOException {
      story.add("resolve " + path);
      snapshot(root).forEach((name, content) -> learn(isIn(name, List.of(path)) ? content : ""));
      draft.markResolved(path);
      assertThat(draft.conflicts()).noneMatch(other -> isIn(other, List.of(path)));
    }

    private void revert(String path) throws IOException {
      story.add("revert " + path);
      Map<String, String> before = cast == Cast.TOOL_ALONE ? look() : null;
      Map<String, String> base = snapshot(root);
      List<Change> changes = draft.changes();
      IOException refusal = catchIOException(() -> draft.revert(path));
      assertThat(snapshot(root)).isEqualTo(base);
      if (refusal != null) {
        assertThat(refusal).hasMessageContaining("is no directory in the draft");
        assertThat(draft.changes()).isEqualTo(changes);
        return;
      }
      assertThat(draft.changes()).noneMatch(change -> isIn(change.path(), List.of(path)));
      assertThat(draft.conflicts()).noneMatch(other -> isIn(other, List.of(path)));
      if (before != null) {
        assertThat(look()).isEqualTo(mixed(before, base, List.of(path)));
      }
    }

    /** Commits the {@code paths}, or for null everything. */
    private String commit(List<String> paths) throws IOException {
      story.add("commit " + paths);
      List<String> scope = paths == null ? List.of("") : paths;
      Map<String, String> wanted = cast == Cast.BUSY_TOOL ? null : look();
      Map<String, String> before = snapshot(root);
      List<Change> changes = draft.changes();
      List<String> conflicts = draft.conflicts();
      IOException refusal =
          catchIOException(paths == null ? draft::commit : () -> draft.commit(paths));
      Map<String, String> after = snapshot(root);
      if (refusal != null) {
        assertThat(refusal).hasMessageContaining("have changed in the base");
        // Taking a rename apart makes a change of each entry that only moved along.
        assertThat(!conflicts.isEmpty() || (paths != null && cast != Cast.TOOL_ALONE)).isTrue();
        assertThat(after).isEqualTo(before);
        assertThat(draft.changes()).isEqualTo(changes);
        assertThat(draft.conflicts()).isEqualTo(conflicts);
        return "conflict";
      }
      snapshots.clear();
      Set<String> lost = wordsIn(before);
      lost.removeAll(wordsIn(after));
      assertThat(known).as("the person's words that have gone").containsAll(lost);
      assertThat(draft.changes()).noneMatch(change -> isIn(change.path(), scope));
      if (paths == null) {
        assertThat(conflicts).isEmpty();
        assertListed(changes, before, after);
      }
      if (cast == Cast.TOOL_ALONE) {
        assertThat(after).isEqualTo(mixed(before, wanted, scope));
        assertThat(look()).isEqualTo(wanted);
      } else if (wanted != null) {
        assertThat(wordsIn(look()))
            .as("the draft's words")
            .containsAll(ownWordsIn(wanted, changes));
        for (Change change : changes) {
          if (isIn(change.path(), scope) && !conflicts.contains(change.path())) {
            assertThat(after.get(change.path()))
                .as("%s", change)
                .isEqualTo(wanted.get(change.path()));
          }
        }
      }
      return paths == null ? "commit" : "part";
    }

    private void tool() {
      String path = path();
      String other = path();
      String verb =
          pick(
              List.of(
                  "read", "write", "write", "append", "atomic", "delete", "mkdir", "mkdir", "move",
                  "move", "link", "chmod"));
      story.add(verb + " " + path + (verb.matches("move|link") ? " " + other : ""));
      try {
        StrictPath<Object> entry = view.join(path);
        switch (verb) {
          case "read" -> learn(entry.readString());
          case "write" -> entry.writeString(learn(word()));
          case "append" -> entry.writeString(learn(word()), APPEND);
          case "atomic" -> entry.writeAtomically(learn(word()).getBytes(StandardCharsets.UTF_8));
          case "delete" -> entry.deleteRecursively();
          case "mkdir" -> entry.createDirectories();
          case "move" -> entry.moveTo(view.join(other), REPLACE_EXISTING);
          case "link" -> view.join(other).createHardLink(entry);
          default -> entry.setPosixPermissions(PosixFilePermissions.fromString("rwxr-x---"));
        }
      } catch (IOException e) {
        story.add("(failed)");
      }
    }

    private String person(int choice) {
      Path entry = root.resolve(path());
      Path other = root.resolve(path());
      try {
        switch (choice) {
          case 0 -> Files.createDirectories(entry);
          case 1, 3 -> Files.writeString(entry, word(), CREATE, APPEND);
          case 2, 4 -> Files.writeString(entry, word());
          case 5 -> MoreFiles.deleteRecursively(entry, RecursiveDeleteOption.ALLOW_INSECURE);
          case 6 -> Files.move(entry, other);
          default -> {
            byte[] same = Files.readAllBytes(entry);
            var mode = Files.getPosixFilePermissions(entry, NOFOLLOW_LINKS);
            Files.delete(entry);
            Files.setPosixFilePermissions(Files.write(entry, same), mode);
          }
        }
        return choice + " " + root.relativize(entry) + " " + root.relativize(other) + " w" + words;
      } catch (IOException e) {
        return "(failed)";
      }
    }

    /** Reads all that the draft shows. A file that the base has lost cannot be read. */
    private Map<String, String> look() throws IOException {
      Map<String, String> tree = new TreeMap<>();
      try (Stream<StrictPath<Object>> entries = view.root().walk()) {
        for (StrictPath<Object> entry : entries.toList()) {
          try {
            tree.put(entry.relativePath(), entry.isDirectory() ? "dir" : learn(entry.readString()));
          } catch (IOException e) {
            assertThat(cast).isNotEqualTo(Cast.TOOL_ALONE);
          }
        }
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
      tree.remove("");
      return tree;
    }

    private String learn(String content) {
      known.addAll(List.of(content.split(" ", -1)));
      return content;
    }

    private String word() {
      return "w" + ++words + " ";
    }

    private String path() {
      String name = pick(List.of("a", "b", "c"));
      return random.nextInt(5) < 3 ? name : name + "/" + path();
    }

    private String pick(List<String> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }

  private static List<StackTraceElement> where(Throwable e) {
    return Stream.of(e.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith("dev."))
        .limit(2)
        .toList();
  }

  private static void assertListed(
      List<Change> changes, Map<String, String> before, Map<String, String> after) {
    MapDifference<String, String> difference = Maps.difference(before, after);
    Map<Change.Kind, Set<String>> listed = new HashMap<>();
    for (Change.Kind kind : Change.Kind.values()) {
      listed.put(kind, new HashSet<>());
    }
    changes.forEach(change -> listed.get(change.kind()).add(change.path()));
    assertThat(listed.get(Change.Kind.ADDED)).isEqualTo(difference.entriesOnlyOnRight().keySet());
    assertThat(listed.get(Change.Kind.DELETED)).isEqualTo(difference.entriesOnlyOnLeft().keySet());
    assertThat(listed.get(Change.Kind.MODIFIED))
        .containsAll(difference.entriesDiffering().keySet());
  }

  /** Returns {@code tree}, with what {@code other} has at the paths, and the way to that. */
  private static Map<String, String> mixed(
      Map<String, String> tree, Map<String, String> other, List<String> paths) {
    Map<String, String> mixed = new TreeMap<>(Maps.filterKeys(tree, name -> !isIn(name, paths)));
    other.forEach(
        (name, content) -> {
          if (isIn(name, paths)
              || paths.stream().anyMatch(p -> other.containsKey(p) && p.startsWith(name + "/"))) {
            mixed.put(name, content);
          }
        });
    return mixed;
  }

  private static boolean isIn(String name, List<String> paths) {
    return paths.stream()
        .anyMatch(path -> path.matches("\\.?") || name.equals(path) || name.startsWith(path + "/"));
  }

  private static Set<String> ownWordsIn(Map<String, String> view, List<Change> changes) {
    Set<String> changed = changes.stream().map(Change::path).collect(Collectors.toSet());
    return wordsIn(Maps.filterKeys(view, changed::contains));
  }

  private static Set<String> wordsIn(Map<String, String> tree) {
    return tree.values().stream()
        .flatMap(content -> Stream.of(content.split(" ", -1)))
        .filter(word -> word.startsWith("w"))
        .collect(Collectors.toCollection(HashSet::new));
  }
}
