package dev.strictpath.internal.io;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.roots.TempBoundary;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only the JDK's own Windows provider shows. {@link WindowsTest} has the simulated rest. */
@EnabledOnOs(OS.WINDOWS)
class RealWindowsTest {
  @TempDir Path root;
  PathBoundary<Object> boundary;

  @BeforeEach
  void open() throws IOException {
    boundary = PathBoundary.of(root);
  }

  private static Path readOnly(Path file) throws IOException {
    return Files.setAttribute(put(file, "content"), "dos:readonly", true);
  }

  @Test
  void readOnlyFilesGoWithTheirTree() throws IOException {
    readOnly(root.resolve("checkout/.git/objects/a"));
    assertThatThrownBy(() -> boundary.join("checkout/.git/objects/a").delete())
        .isInstanceOf(AccessDeniedException.class); // as with Files
    boundary.join("checkout").deleteRecursively();
    assertThat(root).isEmptyDirectory();

    Path scratch;
    try (TempBoundary<Object> temporary = TempBoundary.create("job-")) {
      scratch = temporary.boundary().root().interopPath();
      readOnly(scratch.resolve("d/f"));
    }
    assertThat(scratch).doesNotExist();
  }

  @Test
  void aCopyAndAMoveBetweenQuotasKeepTheReadOnlyFlag() throws IOException {
    readOnly(root.resolve("a"));
    boundary.join("a").copyTo(boundary.join("b"), COPY_ATTRIBUTES);
    boundary.join("a").moveTo(boundary.restrict(Policy.builder().maxEntries(9).build()).join("c"));
    assertThat(snapshot(root)).containsOnlyKeys("b", "c");
    for (String name : List.of("b", "c")) {
      assertThat(Files.getAttribute(root.resolve(name), "dos:readonly")).isEqualTo(true);
    }
  }

  @Test
  void aCopyOntoAHardLinkOfItselfChangesNothing() throws IOException {
    Path file = put(root.resolve("a"), "content");
    Path twin = Files.createLink(root.resolve("b"), file);
    boundary.join("a").copyTo(boundary.join("b"));
    boundary.join("a").copyTo(boundary.join("b"), REPLACE_EXISTING);
    assertThat(Files.isSameFile(file, twin)).isTrue();
    assertThat(Files.isSameFile(boundary.join("a").toPath(), boundary.join("b").toPath())).isTrue();
  }

  @Test
  void aShortNameThatWasJoinedEarlyGetsPastNoDeny() throws IOException {
    Path secret = put(root.resolve("secret-plans.txt"), "secret");
    String alias = shortName(secret);
    Files.delete(secret);
    PathBoundary<Object> limited = boundary.restrict(Policy.builder().deny("secret-*").build());
    StrictPath<Object> early = limited.join(alias);
    put(secret, "secret");

    assertThat(root.resolve(alias)).hasContent("secret");
    assertRefused(Kind.DENIED, () -> limited.join(alias));
    assertRefused(Kind.CHANGED, early::readString);
    assertRefused(Kind.CHANGED, () -> early.writeString("x"));
    assertRefused(Kind.CHANGED, early::delete);
    assertThat(secret).hasContent("secret");
  }

  private static String shortName(Path file) throws IOException {
    String listing =
        Child.run(new ProcessBuilder("cmd", "/c", "dir", "/x", file.toString())).output();
    Matcher alias = Pattern.compile("\\S+~\\S+\\.TXT").matcher(listing);
    assumeTrue(alias.find(), "this volume has no short names");
    return alias.group();
  }
}
