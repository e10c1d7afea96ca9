package dev.strictpath.examples.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.archive.Archives;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Extracts a zip of 10,000 files of 1 KiB in 100 directories. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@Measurement(iterations = 3)
public class Extracting extends Fixture {
  Path zip;
  Path out;

  @Override
  void fill() throws IOException {
    zip = root.resolve("a.zip");
    out = root.resolve("out");
    try (ZipArchiveOutputStream archive = new ZipArchiveOutputStream(zip)) {
      for (int i = 0; i < 10_000; i++) {
        ZipArchiveEntry entry = new ZipArchiveEntry("dir" + i / 100 + "/file" + i);
        entry.setUnixMode(0100644);
        archive.putArchiveEntry(entry);
        archive.write("%8d".formatted(i).repeat(128).getBytes(UTF_8));
        archive.closeArchiveEntry();
      }
    }
  }

  /** Moved aside, not deleted: ext4 is slow to reuse inodes that it has just freed. */
  @TearDown(Level.Iteration)
  public void clear() throws IOException {
    Files.move(out, root.resolve("done" + System.nanoTime()));
  }

  @Benchmark
  public Object extract() throws IOException {
    return Archives.extract(zip, kernel.join("out"));
  }

  @Benchmark
  public Object extractPlainly() throws IOException {
    Declining.name = "create";
    return Archives.extract(zip, Declining.under(kernel).join("out"));
  }

  /** The usual loop, which like the extraction also restores times. */
  @Benchmark
  public void uncheckedExtract() throws IOException {
    loop(true);
  }

  @Benchmark
  public void uncheckedContentOnly() throws IOException {
    loop(false);
  }

  private void loop(boolean times) throws IOException {
    try (ZipFile archive = ZipFile.builder().setPath(zip).get()) {
      for (ZipArchiveEntry entry : Collections.list(archive.getEntries())) {
        Path file = out.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        try (InputStream in = archive.getInputStream(entry)) {
          Files.copy(in, file);
        }
        if (times) {
          Files.setLastModifiedTime(file, entry.getLastModifiedTime());
        }
      }
    }
  }
}
