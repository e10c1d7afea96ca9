package dev.strictpath.http;

import static dev.strictpath.testing.Downloads.get;
import static dev.strictpath.testing.Downloads.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathRejectedException;
import dev.strictpath.Policy;
import dev.strictpath.ValidatedPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Spot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A download is of one version, at every level and on every file system. */
class DownloadContractTest extends Contract {
  private static final int LARGE = 200_000;

  @BeforeEach
  void typed() {
    needTypedApi("a download takes a validated path");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, LARGE})
  void aFileThatIsReplacedMeanwhileIsSentAsItWas(int size) throws IOException {
    assumeFalse(
        host.isRemote() || (host.isReal() && Checks.WINDOWS), "an open file cannot be replaced");
    ValidatedPath<?> file = file("f", "a".repeat(size)).typed();
    Download first = get(file);
    file.writeAtomically("b".repeat(size + 1).getBytes(ISO_8859_1));
    Download second = get(file);
    file.delete();
    assertThat(text(first)).isEqualTo("a".repeat(size));
    assertThat(text(second)).isEqualTo("b".repeat(size + 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {LARGE / 2, LARGE, LARGE * 2})
  void aFileThatIsRewrittenMeanwhileIsNeverSentAsAMixture(int size) throws IOException {
    ValidatedPath<?> file = file("f", "a".repeat(LARGE)).typed();
    if (!host.isStore()) {
      file.setLastModifiedTime(FileTime.fromMillis(1_000_000_000_000L));
    }
    Download download = get(file);
    file.writeString("b".repeat(size));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Throwable failure = catchThrowable(() -> download.writeTo(out));
    if (failure == null) { // some file systems keep the old content for a reader
      assertThat(out.toString(ISO_8859_1).equals("a".repeat(LARGE))).isTrue();
    } else {
      assertThat(failure).hasMessageContaining("rewritten").hasMessageNotContaining("host-root");
      assertThat(out.size()).isLessThan(LARGE - 30_000);
      assertThatThrownBy(download.body()::read).isSameAs(failure);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"longer", "with its time set back", "and then replaced"})
  void aRewriteOfWhatIsStillToBeSentIsNoticed(String how) throws Exception {
    assumeTrue(isPosixHost() && !drafted);
    FileTime fixed = FileTime.fromMillis(1_000_000_000_000L);
    Path file = onDisk("f");
    file("f", "a".repeat(LARGE));
    Files.setLastModifiedTime(file, fixed);
    Download download = get(join("f").typed());
    Thread.sleep(12); // the kernel's clock for files ticks
    Files.writeString(
        file, "a".repeat(LARGE / 2) + "b".repeat(how.equals("longer") ? LARGE : LARGE / 2));
    Files.setLastModifiedTime(file, fixed);
    if (how.equals("and then replaced")) {
      join("f").writeAtomically(new byte[1]);
    }
    assertFails(PathRejectedException.class, () -> text(download));
  }

  @Test
  void aLogThatGrowsMeanwhileIsSentAsItWas() throws IOException {
    needWritesInPlace();
    ValidatedPath<?> file = file("f", "a".repeat(LARGE)).typed();
    Download download = get(file);
    file.writeString("more", StandardOpenOption.APPEND);
    assertThat(text(download)).isEqualTo("a".repeat(LARGE));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, LARGE})
  void equalSizesAndAFixedTimeDoNotShareATag(int size) throws Exception {
    assumeFalse(
        size == LARGE && (host.isRemote() || (host.isReal() && Checks.WINDOWS)),
        "the size and time are all that it has");
    Set<String> tags = new HashSet<>();
    for (String release : List.of("1", "2", "3")) {
      ValidatedPath<?> file = join("app.js").typed();
      byte[] content = release.repeat(size).getBytes(ISO_8859_1);
      Thread.sleep(host.isReal() && size == LARGE ? 12 : 0); // the kernel's clock for files ticks
      if (release.equals("3") && host.isReal() && !drafted) {
        file.write(content); // as cp -p does
      } else {
        file.writeAtomically(content);
      }
      if (!host.isStore()) {
        file.setLastModifiedTime(FileTime.fromMillis(1_000_000_000_000L));
      }
      try (Download download = get(file)) {
        String tag = download.headers().get("ETag");
        assertThat(tags.add(tag)).as(release).isTrue();
        assertThat(get(file, "If-None-Match", tag).status()).isEqualTo(304);
      }
    }
  }

  @Test
  void theNameThatWasAskedForDecides() throws IOException {
    file("blobs/3fa9c2", "p {}");
    symlink("style.css", "blobs/3fa9c2");
    for (Spot link : List.of(join("style.css"), area.entry("style.css"))) {
      Download download = get(link.typed());
      assertThat(download.headers()).containsEntry("Content-Type", "text/css");
      assertThat(download.headers().get("Content-Disposition")).contains("style.css");
      assertThat(text(download)).isEqualTo("p {}");
    }
  }

  @Test
  void whatIsNoFileIsNotFoundForAReadAndAConflictForAWrite() throws IOException {
    file("d/a.txt", "a");
    for (String text : List.of("none", "none/x", "d", "d/", ".", "d/a.txt/x", "d/a.txt/")) {
      assertThat(status("GET", () -> get(join(text).typed()))).as(text).isEqualTo(404);
    }
    for (String text : List.of("d", "d/", ".", "d/a.txt/x")) {
      assertThat(status("PUT", () -> join(text).writeAtomically(new byte[1])))
          .as(text)
          .isEqualTo(409);
    }
    assertThat(status("DELETE", () -> join("d/a.txt/x").delete())).isEqualTo(404);
    assertThat(status("DELETE", () -> join("d").delete())).isEqualTo(409);
    assertThat(status("GET", () -> join("a\0"))).isEqualTo(400);
    restrict(Policy.builder().deny("d"));
    assertThat(status("GET", () -> get(join("d/a.txt").typed()))).isEqualTo(403);
  }

  @Test
  void anAtomicMoveThatIsBlockedIsAConflict() throws IOException {
    assumeTrue(isPosixHost());
    file("d/f", "f");
    file("e/f", "f");
    for (String move : List.of("d/f e", "d e/f", "d e")) {
      String[] ends = move.split(" ", -1);
      assertThat(
              status(
                  "PATCH",
                  () -> join(ends[0]).moveTo(join(ends[1]), StandardCopyOption.ATOMIC_MOVE)))
          .as(move)
          .isEqualTo(409);
    }
  }

  /** The message takes no part, whatever it says, and nor does a wrapper. */
  private static int status(String method, ThrowingCallable call) {
    Throwable failure = catchThrowable(call);
    assertThat(
            HttpFailures.status(new FileSystemException(null, null, failure.getMessage()), method))
        .isEqualTo(500);
    return HttpFailures.status(new UncheckedIOException((IOException) failure), method);
  }
}
