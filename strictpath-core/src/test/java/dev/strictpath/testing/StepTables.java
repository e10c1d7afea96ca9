package dev.strictpath.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.testing.app.Steps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs tables of {@link Steps} in a JVM of their own. */
@EnabledOnOs(OS.LINUX)
@ParameterizedClass
@MethodSource("dev.strictpath.testing.Host#levelsIfThorough")
public abstract class StepTables {
  @org.junit.jupiter.params.Parameter public Host level;
  @TempDir public Path root;

  /** Each row is a step and part of what it must print. */
  public void check(List<String> launcher, String table) throws IOException {
    List<String[]> rows = table.lines().map(row -> row.split(" +\\| ", 2)).toList();
    String output = Child.run(steps(launcher, rows.stream().map(row -> row[0]).toList())).output();
    assertThat(output).hasLineCount(rows.size()).doesNotContain(root.toString(), "/proc");
    List<String> lines = output.lines().toList();
    for (int i = 0; i < rows.size(); i++) {
      String expected = rows.get(i)[1];
      assertThat(lines.get(i))
          .as(rows.get(i)[0])
          .matches(
              line -> expected.contains(" ") ? line.contains(expected) : line.equals(expected),
              expected);
    }
  }

  public ProcessBuilder steps(List<String> launcher, List<String> steps) throws IOException {
    ProcessBuilder jvm = Child.main(Steps.class, root);
    jvm.command().add(1, "-Dstrictpath.enforcement=" + level.boundary(root).enforcement());
    jvm.command().add(1, "-Dorg.slf4j.simpleLogger.defaultLogLevel=error");
    jvm.command().addAll(0, launcher);
    jvm.command().addAll(steps);
    return jvm;
  }
}
