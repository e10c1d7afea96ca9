package dev.strictpath.archive;

import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Packer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A boundary whose {@code out} is the destination, with a file beside it that must not change. */
abstract class Destination {
  @TempDir Path temp;
  Path out;
  PathBoundary<Object> boundary;

  @BeforeEach
  void open() throws IOException {
    out = temp.resolve("root/out");
    put(temp.resolve("root/beside/kept"), "kept");
    boundary = PathBoundary.of(temp.resolve("root"));
  }

  @AfterEach
  void nothingElseChanged() throws IOException {
    Map<String, String> rest = snapshot(temp.resolve("root"));
    rest.keySet().removeIf(name -> name.matches("(?s)out(/.*)?"));
    assertThat(rest).isEqualTo(Map.of("beside", "dir", "beside/kept", "kept"));
    if (!Checks.WINDOWS) {
      assertThat(Files.getAttribute(temp.resolve("root/beside/kept"), "unix:nlink")).isEqualTo(1);
    }
  }

  ExtractReport extract(byte[] archive, ExtractOptions options) throws IOException {
    return Archives.extract(
        new ByteArrayInputStream(archive), boundary.toVirtual().join("out"), options);
  }

  ExtractReport extract(String format, String entries) throws IOException {
    return extract(Packer.pack(format, entries), ExtractOptions.defaults());
  }
}
