package dev.strictpath.internal.policy;

import dev.strictpath.internal.ops.Selection;
import java.nio.file.Path;
import java.util.function.Predicate;

/** Neither reports nor enters what a policy hides. */
record FilteredSelection(Selection wanted, Filter filter, Predicate<Path> isVolume)
    implements Selection {
  @Override
  public Selection child(Path directory, Path name) {
    return new FilteredSelection(
        wanted.child(directory, name),
        filter.child(name, () -> isVolume.test(directory)),
        isVolume);
  }

  @Override
  public boolean reported() {
    return wanted.reported() && !filter.access().hides();
  }

  @Override
  public boolean entered() {
    return wanted.entered() && !filter.access().hides();
  }

  @Override
  public boolean needsDirectory() {
    return filter.access() == Filter.Access.PASSAGE;
  }
}
