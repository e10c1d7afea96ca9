package dev.strictpath.internal.policy;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.archive.Archives;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Spot;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Allow and deny hold for the names that people write and see. */
class NamedRulesContractTest extends Contract {
  private static final String FIRST = "..2026_01_01_00_00_00.1";
  private static final String SECOND = "..2026_01_02_00_00_00.2";

  @ParameterizedTest
  @CsvSource({
    // the rule, what it must hide, what it must leave
    "d\\**,          d/a.txt,     e/a.txt",
    "d\\*.txt,       d/a.txt,     d/a.md",
    "d\\?.txt,       d/a.txt,     d/ab.txt",
    "d\\[ab].txt,    d/a.txt,     d/c.txt",
    "'d\\{a,b}.txt', d/a.txt,     d/c.txt",
    "d\\\u00e4,      d/\u00e4,    d/a",
    "d\\$x,          d/$x,        d/x",
    "d\\\\**,        d/a.txt,     e/a.txt",
    "**\\*.key,      d/e/a.key,   d/e/a.txt",
    "**/d\\*\\*.key, e/d/f/a.key, e/d/a.key",
    "d\\[1\\].txt,   d[1].txt,    d/1.txt",
    "\\[1\\].txt,    [1].txt,     1.txt",
    "a\\{b\\},       a{b},        a/b",
    "a\\*b,          a*b,         axb",
    "\\*,            *,           a",
    "**/*\\**,       d/a*b,       d/a"
  })
  void aBackslashInADenyCoversWhatItsAuthorMeant(String rule, String hidden, String left)
      throws IOException {
    assumeFalse(hasWindowsNames() && hidden.contains("*"));
    file(hidden, "");
    file(left, "left");
    restrict(Policy.builder().deny(rule));
    assertRefused(Kind.DENIED, () -> join(hidden));
    assertThat(join(left).readString()).isEqualTo("left");
  }

  @Test
  void aDenyHoldsInAKubernetesVolumeAcrossAnUpdate() throws IOException {
    publish(FIRST);
    restrict(Policy.builder().deny("v/tls.key", "v/sub/private"));
    publish(SECOND);
    for (String way : List.of("v/", "v/..data/", "v/" + FIRST + "/", "v/" + SECOND + "/")) {
      assertAllRefused(Kind.DENIED, () -> join(way + "tls.key"), () -> join(way + "sub/private"));
    }
    assertThat(paths(Area.walk(join("")))).noneMatch(path -> path.matches(".*(key|private)"));
    assertThat(join("v/app.yaml").readString()).isEqualTo(SECOND);
    join("v/..data").delete();
    assertRefused(Kind.DENIED, () -> join("v/" + SECOND + "/tls.key"));
  }

  @Test
  void anAllowHoldsInAKubernetesVolumeAcrossAnUpdate() throws IOException {
    publish(FIRST);
    restrict(Policy.builder().allow("v/*.yaml", "v/sub/*.yaml"));
    Spot listed = area.entry("v/app.yaml");
    assertThat(join("v/app.yaml").readString()).isEqualTo(FIRST);
    publish(SECOND);
    assertThat(join("v/app.yaml").readString()).isEqualTo(SECOND);
    assertThat(join("v/sub/b.yaml").readString()).isEqualTo(SECOND);
    assertThat(listed.readString()).isEqualTo(SECOND);
    assertThat(paths(Area.list(join("v")))).containsExactly("v/app.yaml");
    assertAllRefused(
        Kind.DENIED,
        () -> join("v/tls.key"),
        () -> join("v/..data/tls.key"),
        () -> join("v/..data"),
        () -> join("v/sub/private"));
  }

  @ParameterizedTest
  @CsvSource({"**/.*", "**/.*/**", "v/..*"})
  void hidingDotNamesLeavesAVolumesFilesReadable(String rule) throws IOException {
    publish(FIRST);
    restrict(Policy.builder().deny(rule, "v/..*/tls.key"));
    assertThat(join("v/app.yaml").readString()).isEqualTo(FIRST);
    assertThat(paths(Area.walk(join("")))).noneMatch(path -> path.contains(".."));
    assertAllRefused(Kind.DENIED, () -> join("v/tls.key"), () -> join("v/..data"));
  }

  @Test
  void aDirectoryThatOnlyLooksLikeAVolumeOpensNothing() throws IOException {
    file(FIRST + "/a.yaml", "");
    file("..data/a.yaml", "");
    Area whole = area;
    for (Policy.Builder policy :
        List.of(Policy.builder().allow("*.yaml"), Policy.builder().deny("**/.*"))) {
      area = whole;
      restrict(policy);
      assertAllRefused(Kind.DENIED, () -> join(FIRST + "/a.yaml"), () -> join("..data/a.yaml"));
    }
  }

  @Test
  void noLinkMakesADeniedPathExist() throws IOException {
    file("x/hooks/run", "");
    file("f", "");
    symlink("to-x", "x");
    symlink("away", "../outside");
    symlink("box/a", "../x");
    symlink("x/deep/l", "../key");
    Spot unrestricted = join("a");
    restrict(Policy.builder().deny("a/hooks/**", "crate/a/hooks", "key"));
    assertAllRefused(
        Kind.DENIED,
        () -> join("a").createSymbolicLink(join("x")),
        () -> join("a").createSymbolicLink(join("filled-later")),
        () -> join("a").createSymbolicLink(join("f")), // which could become a directory
        () -> join("a").createSymbolicLink(area.entry("to-x")),
        () -> unrestricted.typed().createSymbolicLink(join("x").typed()),
        () -> join("to-x").moveTo(join("a")),
        () -> join("to-x").copyTo(join("a"), NOFOLLOW_LINKS),
        () -> area.entry("away").moveTo(join("a")),
        () -> join("box").moveTo(join("crate")),
        () -> join("x/deep").moveTo(join("deep")),
        () -> join("..data").createSymbolicLink(join("x")));
    if (host.isReal() && OS.LINUX.isCurrentOs()) { // other systems follow the link
      assertAllRefused(Kind.DENIED, () -> join("a").createHardLink(area.entry("to-x")));
    }
    join("b").createSymbolicLink(join("x"));
    join("box").moveTo(join("renamed"));
  }

  @Test
  void aDenyAtEveryDepthLeavesLinksAlone() throws IOException {
    file("d/e/f", "F");
    symlink("d/away", "../../outside");
    restrict(Policy.builder().deny("**/.env", "**/.git/**", "*.key"));
    join("l").createSymbolicLink(join("d/e"));
    join("l").moveTo(join("m"));
    assertThat(join("m/f").readString()).isEqualTo("F");
    join("d").moveTo(join("renamed"));
  }

  @Test
  void noArchivePlantsSuchALink() throws IOException {
    assumeTrue(host.isReal());
    shell(temp, "mkdir -p in/x/hooks; ln -s x in/a; tar -cf a.tar -C in x a");
    restrict(Policy.builder().deny("a/hooks/**"));
    assertAllRefused(Kind.DENIED, () -> Archives.extract(temp.resolve("a.tar"), join("").typed()));
  }

  /** Does what the kubelet does, except that the version before stays, as it does for a moment. */
  private void publish(String version) throws IOException {
    for (String name : List.of("app.yaml", "tls.key", "sub/b.yaml", "sub/private")) {
      put(onDisk("v/" + version + "/" + name), version);
    }
    Files.deleteIfExists(onDisk("v/..data"));
    symlink("v/..data", version);
    if (version.equals(FIRST)) {
      for (String name : List.of("app.yaml", "tls.key", "sub")) {
        symlink("v/" + name, "..data/" + name);
      }
    }
  }

  @Test
  void aTypedLinkObeysTheRulesOfBothEnds() throws IOException {
    needLinks();
    needTypedApi("its target is a value");
    file("secret", "");
    file("b/hooks/f", "");
    symlink("alias", "secret");
    PathBoundary<Object> free = area.boundary();
    PathBoundary<Object> ruled =
        free.restrict(Policy.builder().deny("secret", "hidden", "a/hooks/**").build());
    free.join("hidden").createSymbolicLink(free.join("b"));
    assertAllRefused(
        Kind.DENIED,
        () -> ruled.join("link").createSymbolicLink(free.joinNoFollow("alias")),
        () -> ruled.join("link").createSymbolicLink(free.joinNoFollow("hidden")),
        () -> ruled.join("a").createSymbolicLink(ruled.join("b")));
  }
}
