package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;

/** The resolver's way through the merged tree. */
final class DraftCursor implements Cursor {
  private final Draft draft;
  private Path here;

  DraftCursor(Draft draft) {
    this.draft = draft;
    here = draft.anchor();
  }

  @Override
  public EntryKind start(Path directory) throws IOException {
    here = directory;
    return draft.reading(
        () -> {
          if (!directory.equals(draft.anchor())) {
            return draft.merged.kind(directory);
          }
          try (Cursor cursor = draft.base.tree().cursor()) {
            return cursor.start(directory); // the draft cannot replace it, but others can
          }
        });
  }

  @Override
  public Step step(Path name) throws IOException {
    Step step =
        draft.reading(
            () -> {
              Path stored = draft.layer().stored(here, name); // the spelling that policies must see
              return new Step(draft.merged.kind(here.resolve(stored)), stored);
            });
    if (step.kind() == EntryKind.DIRECTORY) {
      here = here.resolve(step.name());
    }
    return step;
  }

  @Override
  public void leave() {
    here = requireNonNull(here.getParent());
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return draft.reading(
        () -> {
          Path text = draft.merged.linkText(here.resolve(name));
          Layer.Found found = draft.layer().find(here.resolve(name));
          if (found.node() == null && found.lower() != null) {
            draft.observer.passes(found.lower(), text);
          }
          return text;
        });
  }

  @Override
  public void close() {}
}
