package dev.strictpath.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GlobTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          *.txt         | a.txt .txt        | d/a.txt a.txt2
          **/*.txt      | a.txt d/e/a.txt   | a.md
          a/**/b        | a/b a/x/y/b       | a/xb ab
          a**/b         | a/b ax/y/b        | ab
          src/**        | src/a src/a/b     | src srcs/a
          ./?.md        | a.md 😀.md        | ab.md /.md
          *.{jpg,p?g,}  | a.jpg a.png a.    | a.gif a.jpgpng
          x{a,b}        | xa xb             | x xab
          {**/a,b}      | a x/a b           | x/b
          [a-c-][!x]    | ay -y cc          | ax dy a/
          []a]          | ] a               | b
          \\*a,}        | *a,}              | ba,}
          """)
  void matches(String pattern, String yes, String no) throws IOException {
    Glob glob = Glob.compile(pattern);
    assertThat(yes.split(" ", -1)).allMatch(text -> glob.after(text).matches());
    assertThat(no.split(" ", -1)).noneMatch(text -> glob.after(text).matches());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[a", "[", "[z-a]", "a[/]b", "{a", "{a,{b}}", "a\\", "/a", "a/../b", "\0"})
  void malformedPatternsAreRefused(String pattern) {
    assertThatThrownBy(() -> Glob.compile(pattern)).isInstanceOf(Refusal.class);
  }

  @Test
  void knowsWhereNothingCanMatch() throws IOException {
    assertThat(Glob.compile("src/*/x").after("src/a/").isAlive()).isTrue();
    assertThat(Glob.compile("src/*/x").after("docs/").isAlive()).isFalse();
  }

  @Test
  void aPatternThatWouldBacktrackForeverFinishes() throws IOException {
    assertThat(Glob.compile("*a{a,a}".repeat(60) + "b").after("a".repeat(255)).matches()).isFalse();
  }
}
