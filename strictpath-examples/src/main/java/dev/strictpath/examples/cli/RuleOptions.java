package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The rules that other programs work under. */
final class RuleOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--read-only", description = "Let programs change nothing under the root.")
  boolean readOnly;

  @Option(
      names = "--deny",
      paramLabel = "GLOB",
      description = "Keep programs from the paths that match, such as '**/.env'.")
  List<String> denied = new ArrayList<>();

  @Option(
      names = "--allow",
      paramLabel = "GLOB",
      description = "Keep programs from all but the paths that match.")
  List<String> allowed = new ArrayList<>();

  @Option(
      names = "--quota",
      paramLabel = "MIB",
      description = "The most that the root may hold, with what it has now.")
  @Nullable Integer quota;

  @Option(
      names = "--allow-outside-links",
      description = "Store and show links as they are, even those that lead out of the mount.")
  boolean outsideLinks;

  PathBoundary<Jail> apply(PathBoundary<Jail> root) throws IOException {
    if (!readOnly && quota == null && denied.isEmpty() && allowed.isEmpty()) {
      return root;
    }
    if (quota != null && quota < 0) {
      throw new ParameterException(command.commandLine(), "--quota cannot be negative");
    }
    Policy.Builder policy = Policy.builder();
    try {
      denied.forEach(policy::deny);
      allowed.forEach(policy::allow);
      if (readOnly) {
        policy.readOnly();
      }
      if (quota != null) {
        policy.maxTotalSize((long) quota << 20);
      }
      return root.restrict(policy.build());
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
  }
}
