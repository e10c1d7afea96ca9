package dev.strictpath.testing.app;

import dev.strictpath.PathBoundary;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** Opens its first boundary with few descriptors to spare, and its second with plenty. */
public final class Starved {
  private Starved() {}

  public static void main(String[] args) throws IOException {
    Path root = Path.of(args[0]);
    Deque<InputStream> held = new ArrayDeque<>();
    try {
      while (true) {
        held.push(new FileInputStream(root.resolve("f").toFile()));
      }
    } catch (FileNotFoundException exhausted) {
      // That is all of them.
    }
    // One more each time, so that the shortage is met at every point that it can be.
    while (!held.isEmpty()) {
      try {
        System.out.println("starved: " + PathBoundary.of(root).enforcement());
        break;
      } catch (FileSystemException e) {
        System.out.println(e.getReason());
      }
      held.pop().close();
    }
    for (InputStream in : held) {
      in.close();
    }
    Report.main(args);
  }
}
