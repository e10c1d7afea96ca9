package dev.strictpath.examples.cli;

import static java.util.Objects.requireNonNull;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.SoftCanonicalizer;
import dev.strictpath.StrictPath;
import dev.strictpath.archive.Archives;
import dev.strictpath.archive.ExtractOptions;
import dev.strictpath.archive.ExtractProgress;
import dev.strictpath.archive.ExtractReport;
import dev.strictpath.roots.TempBoundary;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Extracts an untrusted archive. */
@Command(
    name = "extract",
    description = "Extract a zip, tar or 7z archive without leaving a directory.")
final class ExtractCommand implements Callable<Integer> {
  private static final int BAR = 20;

  @ParentCommand Main main;

  @Parameters(
      paramLabel = "ARCHIVE",
      description = "A zip, jar, 7z or tar; a tar may be in gzip, bzip2, xz, lzma or zstd.")
  Path archive;

  @Option(
      names = "--into",
      required = true,
      paramLabel = "DIR",
      description = "The destination; it is created if it is missing.")
  String into;

  @Option(names = "--overwrite", description = "Replace existing files.")
  boolean overwrite;

  @Option(
      names = "--skip-unsafe",
      description = "Leave out entries that lead outside, instead of failing.")
  boolean skipUnsafe;

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description = "The charset of names that are not marked as Unicode.")
  @Nullable Charset charset;

  @Mixin DryRunOptions dryRun = new DryRunOptions();

  @Override
  public Integer call() throws IOException {
    // The missing directories are left to the extraction, which removes them again if it fails.
    Path directory = SoftCanonicalizer.canonicalize(RootOption.expand(into, main.environment));
    Path existing = directory;
    while (!Files.isDirectory(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    String missing = existing.relativize(directory).toString();
    if (!dryRun.isWanted()) {
      return extract(open(existing).join(missing), null);
    }
    // A patch is for the destination. The top of the file system holds every scratch directory.
    if ((dryRun.diff || existing.getParent() == null)
        && !missing.isEmpty()
        && Files.notExists(existing.resolve(directory.getName(existing.getNameCount())))
        && Files.isWritable(existing)) {
      try (TempBoundary<Jail> empty = TempBoundary.create()) {
        return tryOut(empty.boundary().root().interopPath(), dryRun.diff ? "" : missing);
      }
    }
    return tryOut(existing, missing);
  }

  private int tryOut(Path existing, String missing) throws IOException {
    try (DryRun trial = new DryRun(open(existing))) {
      return extract(trial.boundary().join(missing), trial);
    }
  }

  private int extract(StrictPath<Jail> destination, @Nullable DryRun trial) throws IOException {
    Terminal terminal = main.terminal;
    ExtractReport report;
    try (Progress progress = new Progress(terminal)) {
      report =
          Archives.extract(
              archive, destination, options().withProgress(now -> progress.update(() -> bar(now))));
    } catch (NoSuchFileException e) {
      throw new IOException(archive + ": no such file", e);
    } catch (FileAlreadyExistsException e) {
      throw new IOException(e.getMessage() + (overwrite ? "" : " (--overwrite replaces files)"), e);
    } catch (PathRejectedException e) {
      terminal.warn(
          "refused: "
              + String.valueOf(e.getMessage()).replaceFirst("; to leave such entries out, .*$", "")
              + (e.kind() == Kind.QUOTA ? "" : " (--skip-unsafe leaves it out)"));
      return 1;
    }
    report
        .skipped()
        .forEach(entry -> terminal.warn("skipped: " + entry.entry() + ": " + entry.reason()));
    boolean allWell = report.skipped().isEmpty();
    if (trial != null) {
      trial.print(terminal, destination.relativePath(), "");
      allWell &= !dryRun.diff || trial.printDiff(terminal);
    }
    terminal.print(
        "%s %,d entries (%,d bytes), skipped %,d"
            .formatted(
                trial != null ? "would extract" : "extracted",
                report.extracted().size(),
                report.bytes(),
                report.skipped().size()));
    return allWell ? 0 : 1;
  }

  private static PathBoundary<Jail> open(Path directory) throws IOException {
    return PathBoundary.of(directory, BoundaryOptions.defaults().withNameRules(NameRules.NATIVE));
  }

  private ExtractOptions options() {
    ExtractOptions options =
        ExtractOptions.defaults()
            .withOverwrite(overwrite)
            .withUnsafeEntries(
                skipUnsafe
                    ? ExtractOptions.UnsafeEntries.SKIP
                    : ExtractOptions.UnsafeEntries.REFUSE);
    return charset == null ? options : options.withCharset(charset);
  }

  private static String bar(ExtractProgress now) {
    String counts = "%,d MiB  %s".formatted(now.bytes() >> 20, now.entry());
    if (now.fraction().isEmpty()) {
      return counts;
    }
    double done = now.fraction().getAsDouble();
    return ("[%-" + BAR + "s] %3.0f%%  %s")
        .formatted("#".repeat((int) (done * BAR)), done * 100, counts);
  }
}
