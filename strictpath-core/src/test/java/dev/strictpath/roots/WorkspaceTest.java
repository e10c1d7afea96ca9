package dev.strictpath.roots;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkspaceTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a/b/c/pom.xml a/pom.xml a/.git/HEAD pom.xml |                  | a     | BUILD
      a/b/settings.gradle.kts a/.git/HEAD         |                  | a/b   | BUILD
      a/b/c/build.gradle a/pom.xml                |                  | a     | BUILD
      a/b/.git a/pom.xml a/.git/HEAD              |                  | a/b   | REPOSITORY
      pom.xml .git/HEAD                           |                  | a/b/c | CURRENT_DIRECTORY
      a/pom.xml x/f                               | WORKSPACE_PATH=/h/me/x | x | ENVIRONMENT
      """)
  void theRulesInOrder(String files, String variables, String root, Workspace.Rule rule)
      throws IOException {
    Environment host = Machines.of("Linux", variables);
    for (String file : files.split(" ", -1)) {
      put(host.path("/h/me/" + file), "gitdir: elsewhere");
    }
    Workspace workspace =
        Workspace.discover(Files.createDirectories(host.path("/h/me/a/b/c")), host);
    assertThat(workspace.root()).hasToString("/h/me/" + root);
    assertThat(workspace.rule()).isEqualTo(rule);
  }

  @ParameterizedTest
  @CsvSource({"'',is empty", "/no/such,not an existing directory"})
  void aBadVariableIsAnError(String value, String reason) throws IOException {
    Environment host = Machines.of("Linux", "WORKSPACE_PATH=" + value);
    assertThatThrownBy(() -> Workspace.discover(host.directory(), host))
        .hasMessageContainingAll("WORKSPACE_PATH", reason);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aBuildFileInASharedDirectoryIsIgnored(@TempDir Path temp) throws IOException {
    shell(temp, "mkdir -p shared/mine; chmod 1777 shared; : > shared/pom.xml");
    assertThat(Workspace.discover(temp.resolve("shared/mine"), Machines.real(temp, "")).rule())
        .isEqualTo(Workspace.Rule.CURRENT_DIRECTORY);
  }

  @Test
  void areasAreCreatedOnFirstUseAndStayInside() throws IOException {
    Environment host = Machines.of("Linux", "");
    Workspace workspace = Workspace.discover(host.directory(), host);
    assertThat(host.directory()).isEmptyDirectory();
    assertThat(List.of(workspace.config(), workspace.data(), workspace.docs()))
        .hasToString("[/work/config, /work/data, /work/docs]");
    link(host.path("/work/logs"), "/h/me");
    assertRefused(Kind.ESCAPE, workspace::logs);
  }
}
