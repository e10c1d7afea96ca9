package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.process.ConfinedCommand;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description =
        "Runs a program that the kernel keeps inside the root, on Linux. Exits as the program does, or with 125 if it cannot be started.")
final class RunCommand extends RootOptions implements Callable<Integer> {
  /** As {@code env} and {@code timeout} do, since programs use 1 themselves. */
  private static final int NOT_STARTED = 125;

  @Mixin RuleOptions rules = new RuleOptions();

  @Mixin ReviewOptions review = new ReviewOptions();

  @Option(names = "--allow-network", description = "Let the program use the network.")
  boolean allowNetwork;

  @Option(
      names = "--read",
      paramLabel = "DIR",
      description = "Let the program read this directory too, such as the one it is installed in.")
  List<String> readable = new ArrayList<>();

  @Option(
      names = "--env",
      paramLabel = "NAME[=VALUE]",
      description =
          "Set a variable, or pass yours on. TERM, TZ and those of the locale are always passed on.")
  List<String> variables = new ArrayList<>();

  @Parameters(
      paramLabel = "COMMAND",
      arity = "1..*",
      description = "The program and its arguments.")
  List<String> words = new ArrayList<>();

  @Override
  public Integer call() {
    try {
      return run(roots());
    } catch (IOException e) {
      main.terminal.report(e);
      return NOT_STARTED;
    }
  }

  private int run(Roots roots) throws IOException {
    boolean drafts = review.needDraft();
    RootOption first = drafts ? only(roots, "a draft") : roots.all.get(0);
    PathBoundary<Jail> root = rules.apply(first.jail());
    Signals signals;
    int status;
    try (DryRun trial = drafts ? new DryRun(root) : null) {
      ConfinedCommand command;
      try {
        command = command(trial != null ? trial.boundary() : root, roots);
      } catch (IllegalArgumentException e) {
        throw new ParameterException(spec.commandLine(), e.getMessage(), e);
      }
      Process process;
      signals = new Signals(main.terminal);
      try (signals) {
        process = command.inheritIO().start();
        signals.passTo(process);
        status = process.onExit().join().exitValue();
      }
      if (trial != null) {
        process.destroyForcibly(); // what is left of it could take the answer, or fake the list
        status = review.finish(trial, main.terminal) || status != 0 ? status : 1;
      }
    }
    main.databases.close();
    signals.followInterrupt(status);
    return status;
  }

  private ConfinedCommand command(PathBoundary<Jail> first, Roots roots) throws IOException {
    words.forEach(RunCommand::requireDecoded);
    ConfinedCommand command =
        ConfinedCommand.in(first, words.get(0)).args(words.subList(1, words.size()));
    for (RootOption root : roots.all.subList(1, roots.all.size())) {
      command = command.alsoWriting(rules.apply(root.jail()));
    }
    for (String directory : readable) {
      command = command.alsoReading(RootOption.open(directory, main).jail());
    }
    for (Map.Entry<String, String> variable : main.environment.entrySet()) {
      if (variable.getKey().matches("TERM|COLORTERM|TZ|LANG|LANGUAGE|LC_[A-Z]+")) {
        command = command.environment(variable.getKey(), variable.getValue());
      }
    }
    for (String variable : variables) {
      String[] parts = variable.split("=", 2);
      String value = parts.length == 2 ? parts[1] : main.environment.get(variable);
      if (value != null) {
        requireDecoded(value);
        command = command.environment(parts[0], value);
      }
    }
    command = rules.outsideLinks ? command.allowOutsideLinks() : command;
    return allowNetwork ? command.allowNetwork() : command;
  }

  /** The JVM has already replaced such bytes, and the program would act on another name. */
  private static void requireDecoded(String text) {
    if (text.indexOf(0xFFFD) >= 0) {
      throw new IllegalArgumentException(
          "an argument or variable is not text in this locale; set LC_ALL=C.UTF-8");
    }
  }
}
