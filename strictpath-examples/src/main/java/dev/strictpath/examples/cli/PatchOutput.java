package dev.strictpath.examples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Prints a patch. A file gets it exactly, and a terminal gets it escaped. A pipe may lead to Git or
 * to a terminal, so it gets every line exactly that cannot drive one.
 */
final class PatchOutput extends OutputStream {
  private final Terminal terminal;
  private final boolean toFile;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private boolean exact = true;

  PatchOutput(Terminal terminal) {
    this.terminal = terminal;
    toFile = terminal.bytes() != null && Files.isRegularFile(Path.of("/dev/stdout"));
  }

  @Override
  public void write(int b) throws IOException {
    if (b != '\n') {
      line.write(b);
      return;
    }
    OutputStream bytes = terminal.bytes();
    String text = line.toString(UTF_8);
    String inner = text.replace("\f", "").replaceFirst("\r\\z", "");
    boolean harmless = toFile || Terminal.escape(inner).equals(inner);
    if (bytes != null && harmless && !terminal.interactive()) {
      line.write(b);
      line.writeTo(bytes);
    } else {
      exact &= harmless || terminal.interactive();
      terminal.print(text);
    }
    line.reset();
  }

  /** Returns whether the patch can be applied as it was printed, and warns if it cannot. */
  boolean finish() {
    if (!exact) {
      terminal.warn(
          "the patch has control characters, which were escaped; to apply it, redirect it to a file");
    }
    return exact;
  }
}
