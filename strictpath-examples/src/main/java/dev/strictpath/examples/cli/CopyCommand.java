package dev.strictpath.examples.cli;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Copies one file. */
@Command(name = "copy", description = "Copy a file within the root.")
final class CopyCommand extends RootedCommand {
  @Option(
      names = {"-f", "--force"},
      description = "Replace the target if it exists.")
  boolean force;

  @Option(names = "--dry-run", description = "Print what would change, and change nothing.")
  boolean dryRun;

  @Parameters(index = "0", paramLabel = "FROM", description = "The file to copy.")
  String from;

  @Parameters(
      index = "1",
      paramLabel = "TO",
      description = "Its new path, or a directory to put it in.")
  String to;

  @Override
  boolean run(RootOption root, Terminal terminal) throws IOException {
    if (!dryRun) {
      terminal.print("copied " + copy(root.jail()));
      return true;
    }
    try (DryRun trial = new DryRun(root.jail())) {
      String copied = copy(trial.boundary());
      trial.print(terminal, "");
      terminal.print("would copy " + copied);
      return true;
    }
  }

  /** Returns the two paths, for the report. */
  private String copy(PathBoundary<Jail> jail) throws IOException {
    StrictPath<Jail> source = jail.join(from);
    StrictPath<Jail> target = jail.join(to);
    if (source.readAttributes().isDirectory()) {
      throw new IOException(from + " is a directory; copy takes a file");
    }
    if (target.isDirectory() || to.endsWith("/")) {
      target = target.joinName(jail.joinNoFollow(from).fileName());
    }
    target.createParentDirectories();
    try {
      source.copyTo(target, force ? new CopyOption[] {REPLACE_EXISTING} : new CopyOption[0]);
    } catch (FileAlreadyExistsException e) {
      throw new IOException(e.getMessage() + " (--force replaces it)", e);
    }
    return source.relativePath() + " -> " + target.relativePath();
  }
}
