package dev.strictpath.examples.cli;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All that the commands print and read. Every line is escaped, so a file's name or content cannot
 * drive the terminal.
 *
 * @param bytes the stream below {@code out}, if there is one, for a patch
 */
record Terminal(
    BufferedReader in,
    PrintWriter out,
    PrintWriter err,
    boolean interactive,
    @Nullable OutputStream bytes) {
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\u061c\\u200e\\u200f\\u2028-\\u202e\\u2066-\\u2069&&[^\\t]]");

  Terminal(BufferedReader in, PrintWriter out, PrintWriter err, boolean interactive) {
    this(in, out, err, interactive, null);
  }

  static Terminal system() {
    Charset charset = Charset.forName(System.getProperty("native.encoding", "UTF-8"));
    return new Terminal(
        new BufferedReader(new InputStreamReader(System.in, charset)),
        new PrintWriter(System.out, true, charset),
        new PrintWriter(System.err, true, charset),
        isTerminal(),
        System.out);
  }

  static String escape(String text) {
    return UNSAFE.matcher(text).replaceAll(c -> "\\\\u%04x".formatted((int) c.group().charAt(0)));
  }

  void print(String line) {
    out.println(escape(line));
  }

  void warn(String line) {
    err.println(escape(line));
  }

  /** Prints a failure as one line, with a hint where there is one. */
  void report(Exception failure) {
    Exception e =
        failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
    if (e instanceof PathRejectedException refusal) {
      warn("refused: " + refusal.getMessage() + " (" + hint(refusal.kind()) + ")");
    } else {
      warn("failed: " + (e == null || e.getMessage() == null ? e : e.getMessage()));
    }
  }

  private static String hint(Kind kind) {
    return switch (kind) {
      case ESCAPE -> "give a path inside the root, or choose another with --root";
      case INVALID_NAME -> "check its spelling";
      case TOO_LONG -> "use a shorter path";
      case LINK_LOOP -> "look for links that point at each other";
      case CHANGED -> "try again";
      case SPECIAL_FILE -> "name a regular file";
      case DENIED, READ_ONLY -> "choose another path";
      case QUOTA, RATE_LIMIT -> "a limit was reached";
    };
  }

  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    java.io.Console console = System.console();
    try {
      // JDK 22 to 24 have a console even when output is redirected.
      return console != null
          && (boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJdk) {
      return true;
    }
  }
}
