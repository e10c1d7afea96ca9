package dev.strictpath.examples.cli;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of a command that can be tried out. */
final class DryRunOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--dry-run", description = "Print what would change, and change nothing.")
  boolean dryRun;

  @Option(names = "--diff", description = "With --dry-run, also print a patch for git apply.")
  boolean diff;

  boolean isWanted() {
    if (diff && !dryRun) {
      throw new ParameterException(command.commandLine(), "--diff needs --dry-run");
    }
    return dryRun;
  }
}
