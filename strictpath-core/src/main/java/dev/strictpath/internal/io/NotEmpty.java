package dev.strictpath.internal.io;

import java.nio.file.DirectoryNotEmptyException;
import org.jspecify.annotations.Nullable;

/** The JDK's class has no constructor that takes a reason. */
public final class NotEmpty extends DirectoryNotEmptyException {
  private static final long serialVersionUID = 1;
  private final String reason;

  /** Says why {@code file} would have to be empty. */
  public NotEmpty(@Nullable String file, String reason) {
    super(file);
    this.reason = reason;
  }

  @Override
  public String getReason() {
    return reason;
  }
}
