package dev.strictpath.internal.engine;

import java.nio.file.FileSystem;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The identity of one boundary, which its strict and virtual views share. It keeps the file systems
 * of its paths for as long as the boundary lives.
 */
public final class ScopeIdentity {
  private static final AtomicLong COUNT = new AtomicLong();

  private final long serial = COUNT.incrementAndGet();
  private final Map<Object, FileSystem> shared = new ConcurrentHashMap<>(2);

  /** What finds the root again, if it is resolved for each join. */
  final @Nullable MovingRoot moving;

  ScopeIdentity(@Nullable MovingRoot moving) {
    this.moving = moving;
  }

  /** Returns a number that no other boundary in this process has. */
  public long serial() {
    return serial;
  }

  /** Returns the file system of this {@code kind}, which {@code opener} makes on first use. */
  public FileSystem fileSystem(Object kind, Supplier<FileSystem> opener) {
    return shared.computeIfAbsent(kind, absent -> opener.get());
  }
}
