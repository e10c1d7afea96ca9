package dev.strictpath.testing.app;

import dev.strictpath.PathBoundary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens a boundary while JNA has nowhere to unpack to, and another when it has. */
public final class Recovering {
  private Recovering() {}

  public static void main(String[] args) throws IOException {
    Path blocked = Files.createFile(Path.of(System.getProperty("jna.tmpdir")));
    System.out.println("at first " + PathBoundary.of(Path.of(args[0])).enforcement());
    Files.delete(blocked);
    Report.main(args);
  }
}
