package dev.strictpath.examples.cli;

import java.io.IOException;
import java.util.concurrent.Callable;

/** A command that works under {@code --root}, and exits with 0 or 1. */
abstract class RootedCommand extends RootOptions implements Callable<Integer> {
  /** Returns whether everything went well. */
  abstract boolean run(Roots roots, Terminal terminal) throws IOException;

  @Override
  public Integer call() throws IOException {
    return run(roots(), main.terminal) ? 0 : 1;
  }
}
