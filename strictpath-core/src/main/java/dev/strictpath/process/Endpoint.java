package dev.strictpath.process;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.ValidatedPath;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.GateRules;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where one of a program's three streams leads.
 *
 * @param redirect where it leads, unless there is a file
 * @param file a file in a boundary
 */
record Endpoint(Redirect redirect, @Nullable ValidatedPath<?> file) {
  static final Endpoint PIPE = new Endpoint(Redirect.PIPE, null);
  static final Endpoint INHERIT = new Endpoint(Redirect.INHERIT, null);

  static Endpoint of(Redirect redirect, boolean output) {
    Redirect.Type type = redirect.type();
    if (output
        ? type == Redirect.Type.READ
        : type == Redirect.Type.WRITE || type == Redirect.Type.APPEND) {
      throw new IllegalArgumentException(
          "a redirect of the type " + type + " is not for " + (output ? "output" : "input"));
    }
    return new Endpoint(redirect, null);
  }

  static Endpoint of(ValidatedPath<?> file) {
    return new Endpoint(Redirect.DISCARD, requireNonNull(file));
  }

  boolean isPipe() {
    return redirect.type() == Redirect.Type.PIPE;
  }

  boolean isInherited() {
    return redirect.type() == Redirect.Type.INHERIT;
  }

  /** Opens the child's descriptor {@code stream}, unless it is a pipe. No file is emptied yet. */
  Descriptor open(int stream, Descriptors open, PrivateMounts mounts) throws IOException {
    if (file != null) {
      return open(file, stream > 0, open, mounts);
    } else if (isInherited()) {
      return open.copy(stream);
    }
    Path path = requireNonNull(redirect.file()).toPath();
    int append = redirect.type() == Redirect.Type.APPEND ? Linux.O_APPEND : 0;
    int flags = stream == 0 ? 0 : Linux.O_WRONLY | Linux.O_CREAT | append;
    return open.add(
        Native.check(open(path, flags), "opening " + Printable.escape(path.toString())));
  }

  boolean fixesPermissions() {
    Operand path = file == null ? null : Door.operand(file);
    return path != null && GateRules.fixPermissions(path.scope().admission(), path.location());
  }

  /** Tells whether an output replaces what its file held. */
  boolean replaces() {
    return redirect.type() == Redirect.Type.WRITE;
  }

  private static Descriptor open(
      ValidatedPath<?> file, boolean output, Descriptors open, PrivateMounts mounts)
      throws IOException {
    Grant given = Grant.of(new Grant.Request(() -> file, output));
    String rule = GateRules.findForOpenFile(given.admission(), given.location(), output);
    Grant grant = mounts.place(given, "its redirect " + given.path(), given.obstacle(rule));
    // The gate refuses what any other use of this path would meet, and makes a missing file.
    (output ? file.newOutputStream(CREATE, APPEND) : file.newInputStream()).close();
    Descriptor held = grant.hold(open, 0);
    try {
      if (!Files.isRegularFile(held.path())) {
        throw new Refusal(Kind.CHANGED, "it is no longer a regular file");
      }
      return open.add(open(held.path(), output ? Linux.O_WRONLY : 0));
    } catch (IOException e) {
      throw grant.path().failed(output ? Operation.WRITE : Operation.READ, e);
    }
  }

  private static int open(Path path, int flags) {
    return Syscall.OPENAT.call(
        Linux.AT_FDCWD, RawNames.bytes(path), flags | Linux.O_CLOEXEC | Linux.O_NOCTTY, 0666);
  }
}
