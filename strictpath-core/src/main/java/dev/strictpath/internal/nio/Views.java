package dev.strictpath.internal.nio;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.nio.ViewFileSystem.Use;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.List;

/**
 * Makes the views. Their own classes are not public, so a cast of a path or a file system leads to
 * nothing that knows the host location.
 */
public final class Views {
  private Views() {}

  /** Opens a file system whose {@code /} is the root of {@code scope}. It need not be closed. */
  public static FileSystem fileSystem(Scope scope) {
    return new ViewFileSystem(scope, Use.AS_FILE_SYSTEM);
  }

  /** Returns the location of {@code operand}, with a text that names nothing on the host. */
  public static Path path(Operand operand) {
    return path(operand, Use.TO_PATH);
  }

  /** Returns the location of {@code operand}, with a text that starts at the root. */
  public static Path pathWithPlainText(Operand operand) {
    return path(operand, Use.AS_PATH);
  }

  private static Path path(Operand operand, Use use) {
    Scope scope = operand.scope();
    var shared =
        (ViewFileSystem)
            scope.id().fileSystem(List.of(scope.view(), use), () -> new ViewFileSystem(scope, use));
    return new ViewPath(shared, true, ViewFileSystem.namesOf(operand), null);
  }
}
