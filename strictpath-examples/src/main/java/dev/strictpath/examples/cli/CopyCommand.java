package dev.strictpath.examples.cli;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.StrictPath;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Copies a file or a tree. */
@Command(name = "copy", description = "Copy a file or a directory within the roots.")
final class CopyCommand extends RootedCommand {
  @Option(
      names = {"-f", "--force"},
      description = "Replace the target if it exists.")
  boolean force;

  @Option(
      names = {"-r", "--recursive"},
      description = "Copy a directory and all below it.")
  boolean recursive;

  @Mixin DryRunOptions dryRun = new DryRunOptions();

  @Parameters(index = "0", paramLabel = "FROM", description = "What to copy.")
  String from;

  @Parameters(
      index = "1",
      paramLabel = "TO",
      description = "Its new path, or a directory to put it in.")
  String to;

  private boolean allWell = true;

  @Override
  boolean run(Roots roots, Terminal terminal) throws IOException {
    if (dryRun.isWanted()) {
      terminal.print("would copy " + tryOut(roots, List.of(), terminal));
    } else {
      terminal.print("copied " + copy(roots));
    }
    return allWell;
  }

  /** Opens a draft of each root after those in {@code drafts}, and then copies in the drafts. */
  private String tryOut(Roots roots, List<RootOption> drafts, Terminal terminal)
      throws IOException {
    if (drafts.size() == roots.all.size()) {
      return copy(new Roots(drafts));
    }
    RootOption root = roots.all.get(drafts.size());
    try (DryRun trial = new DryRun(root.jail())) {
      List<RootOption> more = new ArrayList<>(drafts);
      more.add(new RootOption(trial.boundary(), root.spelling(), root.isDatabase()));
      String copied = tryOut(roots, more, terminal);
      trial.print(terminal, "", drafts.isEmpty() ? "" : root.spelling() + "/");
      allWell &= !dryRun.diff || trial.printDiff(terminal);
      return copied;
    }
  }

  /** Returns the two paths, for the report. */
  private String copy(Roots roots) throws IOException {
    StrictPath<Jail> source = roots.join(from);
    StrictPath<Jail> target = roots.join(to);
    boolean directory = source.readAttributes().isDirectory();
    if (directory && !recursive) {
      throw new IOException(from + " is a directory; add --recursive to copy it");
    }
    // The name as it was typed, since a link's is not that of its target. "dir/." has none.
    String name = from.replaceFirst("(?s)^(?:.*[/\\\\])?([^/\\\\]+)[/\\\\]*$", "$1");
    if ((target.isDirectory() || to.endsWith("/")) && !name.matches("\\.{0,2}|/+")) {
      target = target.joinName(source.isSymbolicLink() ? name : source.fileName());
    }
    target.createParentDirectories();
    try {
      CopyOption[] options = force ? new CopyOption[] {REPLACE_EXISTING} : new CopyOption[0];
      if (directory) {
        source.copyRecursivelyTo(target, options);
      } else {
        source.copyTo(target, options);
      }
    } catch (FileAlreadyExistsException e) {
      throw new IOException(e.getMessage() + (force ? "" : " (--force replaces it)"), e);
    }
    return roots.label(source) + " -> " + roots.label(target);
  }
}
