package dev.strictpath.examples.cli;

import dev.strictpath.overlay.Overlay;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
      } else if (review
          && isAgreed(terminal, "Commit " + changes + (changes == 1 ? " change" : " changes"))) {
        return commit(trial.overlay(), terminal) && exact;
      } else if (review) {
        terminal.warn("discarded");
      }
      return exact;
    } catch (IOException e) {
      terminal.report(e);
      return false;
    }
  }

  /** The draft is about to go, so what cannot be committed is saved. */
  private static boolean commit(Overlay<Jail> draft, Terminal terminal) throws IOException {
    try {
      List<String> conflicts = draft.conflicts();
      conflicts.forEach(path -> terminal.warn("changed meanwhile: " + path));
      if (!conflicts.isEmpty()
          && isAgreed(terminal, "Keep what the root has there, and commit the rest")) {
        save(draft, terminal);
        for (String path : conflicts) {
          draft.revert(path);
        }
      }
      draft.commit();
      terminal.warn("committed");
      return true;
    } catch (IOException e) {
      terminal.report(e);
      save(draft, terminal);
      return false;
    }
  }

  private static void save(Overlay<Jail> draft, Terminal terminal) throws IOException {
    Path patch = Files.createTempFile("strictpath-", ".patch");
    try (OutputStream out = Files.newOutputStream(patch)) {
      draft.writeDiff(out);
    }
    terminal.warn("the changes to text files are saved in " + patch);
  }

  private static boolean isAgreed(Terminal terminal, String question) throws IOException {
    terminal.out().flush();
    terminal.err().print(question + "? [y/N] ");
    terminal.err().flush();
    String answer = terminal.in().readLine();
    return answer != null && answer.strip().toLowerCase(Locale.ROOT).matches("y|yes");
  }
}
