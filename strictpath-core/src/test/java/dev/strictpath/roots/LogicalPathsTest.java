package dev.strictpath.roots;

import static dev.strictpath.testing.Checks.link;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogicalPathsTest {
  @Test
  void translatesBothWaysWhileBothNameOneFile() throws IOException {
    Environment host = Machines.of("Linux", "PWD=/h/me/code/work");
    Path link = link(host.path("/h/me/code"), "/");
    LogicalPaths paths = LogicalPaths.detect(host);
    assertThat(paths.workingDirectory()).hasToString("/h/me/code/work");
    for (String rest : List.of("/work", "/work/new/f", "/beside")) {
      assertThat(paths.toLogical(host.path(rest))).hasToString("/h/me/code" + rest);
      assertThat(paths.toCanonical(host.path("/h/me/code" + rest))).hasToString(rest);
    }
    assertThat(paths.toLogical(host.path("relative"))).hasToString("relative");
    Files.delete(link);
    link(link, "/h");
    assertThat(paths.toLogical(host.path("/work/f"))).hasToString("/work/f");
    assertThat(paths.toCanonical(host.path("/h/me/code/work"))).hasToString("/h/me/code/work");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "PWD=/h/me", "PWD=/gone", "PWD=.", "PWD=/h/../work"})
  void aWrongPwdIsIgnored(String variables) throws IOException {
    Environment host = Machines.of("Linux", variables);
    assertThat(LogicalPaths.detect(host).workingDirectory()).hasToString("/work");
    assertThat(LogicalPaths.detect(host).toLogical(host.path("/work/f"))).hasToString("/work/f");
  }
}
