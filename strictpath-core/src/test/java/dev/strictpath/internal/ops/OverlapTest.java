package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Libc;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A second caller acts at the worst step of an operation. */
@EnabledOnOs(OS.LINUX)
class OverlapTest {
  @TempDir Path temp;

  @Test
  void aDeniedFileCannotBeReachedByItsTemporaryName() throws IOException {
    PathBoundary<Object> whole = PathBoundary.of(temp);
    PathBoundary<Object> sandbox = whole.restrict(Policy.builder().deny("**/.env").build());
    List<String> tried = new ArrayList<>();
    Seam.Hook meddle =
        step -> {
          StrictPath<Object> file = sandbox.join(paths(sandbox.root().list()).get(0));
          StrictPath<Object> mine = sandbox.join("mine");
          for (ThrowingCallable call :
              List.<ThrowingCallable>of(
                  file::readString,
                  () -> Files.readString(file.toPath()),
                  () -> file.writeString("more", APPEND),
                  () -> file.copyTo(mine),
                  () -> file.moveTo(mine),
                  () -> mine.createHardLink(file))) {
            tried.add(assertRefused(Kind.DENIED, call).getMessage());
          }
        };
    before("rename", meddle).under(whole).join(".env").writeAtomically("secret".getBytes(UTF_8));
    assertThat(tried).hasSize(6);
    assertThat(snapshot(temp)).isEqualTo(Map.of(".env", "secret"));
  }

  @Test
  void aMoveThatCopiesReplacesNothingUnasked() throws IOException {
    put(temp.resolve("from/f"), "moved");
    StrictPath<Object> from = Host.RECHECK.boundary(temp.resolve("from")).join("f");
    Seam seam = before("createFile", step -> put(temp.resolve("to/f"), "first"));
    StrictPath<Object> to = seam.under(PathBoundary.create(temp.resolve("to"))).join("f");
    assertThatThrownBy(() -> from.moveTo(to)).isInstanceOf(FileAlreadyExistsException.class);
    assertThat(snapshot(temp)).containsEntry("from/f", "moved").containsEntry("to/f", "first");
  }

  @Test
  void whatIsWrittenIntoADirectoryThatIsBeingReplacedStaysThere() throws IOException {
    int moved = 0;
    for (int first = 0; first < 40; first++) {
      Path root = put(temp.resolve(first + "/f"), "F").getParent();
      Files.createDirectory(root.resolve("d"));
      Map<String, String> written = new TreeMap<>();
      AtomicInteger untilWriting = new AtomicInteger(first);
      Seam writing =
          new Seam(
              step -> {
                if (untilWriting.getAndDecrement() <= 0
                    && !Files.isRegularFile(root.resolve("d"))) {
                  put(root.resolve("d/" + written.size()), "L");
                  written.put("d/" + written.size(), "L");
                }
              });
      PathBoundary<Object> boundary = writing.under(PathBoundary.of(root));
      Throwable failure =
          catchThrowable(() -> boundary.join("f").moveTo(boundary.join("d"), REPLACE_EXISTING));
      moved += failure == null ? 1 : 0;
      written.putAll(failure == null ? Map.of("d", "F") : Map.of("d", "dir", "f", "F"));
      assertThat(snapshot(root)).as("from step %d", first).isEqualTo(written);
    }
    assertThat(moved).isBetween(1, 35);
  }

  @Test
  void aDirectoryThatTakesThePlaceOfAReplacedFileIsNotSetAside() throws IOException {
    put(temp.resolve("from/f"), "F");
    put(temp.resolve("d"), "old");
    Seam seam = before("rename", step -> shell(temp, "rm d; mkdir d; printf L > d/late"));
    PathBoundary<Object> boundary = seam.under(PathBoundary.of(temp));
    assertThatThrownBy(() -> boundary.join("from").moveTo(boundary.join("d"), REPLACE_EXISTING))
        .isInstanceOf(PathRejectedException.class);
    assertThat(snapshot(temp)).containsOnlyKeys("from", "from/f", "d", "d/late");
  }

  @Test
  @SuppressWarnings("ThreadPriorityCheck")
  void noLinkIsMadeInADirectoryOnItsWayToAnotherRoot() throws Exception {
    Files.createDirectories(temp.resolve("a/p/d"));
    FileSystem other = PathBoundary.of(temp.resolve("a")).asFileSystem();
    Thread linker =
        new Thread(
            new FutureTask<>(
                () ->
                    Files.createSymbolicLink(
                        other.getPath("/p/d/l"), other.getPath("../../outside"))));
    Seam seam =
        before(
            "rename",
            step -> {
              linker.start();
              while (linker.isAlive() && linker.getState() != Thread.State.WAITING) {
                Thread.yield();
              }
            });
    Files.move(
        seam.under(PathBoundary.of(temp.resolve("a"))).join("p/d").toPath(),
        seam.under(PathBoundary.create(temp.resolve("b"))).join("d").toPath());
    linker.join();
    assertThat(temp.resolve("b/d")).isEmptyDirectory();
  }

  /** Of a socket, JDK 17 would set the times by a name that may by then be the link again. */
  @Test
  void theTimesOfALinkAreNeverThoseOfItsTarget() throws Exception {
    FileTime old = Files.getLastModifiedTime(put(temp.resolve("outside"), ""));
    String link = link(temp.resolve("root/x"), "../outside").toString();
    String socket = temp.resolve("root/s").toString();
    Path path = Host.KERNEL.boundary(temp.resolve("root")).asFileSystem().getPath("/x");
    AtomicBoolean running = new AtomicBoolean(true);
    Thread swapper =
        new Thread(
            () -> {
              while (running.get()) {
                Libc.CALLS.renameat2(
                    Libc.AT_FDCWD, link, Libc.AT_FDCWD, socket, Libc.RENAME_EXCHANGE);
              }
            });
    int set = 0;
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(socket));
      swapper.start();
      for (int i = 0; i < 20_000; i++) {
        try {
          Files.setAttribute(path, "lastModifiedTime", FileTime.fromMillis(5000), NOFOLLOW_LINKS);
          set++;
        } catch (IOException e) {
          // It was the socket at the first look.
        }
      }
    } finally {
      running.set(false);
      swapper.join();
    }
    assertThat(set).isPositive();
    assertThat(Files.getLastModifiedTime(temp.resolve("outside"))).isEqualTo(old);
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aFifoInThePlaceOfALinkIsNotOpened() throws IOException {
    link(temp.resolve("x"), "y");
    Seam seam = before("linkView", step -> shell(temp, "rm x; mkfifo x"));
    Path path = seam.under(Host.KERNEL.boundary(temp)).asFileSystem().getPath("/x");
    Files.setAttribute(path, "lastModifiedTime", FileTime.fromMillis(5000), NOFOLLOW_LINKS);
    assertThat(Files.getLastModifiedTime(temp.resolve("x")).toMillis()).isEqualTo(5000);
  }

  /** Returns a seam that runs {@code hook} once, before the first step of this name. */
  private static Seam before(String name, Seam.Hook hook) {
    AtomicBoolean due = new AtomicBoolean(true);
    return new Seam(
        step -> {
          if (step.equals(name) && due.getAndSet(false)) {
            hook.before(step);
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"a.txt, A.txt", "d/f, D/f", "\u00e9, e\u0301"})
  void aNameThatComesAndGoesIsNotTakenForASpellingOfAnother(String name, String other)
      throws IOException {

    Path source = put(temp.resolve(name), "new");
    assumeFalse(Files.exists(temp.resolve(other)), "this disk takes both for one name");
    Path target = put(temp.resolve(other), "old");
    Seam flickering =
        new Seam(
            step -> {
              if (step.equals("names")) {
                Files.deleteIfExists(target);
              } else if (!Files.exists(target)) {
                put(target, "old");
              }
            });
    PathBoundary<Object> boundary = flickering.under(PathBoundary.of(temp));
    boundary.join(name).moveTo(boundary.join(other), REPLACE_EXISTING);
    assertThat(target).hasContent("new");
    assertThat(source).doesNotExist();
  }

  @Test
  void aRefusedMoveToASimilarNameTouchesNothing() throws IOException {
    put(temp.resolve("d/f"), "1");
    assumeFalse(Files.exists(temp.resolve("D")), "this disk takes both for one name");
    Files.setLastModifiedTime(put(temp.resolve("D/f"), "2").getParent(), FileTime.fromMillis(0));
    PathBoundary<Object> boundary = PathBoundary.of(temp);
    assertThatThrownBy(() -> boundary.join("d/f").moveTo(boundary.join("D/f")))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(Files.getLastModifiedTime(temp.resolve("D"))).isEqualTo(FileTime.fromMillis(0));
  }
}
