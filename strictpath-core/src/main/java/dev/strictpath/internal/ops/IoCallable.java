package dev.strictpath.internal.ops;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Work that does IO. */
public interface IoCallable<T extends @Nullable Object> {
  /** Does the work. */
  T call() throws IOException;
}
