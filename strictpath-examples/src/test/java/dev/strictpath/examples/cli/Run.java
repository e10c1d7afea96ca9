package dev.strictpath.examples.cli;

import java.io.BufferedReader;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One run of the command line, and what it printed. */
record Run(int status, String out, String err) {
  static Run of(Map<String, String> environment, String input, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal =
        new Terminal(
            new BufferedReader(new StringReader(input)),
            new PrintWriter(out),
            new PrintWriter(err),
            false);
    int status = new Main(terminal, environment).run(args);
    return new Run(status, lines(out), lines(err));
  }

  private static String lines(StringWriter printed) {
    return printed.toString().replace(System.lineSeparator(), "\n");
  }

  /** Prepares the command line in a JVM of its own, with both streams as one. */
  static ProcessBuilder process(String... args) {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }
}
