package dev.strictpath.http;

import static dev.strictpath.testing.Downloads.get;
import static dev.strictpath.testing.Downloads.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tree changes before each step that a download takes. */
class DownloadRaceTest {
  @TempDir Path temp;

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void lengthTimeAndBodyAreOfOneVersion(Host level) throws IOException {
    Checks.assumePosix();
    PathBoundary<Object> files = level.boundary(temp.toRealPath());
    for (int size : List.of(10, 100_000)) {
      for (int step = 0; step < 20; step++) {
        int at = step;
        AtomicInteger steps = new AtomicInteger();
        publish(1, size);
        Seam seam =
            new Seam(
                name -> {
                  if (steps.getAndIncrement() == at) {
                    publish(2, size);
                  }
                });
        Download download = get(seam.under(files).join("f"));
        int version = HttpDates.parse(download.headers().get("Last-Modified")).intValue();
        assertThat(text(download).equals(String.valueOf(version).repeat(size + version)))
            .as("step %d", at)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void aFileThatNeverHoldsStillIsSentAllTheSame(Host level) throws IOException {
    Checks.assumePosix();
    AtomicInteger steps = new AtomicInteger();
    Seam seam = new Seam(name -> publish(steps.incrementAndGet() % 7, 100_000));
    String body = text(get(seam.under(level.boundary(temp.toRealPath())).join("f")));
    assertThat(body.equals(body.substring(0, 1).repeat(100_000 + body.charAt(0) - '0'))).isTrue();
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void aLinkThatAppearsIsNotFollowed(Host level) throws IOException {
    Checks.assumeLinks();
    Checks.put(temp.resolve("secret"), "secret");
    StrictPath<Object> file = level.boundary(temp.toRealPath().resolve("root")).join("f");
    Checks.link(temp.resolve("root/f"), "../secret");
    Checks.assertRefused(Kind.CHANGED, () -> get(file));
  }

  /** The content, the length and the time all tell the version. */
  private void publish(int version, int size) throws IOException {
    Path next =
        Files.writeString(temp.resolve("next"), String.valueOf(version).repeat(size + version));
    Files.setLastModifiedTime(next, FileTime.fromMillis(version * 1000L));
    Files.move(next, temp.resolve("f"), StandardCopyOption.ATOMIC_MOVE);
  }
}
