package dev.strictpath.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.engine.Operand;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives extraction the engine's form of a validated path. */
public final class Bridge {
  private static volatile @Nullable Function<Object, Operand> instance;

  private Bridge() {}

  /** Called once, as the first validated path's class is loaded. */
  public static synchronized void install(Function<Object, Operand> bridge) {
    instance = requireNonNullElse(instance, bridge);
  }

  /** Returns the operand of a validated path. */
  public static Operand operand(Object path) {
    return requireNonNull(instance).apply(path);
  }
}
