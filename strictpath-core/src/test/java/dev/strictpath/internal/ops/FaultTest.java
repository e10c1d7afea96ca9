package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.StepTables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the machine can do to an operation, each in a JVM of its own. */
class FaultTest extends StepTables {
  @Test
  void aFullDiskLosesNothing() throws IOException {
    Files.write(root.resolve("big"), new byte[1 << 20]);
    check(
        Child.withMounts(root, "mkdir m; mount -t tmpfs -o size=64k none m; printf old > m/f"),
        """
        atomic m/f 1000000  | m/f: write: No space left on device
        copy big m/f        | big -> m/f: copy: No space left on device
        move big m/f        | big -> m/f: move: No space left on device
        read m/f            | old
        list m              | [f]
        exists big          | true
        write m/g 1000000   | m/g: write: No space left on device
        """);
  }

  @Test
  void movesCrossMountsAndAReadOnlyMountIsNamed() throws IOException {
    check(
        Child.withMounts(
            root,
            """
            mkdir m ro full empty; printf one > f; printf two > full/f; ln -s full/f link
            mount -t tmpfs none m; mount -t tmpfs none ro; printf kept > ro/f; mount -o remount,bind,ro ro
            """),
        """
        rename f m/f     | AtomicMoveNotSupportedException f -> m/f: move:
        move f m/f       | done
        read m/f         | one
        exists f         | false
        move empty m/e   | done
        move link m/link | done
        move full m/full | full -> m/full: move: the directory is not empty
        mkdirs m/a/b     | done
        list m           | [a, e, f, link]
        write ro/f 1     | ro/f: write: Read-only file system
        atomic ro/f 1    | ro/f: write: Read-only file system
        mkdirs ro/d      | ro/d: create directory: Read-only file system
        delete ro/f      | ro/f: delete: Read-only file system
        move ro/f m/f    | ro/f -> m/f: move: Read-only file system
        read m/f         | one
        read ro/f        | kept
        list .           | [full, m, ro]
        """);
  }

  @Test
  void aNameThatCannotBeInspectedIsNeverTakenAsMissing() throws IOException {
    shell(
        root,
        "mkdir shut search drop; printf in > search/f; : > shut/f; : > f; chmod 0 shut f; chmod 100 search; chmod 300 drop");
    String searchOnly =
        level == Host.DIRECTORY_HANDLE ? "every directory on the way must be readable" : null;
    check(
        Child.unprivileged(),
        """
        exists shut/f   | AccessDeniedException shut/f: join: permission denied
        exists shut/../f | AccessDeniedException shut/../f: join: permission denied
        exists shut     | true
        read f          | AccessDeniedException f: read: permission denied
        list search     | AccessDeniedException search: list: permission denied
        delete shut     | AccessDeniedException shut: delete: permission denied
        read search/f   | %s
        atomic drop/f 1 | %s
        """
            .formatted(
                requireNonNullElse(searchOnly, "in"), requireNonNullElse(searchOnly, "done")));
    shell(root, "chmod 700 shut search drop");
  }

  @Test
  void aNewFileInAnotherGroupIsNoMoreOpenAndCanStillBeCopied() throws IOException {
    assumeTrue(Child.isRoot(), "only root may give a file away");
    shell(root, ": > f; chgrp 4321 f; chmod 664 f; printf text > g; chown 4321 g; chmod 060 g");
    check(
        Child.unprivileged(),
        """
        atomic f 1 | done
        mode f     | rw-r--r--
        clone g h  | done
        mode h     | ---rw----
        """);
  }

  @Test
  void aDeepTreeIsDeletedWithFewDescriptorsUnderAPolicyToo() throws IOException {
    Files.createDirectories(root.resolve("top/" + "d/".repeat(300)));
    check(List.of("sh", "-c", "ulimit -n 250; exec \"$@\"", "sh"), "purge top d | done");
  }

  @Test
  void aFailureEmptiesNothingAndAnUnreadableEmptyDirectoryIsReplaced() throws IOException {
    shell(root, "mkdir ro; printf kept > ro/f; chmod 500 ro; printf new > f; mkdir -m 0 shut");
    check(
        Child.unprivileged(),
        """
        scratch ro/f | AccessDeniedException ro/f: write: permission denied
        read ro/f    | kept
        move f shut  | done
        read shut    | new
        """);
    shell(root, "chmod 700 ro");
  }

  @Test
  void theCLocaleNamesItselfAndKeepsListedNamesUsable() throws IOException {
    Checks.assumePosix();
    put(root.resolve("d/\u00e9/f"), "deep");
    put(root.resolve("e/\u00e9"), "found");
    link(root.resolve("link"), "d/\u00e9");
    check(
        List.of("env", "LC_ALL=C"),
        """
        read {e}    | start it in a UTF-8 locale
        read-each e | found
        read link/f | deep
        delete d    | done
        list .      | [e, link]
        """);
  }

  @Test
  @Timeout(60)
  void aProcessKilledDuringAnAtomicWriteLeavesTheOldContent() throws Exception {
    put(root.resolve("f"), "old");
    Process process = steps(List.of(), List.of("atomic-stdin f")).start();
    process.getOutputStream().write(new byte[1 << 20]); // returns once most of it has been taken
    process.getOutputStream().flush();
    process.toHandle().destroyForcibly();
    process.waitFor();
    assertThat(snapshot(root))
        .hasSize(2)
        .containsEntry("f", "old")
        .hasKeySatisfying(
            new org.assertj.core.api.Condition<>(
                name -> name.matches("\\.strictpath-\\w+\\.tmp"), "temporary"));
  }

  @Test
  void anInterruptDuringAnAtomicWriteLeavesTheOldContent() throws IOException {
    put(root.resolve("f"), "old");
    StrictPath<Object> file = level.boundary(root).join("f");
    InputStream interrupting =
        new ByteArrayInputStream(new byte[10]) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            Thread.currentThread().interrupt();
            return super.read(bytes, offset, length);
          }
        };
    Throwable thrown = catchThrowable(() -> file.writeAtomically(interrupting));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(ClosedByInterruptException.class);
    assertThat(snapshot(root)).isEqualTo(Map.of("f", "old"));
  }

  @ParameterizedTest
  @CsvSource({"1,2500", "250,40"})
  void aTreeDeeperThanAnyPathIsDeleted(int nameLength, int depth) throws IOException {
    Checks.assumePosix();
    assumeTrue(Checks.THOROUGH || depth < 100, "in the thorough profile");
    PathBoundary<Object> boundary = level.boundary(root); // a skip must leave no such tree behind
    Path top = put(root.resolve("top/f"), "deepest").getParent();
    for (int i = 0; i < depth; i++) {
      Path above = Files.createDirectory(root.resolve("above"));
      Files.move(top, above.resolve("d".repeat(nameLength)));
      Files.move(above, top);
    }
    StrictPath<Object> tree = boundary.join("top");
    assertThatThrownBy(() -> paths(tree.walk())).isInstanceOf(UncheckedIOException.class);
    tree.deleteRecursively();
    assertThat(root).isEmptyDirectory();
  }

  /** On virtual threads where the JDK has them, which also checks that no errno is mixed up. */
  @Test
  void concurrentCallersAllCreateTheSameDirectories() throws Exception {
    PathBoundary<Object> boundary = level.boundary(root);
    ExecutorService threads =
        Runtime.version().feature() >= 21
            ? (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
            : Executors.newFixedThreadPool(8);
    List<Future<?>> calls = new ArrayList<>();
    for (int i = 0; i < 800; i++) {
      StrictPath<Object> file = boundary.join(i / 8 + "/a/b/c/" + i);
      calls.add(
          threads.submit(
              () -> {
                file.createParentDirectories();
                assertThat(file.exists()).isFalse();
                file.createFile();
                return null;
              }));
    }
    threads.shutdown();
    for (Future<?> call : calls) {
      call.get();
    }
    assertThat(snapshot(root)).hasSize(800 + 100 * 4);
  }
}
