package dev.strictpath.process;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.ValidatedPath;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.GateRules;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A file or a directory that the program is given.
 *
 * @param path where it is on the host
 * @param writable whether the program may change it
 */
record Grant(Operand path, boolean writable) {
  /** What a command asks for. A root can move, so its path is taken at each start. */
  record Request(Supplier<ValidatedPath<?>> path, boolean writes) {}

  /** Returns a grant for each request, or throws if the program could break a rule of one. */
  static List<Grant> of(List<Request> requests) throws IOException {
    List<Grant> grants = new ArrayList<>();
    for (Request request : requests) {
      try {
        Operand path = onHost(request.path.get()).forManySteps();
        Admission admission = path.scope().admission();
        grants.add(new Grant(path, request.writes && !admission.isReadOnly(path.location())));
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    }
    for (Grant grant : grants) {
      // Landlock's rules add up, so one cannot take back below what another gives above.
      grant.requireExpressible(
          grant.equals(grants.get(0)),
          grants.stream().anyMatch(g -> g.writable && g.holds(grant.location())));
    }
    return grants;
  }

  /** Returns the operand of {@code path}, if its location is one that the kernel knows. */
  static Operand onHost(ValidatedPath<?> path) throws StartFailure {
    Operand operand = Door.operand(path);
    if (!operand.scope().admission().tree().namespace().equals(FileSystems.getDefault())) {
      throw new StartFailure(
          "the kernel cannot confine it to a draft, a store or another file system, since their"
              + " files are not the host's");
    }
    return operand;
  }

  private void requireExpressible(boolean isRoot, boolean written) throws StartFailure {
    String rule = GateRules.find(path.scope().admission(), location(), written);
    if (rule != null) {
      throw new StartFailure(
          (isRoot ? "its root" : "an added path")
              + " has "
              + rule
              + ", which Landlock cannot express");
    }
  }

  Path location() {
    return path.location();
  }

  boolean holds(Path other) {
    return other.startsWith(location());
  }

  /** Holds the file itself, so that a later change of its name gives the program no other. */
  Descriptor hold(Descriptors open, int flags) throws IOException {
    try {
      return open.hold(location(), flags);
    } catch (IOException e) {
      throw path.failed(writable ? Operation.WRITE : Operation.READ, e);
    }
  }
}
