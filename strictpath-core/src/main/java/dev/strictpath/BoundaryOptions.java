package dev.strictpath;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Settings for a {@link PathBoundary} or {@link VirtualRoot}. Immutable. */
public final class BoundaryOptions {
  private static final BoundaryOptions DEFAULTS =
      new BoundaryOptions(NameRules.STANDARD, Enforcement.RECHECK);

  private final NameRules nameRules;
  private final Enforcement minimumEnforcement;

  private BoundaryOptions(NameRules nameRules, Enforcement minimumEnforcement) {
    this.nameRules = requireNonNull(nameRules);
    this.minimumEnforcement = requireNonNull(minimumEnforcement);
  }

  /** Returns {@link NameRules#STANDARD} with whichever enforcement is the strongest that works. */
  public static BoundaryOptions defaults() {
    return DEFAULTS;
  }

  /** Returns these options with other rules for input text. */
  public BoundaryOptions withNameRules(NameRules rules) {
    return new BoundaryOptions(rules, minimumEnforcement);
  }

  /** Returns options under which creating a boundary fails rather than settle for a lower level. */
  public BoundaryOptions withMinimumEnforcement(Enforcement minimum) {
    return new BoundaryOptions(nameRules, minimum);
  }

  Scope open(Path directory, View view) throws IOException {
    return Scope.open(directory, view, nameRules, minimumEnforcement);
  }

  Scope create(Path directory, View view) throws IOException {
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    return open(directory, view);
  }
}
