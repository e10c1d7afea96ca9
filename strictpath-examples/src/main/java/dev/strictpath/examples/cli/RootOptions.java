package dev.strictpath.examples.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What every command that takes {@code --root} has. */
abstract class RootOptions {
  @ParentCommand Main main;
  @Spec CommandSpec spec;

  @Option(
      names = "--root",
      paramLabel = "DIR",
      description =
          "The directory to stay in, or a SQLite file that holds a tree; ~ and variables are expanded. Repeat it to allow several: relative paths start in the first. Default: $WORKSPACE_DIR, then the current directory.")
  List<String> rootTexts = new ArrayList<>();

  Roots roots() throws IOException {
    List<RootOption> roots = new ArrayList<>();
    for (String text :
        rootTexts.isEmpty()
            ? List.of(main.environment.getOrDefault("WORKSPACE_DIR", "."))
            : rootTexts) {
      roots.add(RootOption.open(text, main));
    }
    for (int i = 0; i < roots.size(); i++) {
      roots.set(i, roots.get(i).without(roots));
    }
    return new Roots(roots);
  }

  /** Returns the one root, for {@code what} cannot use several. */
  RootOption only(Roots roots, String what) {
    if (roots.all.size() > 1) {
      throw new ParameterException(spec.commandLine(), what + " takes only one --root");
    }
    return roots.all.get(0);
  }
}
