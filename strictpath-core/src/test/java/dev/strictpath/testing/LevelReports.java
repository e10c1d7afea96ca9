package dev.strictpath.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.testing.app.Report;

/** Judges what {@link Report} printed in another JVM. */
public final class LevelReports {
  private LevelReports() {}

  public static final String DEBUG = "-Dorg.slf4j.simpleLogger.log.dev.strictpath=debug";

  public static final boolean USES_JNA = Runtime.version().feature() < 22;

  public static void assertKept(String output) {
    assertThat(output).isEqualTo("KERNEL works\nESCAPE\n");
  }

  /** {@link Report} opens two boundaries, and there must be one warning. */
  public static void assertDropped(String output, String... causeAndRemedy) {
    assertThat(output).contains("DIRECTORY_HANDLE works");
    assertThat(output.lines().filter(line -> line.contains("WARN dev.strictpath")))
        .singleElement()
        .asString()
        .contains(causeAndRemedy)
        .contains("-Dstrictpath.enforcement=directory_handle");
  }

  public static void assertKeptOnlyWithoutJna(String output, String... causeAndRemedy) {
    if (USES_JNA) {
      assertDropped(output, causeAndRemedy);
    } else {
      assertKept(output);
    }
  }
}
