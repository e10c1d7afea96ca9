package dev.strictpath.examples.bench;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Warmup;

/** Fills one directory up to its {@code maxDirectoryEntries}. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 1)
public class Filling extends Fixture {
  @Override
  void fill() {}

  @Benchmark
  public void fill40000() throws IOException {
    fillWith(40_000);
  }

  @Benchmark
  public void tenTimes4000() throws IOException {
    for (int i = 0; i < 10; i++) {
      fillWith(4000);
    }
  }

  private void fillWith(int files) throws IOException {
    PathBoundary<Object> directory =
        kernel
            .root()
            .createTempDirectory("d")
            .asBoundary()
            .restrict(Policy.builder().maxDirectoryEntries(files).build());
    for (int i = 0; i < files; i++) {
      directory.join("f" + i).createFile();
    }
  }
}
