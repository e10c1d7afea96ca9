package dev.strictpath.internal.ops;

import java.nio.file.NotDirectoryException;
import org.jspecify.annotations.Nullable;

/** The JDK's class has no constructor that takes a reason. */
public final class NotDirectory extends NotDirectoryException {
  private static final long serialVersionUID = 1;
  private final String reason;

  /** Says why {@code file} would have to be a directory. */
  public NotDirectory(@Nullable String file, String reason) {
    super(file);
    this.reason = reason;
  }

  @Override
  public String getReason() {
    return reason;
  }
}
