package app;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.roots.TempBoundary;
import java.io.IOException;
import java.nio.file.Path;

final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    try (TempBoundary<Main> temp = TempBoundary.create()) {
      PathBoundary<Main> root = temp.boundary().restrict(Policy.builder().maxFileSize(9).build());
      root.toVirtual().join("../f").writeString("works");
      Path path = root.join("f").toPath();
      if (!Path.of(path.toUri()).equals(path)) {
        throw new IllegalStateException("the URI does not lead back to " + path);
      }
      System.out.println(root.enforcement() + " " + root.join("f").readString());
    }
  }
}
