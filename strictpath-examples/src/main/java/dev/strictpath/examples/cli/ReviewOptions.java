package dev.strictpath.examples.cli;

import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that have other programs work in a draft, and what then becomes of it. */
final class ReviewOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--dry-run", description = "Work in a draft, and then print what would change.")
  boolean dryRun;

  @Option(names = "--review", description = "As --dry-run, and then ask whether to commit.")
  boolean review;

  @Option(
      names = "--diff",
      description = "With --dry-run or --review, also print a patch for git apply.")
  boolean diff;

  boolean needDraft() {
    if (diff && !dryRun && !review) {
      throw new ParameterException(command.commandLine(), "--diff needs --dry-run or --review");
    }
    return dryRun || review;
  }

  /** Shows the draft, and commits it if the user says so. Returns whether all went well. */
  boolean finish(DryRun trial, Terminal terminal) {
    try {
      int changes = trial.print(terminal, "", "");
      boolean exact = !diff || trial.printDiff(terminal);
      if (changes == 0) {
        terminal.warn("no changes");
      } else if (review && isAgreed(terminal, changes)) {
        trial.commit();
        terminal.warn("committed");
      } else if (review) {
        terminal.warn("discarded");
      }
      return exact;
    } catch (IOException e) {
      terminal.report(e);
      return false;
    }
  }

  private static boolean isAgreed(Terminal terminal, int changes) throws IOException {
    terminal.out().flush();
    terminal
        .err()
        .print("Commit " + changes + (changes == 1 ? " change" : " changes") + "? [y/N] ");
    terminal.err().flush();
    String answer = terminal.in().readLine();
    return answer != null && answer.strip().toLowerCase(Locale.ROOT).matches("y|yes");
  }
}
