package dev.strictpath.roots;

import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShellExpansionTest {
  private static final String VARIABLES = "A=a;EMPTY=;TRICK=~/$A;OLDPWD=/old";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Linux    | ~                       | /h/me
      Linux    | ~me/x/~                 | /h/me/x/~
      Linux    | ~svc/x                  | /srv/svc/x
      Linux    | ~nobody                 | /home/nobody
      Mac OS X | ~nobody                 | /Users/nobody
      Windows  | ~nobody\\$A             | C:\\Users\\nobody\\a
      Linux    | ~+/x                    | /work/x
      Linux    | ~-                      | /old
      Linux    | ~../x                   | ~../x
      Linux    | $A/${A}b/$A.c           | a/ab/a.c
      Linux    | ${EMPTY:-d}/${NO:-}x    | d/x
      Linux    | ${NO:-${NOR:-~/$A}}/b   | /h/me/a/b
      Linux    | ${A:-$NO}               | a
      Linux    | $TRICK                  | ~/$A
      Linux    | $(id)/`id`/$$A/5$/}     | $(id)/`id`/$A/5$/}
      """)
  void expands(String system, String text, String expected) throws IOException {
    Environment host = Machines.of(system, system.equals("Windows") ? "A=a" : VARIABLES);
    if (system.equals("Linux")) {
      put(host.path("/etc/passwd"), "svc2:x:2:2::/srv/other:\nsvc:x:1:1::/srv/svc:/bin/sh\n");
    }
    assertThat(ShellExpansion.expand(text, host)).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      $NO/lib    | NO is unset
      $EMPTY/lib | EMPTY is unset or empty
      ${NO:-}    | the path is empty
      ${A:-x     | never closed
      ${A%x}     | expected ${NAME}
      ${}        | needs a variable's name
      """,
      quoteCharacter = '"')
  void refuses(String text, String reason) {
    assertThatThrownBy(() -> ShellExpansion.expand(text, Machines.of("Linux", VARIABLES)))
        .isInstanceOf(InvalidPathException.class)
        .hasMessageContaining(reason);
  }
}
