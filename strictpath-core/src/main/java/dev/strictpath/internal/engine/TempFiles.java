package dev.strictpath.internal.engine;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.ops.Create;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.resolve.Place;
import java.io.IOException;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Creates entries under names that nobody can guess, for their owner alone. */
public final class TempFiles {
  private static final SecureRandom RANDOM = new SecureRandom();

  private TempFiles() {}

  /** Creates an empty file in {@code directory}. A null suffix is {@code .tmp}. */
  public static Place createFile(
      Operand directory, @Nullable String prefix, @Nullable String suffix) throws IOException {
    Operand file = fresh(directory, prefix, requireNonNullElse(suffix, ".tmp"));
    FileAttribute<?>[] mode = Permissions.atCreation(permissions(file, "rw-------"));
    new Call(Operation.WRITE, file)
        .run(
            call ->
                Open.channel(call.creatable(), OpenMode.of(Set.of(WRITE, CREATE_NEW), 0), mode)
                    .close());
    return file.place();
  }

  /** Creates a directory in {@code directory}. */
  public static Place createDirectory(Operand directory, @Nullable String prefix)
      throws IOException {
    Operand created = fresh(directory, prefix, "");
    new Call(Operation.CREATE_DIRECTORY, created)
        .run(call -> Create.directory(call.creatable(), permissions(created, "rwx------")));
    return created.place();
  }

  /**
   * With 64 random bits a name is never taken in practice, and creating it would fail if it were.
   */
  private static Operand fresh(Operand directory, @Nullable String prefix, String suffix)
      throws IOException {
    return directory.join(
        requireNonNullElse(prefix, "") + Long.toUnsignedString(RANDOM.nextLong()) + suffix,
        Scope.Join.ONE_NAME);
  }

  private static @Nullable Set<PosixFilePermission> permissions(Operand entry, String text) {
    return entry.scope().root().platform().hasPermissions()
        ? PosixFilePermissions.fromString(text)
        : null;
  }
}
