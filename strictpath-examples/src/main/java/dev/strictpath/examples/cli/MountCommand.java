package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.mount.Mount;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Shows a root, or a draft of it, as a directory. */
@Command(
    name = "mount",
    description =
        "Mounts the root under its rules, on Linux, until Ctrl-C or fusermount3 -u MOUNTPOINT.")
final class MountCommand extends RootedCommand {
  @Mixin RuleOptions rules = new RuleOptions();

  @Mixin ReviewOptions review = new ReviewOptions();

  @Parameters(paramLabel = "MOUNTPOINT", description = "An empty directory outside the root.")
  String mountPoint;

  @Override
  boolean run(Roots roots, Terminal terminal) throws IOException {
    boolean drafts = review.needDraft();
    PathBoundary<Jail> root = rules.apply(only(roots, "mount").jail());
    if (!drafts) {
      serve(root, terminal);
      return true;
    }
    try (DryRun trial = new DryRun(root)) {
      serve(trial.boundary(), terminal);
      return review.finish(trial, terminal);
    }
  }

  private void serve(PathBoundary<Jail> root, Terminal terminal) throws IOException {
    Path directory = RootOption.expand(mountPoint, main.environment);
    Mount.Links links = rules.outsideLinks ? Mount.Links.VERBATIM : Mount.Links.CONTAINED;
    try (Signals signals = new Signals(terminal);
        Mount mount = Mount.of(root, directory, links)) {
      signals.unmount(mount);
      terminal.warn("mounted on " + mount.mountPoint() + "; Ctrl-C unmounts");
      mount.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
