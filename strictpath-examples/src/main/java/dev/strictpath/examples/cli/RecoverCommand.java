package dev.strictpath.examples.cli;

import dev.strictpath.overlay.Overlay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Tidies up after a process that was killed with an overlay open. */
@Command(name = "recover", description = "Undo or finish an overlay's commit that was killed.")
final class RecoverCommand extends RootedCommand {
  @Parameters(
      paramLabel = "SCRATCH",
      description = "The overlay's strictpath-overlay-* directory, which is deleted at the end.")
  Path scratch;

  @Override
  boolean run(Roots roots, Terminal terminal) throws IOException {
    RootOption root = only(roots, "recover");
    if (Files.notExists(scratch)) {
      throw new IOException(scratch + ": no such directory");
    }
    Overlay.recover(root.jail(), scratch);
    terminal.print("recovered " + root.spelling());
    return true;
  }
}
