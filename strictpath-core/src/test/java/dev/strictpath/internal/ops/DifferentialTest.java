package dev.strictpath.internal.ops;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.sqlite.SqliteBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Databases;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Trees;
import dev.strictpath.testing.TwinCall;
import dev.strictpath.testing.TwinTrees;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random operations with random options on twin trees, ours against {@link Files}. The outcomes and
 * the trees must be the same, except for the differences that {@code operations.md} lists.
 */
class DifferentialTest {
  private static final int TREES = Integer.getInteger("trees", Checks.THOROUGH ? 150 : 18);
  private static final int STEPS = 40;

  @ParameterizedTest(name = "unprivileged: {0}, nio: {1}")
  @CsvSource({"false, false", "true, false", "true, true"})
  void doesWhatFilesDoes(boolean unprivileged, boolean nio, @TempDir Path temp) throws IOException {
    TwinTrees.assertAgrees(
        Child.main(DifferentialTest.class, temp.toRealPath(), TREES, nio), unprivileged, temp);
  }

  /** A database only stores permissions, so it is like a disk to root, with the usual umask. */
  @ParameterizedTest(name = "nio: {0}")
  @ValueSource(booleans = {false, true})
  void aDatabaseDoesWhatFilesDoes(boolean nio, @TempDir Path temp) throws IOException {
    assumeTrue(Checks.THOROUGH || !nio);
    ProcessBuilder child =
        Child.main(
            DifferentialTest.class,
            temp.toRealPath(),
            Checks.THOROUGH ? TREES : 6,
            nio,
            Host.SQLITE);
    child.command().addAll(0, List.of("sh", "-c", "umask 022; exec \"$@\"", "sh"));
    TwinTrees.assertAgrees(child, false, temp);
  }

  public static void main(String[] arguments) throws IOException {
    Path temp = Path.of(arguments[0]);
    int trees = Integer.parseInt(arguments[1]);
    boolean nio = Boolean.parseBoolean(arguments[2]);
    List<Host> levels = arguments.length > 3 ? List.of(Host.SQLITE) : Host.available(temp);
    List<String> differences = new ArrayList<>();
    int agreed = 0;
    for (int seed = 0; seed < trees; seed++) {
      Host level = levels.get(seed % levels.size());
      Path ours = TwinTrees.plant(temp.resolve(seed + "/ours/root"), seed);
      Path theirs = TwinTrees.plant(temp.resolve(seed + "/files/root"), seed);
      Path file = temp.resolve(seed + "/ours.db");
      SqliteBoundary<Object> database = level == Host.SQLITE ? SqliteBoundary.open(file) : null;
      if (database != null) {
        Checks.shell(temp, "chmod -R a-st \"$@\"", ours.toString(), theirs.toString());
        Databases.fill(file, ours);
      }
      PathBoundary<Object> boundary =
          database == null ? level.boundary(ours) : database.boundary().join("root").asBoundary();
      Look look = () -> database == null ? Trees.describe(ours) : Databases.describe(file, "/root");
      FileSystem view = boundary.asFileSystem();
      Random random = new Random(~seed);
      for (int step = 0; step < STEPS; step++) {
        TwinCall call = TwinCall.random(random);
        Map<String, String> before = look.describe();
        Outcome mine =
            outcome(
                look,
                () ->
                    nio
                        ? call.files()
                            .run(view.getPath("/", call.path()), view.getPath("/", call.other()))
                        : call.ours()
                            .run(
                                boundary.joinNoFollow(call.path()),
                                call.hasTwoEnds() ? boundary.joinNoFollow(call.other()) : null));
        if (mine.result() instanceof PathRejectedException e && e.kind() == Kind.ESCAPE) {
          continue; // a link was moved to where it leads out, and Files would follow it
        }
        Outcome files =
            outcome(
                () -> Trees.describe(theirs),
                () -> call.files().run(theirs.resolve(call.path()), theirs.resolve(call.other())));
        if (mine.matches(files)) {
          agreed++;
        } else if (!new Difference(call, level, before, mine, files).isListed()) {
          differences.add(
              "%nseed %d, %s: %s%n  on %s%n  ours  %s%n  Files %s"
                  .formatted(seed, level, call, before, mine, files));
        }
        if (!mine.tree().equals(files.tree())) {
          break;
        }
      }
      if (database != null) {
        database.close();
        Databases.assertConsistent(file);
      }
    }
    assertThat(differences).isEmpty();
    assertThat(agreed).isGreaterThan(trees * STEPS / 2);
  }

  private interface Look {
    Map<String, String> describe() throws IOException;
  }

  /** A result or an exception, and the tree afterwards. */
  private record Outcome(Object result, Map<String, String> tree) {
    boolean failed() {
      return result instanceof Exception;
    }

    /** Our exception may be of a subclass, which every catch block for theirs also takes. */
    boolean matches(Outcome files) {
      return tree.equals(files.tree)
          && (files.failed()
              ? files.result.getClass().isInstance(result)
              : files.result.equals(result));
    }
  }

  private record Difference(
      TwinCall call, Host level, Map<String, String> before, Outcome ours, Outcome files) {
    boolean isListed() {
      if (Runtime.version().feature() > 17 && isALaterJdksChoice()) {
        return true;
      }
      if (ours.failed()) {
        return keeps(before, ours.tree()) && isListedFailure();
      }
      return (level == Host.DIRECTORY_HANDLE
              && ours.result().equals(false)
              && hasUnreadableDirectory())
          || differsInSpecialBitsOnly()
          || (call.verb().equals("createDirectories")
              && files.result() instanceof FileAlreadyExistsException
              && before.values().stream().anyMatch(entry -> entry.startsWith("->")));
    }

    private boolean isALaterJdksChoice() {
      return (ours.result() instanceof NotDirectoryException
              && files.result() instanceof NoSuchFileException
              && ours.tree().equals(before))
          || (call.verb().endsWith("To")
              && !ours.failed()
              && files.result() instanceof AccessDeniedException);
    }

    private boolean isListedFailure() {
      String message = String.valueOf(((Exception) ours.result()).getMessage());
      boolean denied = ours.result() instanceof AccessDeniedException;
      if (level == Host.DIRECTORY_HANDLE
          && denied
          && (hasUnreadableDirectory() || call.verb().startsWith("set"))) {
        return true;
      }
      boolean unreachable = message.contains(": join: ") || message.contains("more than 40 links");
      if (!files.failed()) {
        return (unreachable && files.result().equals(false))
            || (call.verb().matches("create.*Link") && (unreachable || leadsNowhere(denied)))
            || (denied && call.options().contains(DELETE_ON_CLOSE))
            || (message.contains("not to follow") && call.options().contains(CREATE_NEW));
      }
      // Both fail, and more than one thing is wrong.
      return unreachable
          || call.hasTwoEnds()
          || (files.result() instanceof AccessDeniedException
              && message.matches(".*(is|not) a directory"))
          || (call.verb().equals("createDirectories")
              && files.result() instanceof FileAlreadyExistsException)
          || (message.contains("not to follow") && call.options().contains(CREATE_NEW));
    }

    private boolean leadsNowhere(boolean denied) {
      return (denied || ours.result() instanceof NotDirectoryException)
          && before.values().stream().anyMatch(entry -> entry.startsWith("->"));
    }

    private boolean hasUnreadableDirectory() {
      return before.values().stream().anyMatch(entry -> entry.matches("4.[^57]..( .*)?"));
    }

    private boolean differsInSpecialBitsOnly() {
      return !files.failed()
          && (call.verb().equals("copyTo")
              || (level == Host.DIRECTORY_HANDLE && call.verb().startsWith("createDirector")))
          && without("^(4|10).", ours.tree()).equals(without("^(4|10).", files.tree()));
    }

    /** A temporary name that came and went changes nothing but its directory's time. */
    private static boolean keeps(Map<String, String> before, Map<String, String> after) {
      return without("(?<=^4....) at.*", before).equals(without("(?<=^4....) at.*", after));
    }

    private static Map<String, String> without(String regex, Map<String, String> tree) {
      Map<String, String> rest = new TreeMap<>(tree);
      rest.replaceAll((name, entry) -> entry.replaceFirst(regex, ""));
      return rest;
    }
  }

  private static Outcome outcome(Look look, Callable<Object> call) throws IOException {
    Object result;
    try {
      result = call.call();
    } catch (Exception e) {
      result = e;
    }
    return new Outcome(result, look.describe());
  }
}
