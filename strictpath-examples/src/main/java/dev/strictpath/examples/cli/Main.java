package dev.strictpath.examples.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The entry point. Exits 0 if all went well, 1 if anything was refused or failed, 2 for wrong
 * usage. The command {@code run} exits as its program does.
 */
@Command(
    name = "strictpath",
    description = "Works on files without leaving a root directory.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      CheckCommand.class,
      StatsCommand.class,
      CopyCommand.class,
      ShellCommand.class,
      RunCommand.class,
      MountCommand.class,
      ExtractCommand.class,
      RecoverCommand.class,
      ConfigCommand.class,
      ServeCommand.class,
      SftpCommand.class
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  final Terminal terminal;
  final Map<String, String> environment;
  final Databases databases = new Databases();

  Main(Terminal terminal, Map<String, String> environment) {
    this.terminal = terminal;
    this.environment = environment;
  }

  /** Runs one command. */
  public static void main(String[] args) {
    System.exit(new Main(Terminal.system(), System.getenv()).run(args));
  }

  int run(String... args) {
    try (databases) {
      return execute(args);
    } catch (IOException e) {
      terminal.report(e);
      return 1;
    }
  }

  private int execute(String... args) {
    CommandLine line = new CommandLine(this);
    // What follows the program's name is the program's, even without "--".
    requireNonNull(line.getSubcommands().get("run")).setStopAtPositional(true);
    return line.setExpandAtFiles(false) // "@name" would read a file from anywhere
        .setOut(terminal.out())
        .setErr(terminal.err())
        .setParameterExceptionHandler(
            (e, given) -> {
              terminal.warn(
                  e.getMessage()
                      + " (see '"
                      + e.getCommandLine().getCommandSpec().qualifiedName()
                      + " --help')");
              return 2;
            })
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              terminal.report(e);
              return 1;
            })
        .execute(args);
  }
}
