package dev.strictpath;

import static dev.strictpath.testing.Checks.assertRefused;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "/etc",
        "a//b",
        "a/./b",
        "a/../b",
        "secrets\\key",
        "{s/,t}",
        "{/s,t}/k",
        "{t,./s}/k",
        "{a",
        "[z-a]"
      })
  void aGlobThatCouldNeverMatchIsAnError(String glob) {
    assertThatThrownBy(() -> Policy.builder().deny(glob).build())
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void anEmptyAllowListAllowsNothing() throws IOException {
    assertRefused(
        Kind.DENIED,
        () -> PathBoundary.of(temp).restrict(Policy.builder().allow().build()).join("a"));
  }

  @Test
  void theRateLimitSlidesAndIsSharedByAllThatIsDerived() throws IOException {
    AtomicLong now = new AtomicLong(Long.MAX_VALUE - 5); // a nanosecond clock can wrap
    PathBoundary<Object> boundary =
        PathBoundary.of(temp)
            .restrict(
                Policy.builder().maxOperations(2, Duration.ofNanos(10)).clock(now::get).build());
    StrictPath<Object> file = boundary.join("f");
    file.createFile();
    now.addAndGet(6);
    file.copyTo(boundary.toVirtual().join("g"));
    now.addAndGet(3);
    assertRefused(Kind.RATE_LIMIT, () -> boundary.root().asBoundary().join("f").readAllBytes());
    now.addAndGet(1);
    assertThat(file.exists()).isTrue();
    assertRefused(Kind.RATE_LIMIT, file::delete);
    assertRefused(
        Kind.RATE_LIMIT, () -> PathBoundary.of(temp).join("g").moveTo(file, REPLACE_EXISTING));
  }

  @Test
  void aTenantsRefusalsDoNotUseUpASharedRate() throws IOException {
    PathBoundary<Object> all =
        PathBoundary.of(temp)
            .restrict(Policy.builder().maxOperations(1, Duration.ofDays(1)).build());
    assertRefused(
        Kind.RATE_LIMIT,
        all.restrict(Policy.builder().maxOperations(0, Duration.ofDays(1)).build()).root()::exists);
    assertThat(all.root().exists()).isTrue();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aMoveCannotMakeATreeTooDeepToCount() throws IOException {
    PathBoundary<Object> boundary =
        PathBoundary.of(temp).restrict(Policy.builder().maxEntries(99).build());
    String deep = ("/" + "d".repeat(240)).repeat(10);
    boundary.join("a" + deep).createDirectories();
    boundary.join("b" + deep).createDirectories();
    assertRefused(Kind.TOO_LONG, () -> boundary.join("a").moveTo(boundary.join("b" + deep + "/a")));
  }

  @Test
  void listenersSeeEverythingAndChangeNothing() throws IOException {
    List<String> events = new ArrayList<>();
    Policy policy =
        Policy.builder()
            .maxFileSize(1)
            .audit(
                event -> {
                  throw new AssertionError("broken");
                })
            .audit(event -> events.add(event.toString()))
            .build();
    Files.createDirectories(temp.resolve("root/ann"));
    PathBoundary<Object> ann =
        PathBoundary.of(temp.resolve("root")).restrict(policy).join("ann").asBoundary();
    try (OutputStream out = ann.join("f").newOutputStream()) {
      assertRefused(Kind.QUOTA, () -> out.write(new byte[2]));
    }
    Kind odd = Checks.WINDOWS ? Kind.INVALID_NAME : Kind.ESCAPE;
    assertRefused(odd, () -> ann.join("../\"\n"));
    assertThatThrownBy(() -> ann.join("g").readString()).isInstanceOf(NoSuchFileException.class);
    ann.join("f").moveTo(PathBoundary.of(temp).join("out"));
    assertThat(events)
        .containsExactly(
            "WRITE \"ann/f\" SUCCEEDED",
            "WRITE \"ann/f\" REFUSED QUOTA",
            "JOIN \"ann/../\\\"\\u000a\" REFUSED " + odd,
            "READ \"ann/g\" FAILED",
            "MOVE \"ann/f\" -> \"..\" SUCCEEDED");
  }

  @Test
  void theReadyListenerLogs() throws IOException {
    assertThat(Child.run(Child.main(PolicyTest.class, temp)).output())
        .contains(
            "INFO dev.strictpath.audit - INSPECT \"f\" SUCCEEDED",
            "WARN dev.strictpath.audit - JOIN \"..\" REFUSED ESCAPE");
  }

  @Test
  void aNegatedAllowIsADenyAsWell() throws IOException {
    PathBoundary<Object> boundary =
        PathBoundary.of(temp)
            .restrict(
                Policy.builder()
                    .allow("**", "!**/.env")
                    .allow("!/private/", "\\!kept", "!")
                    .deny("*.log", "!a.log")
                    .build());
    for (String name : List.of(".env", "d/.ENV", "private/f", "a.log")) {
      assertRefused(Kind.DENIED, () -> boundary.join(name));
    }
    boundary.join("kept").writeString("");
    PathBoundary.of(temp)
        .restrict(Policy.builder().allow("!notes").build())
        .join("!notes")
        .writeString("");
    assertThat(Checks.snapshot(temp)).containsOnlyKeys("kept", "!notes");
  }

  @Test
  void aNegationGivesAWarning() throws IOException {
    assertThat(Child.run(Child.main(PolicyTest.class, temp)).output())
        .containsOnlyOnce(
            "WARN dev.strictpath - StrictPath's allow(\"!**/.env\"): a glob has no negation")
        .containsOnlyOnce(
            "WARN dev.strictpath - StrictPath's deny(\"!a\"): a glob has no negation");
  }

  public static void main(String[] args) throws IOException {
    PathBoundary<Object> boundary =
        PathBoundary.of(Path.of(args[0]))
            .restrict(
                Policy.builder()
                    .allow("**", "!**/.env")
                    .deny("!a")
                    .audit(AuditListener.slf4j())
                    .build());
    assertThat(boundary.join("f").exists()).isFalse();
    assertRefused(Kind.ESCAPE, () -> boundary.join(".."));
  }

  @ParameterizedTest
  @CsvSource({
    "secrets\\key, secrets/key",
    "d\\, d/",
    ".\\d\\**, ./d/**",
    "glob:**/*.key, **/*.key",
    "C:/data/**, data/**"
  })
  void theErrorShowsTheRightSpelling(String glob, String right) {
    assertThatThrownBy(() -> Policy.builder().deny(glob).build())
        .hasMessageContaining("\"" + right + "\"");
  }
}
