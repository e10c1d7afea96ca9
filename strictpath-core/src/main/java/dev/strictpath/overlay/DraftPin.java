package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;

/** An entry of the draft, known by its location, and what it was a moment ago. */
record DraftPin(Draft draft, Path location, BasicFileAttributes attributes) implements Pin {
  @Override
  public EntryKind kind() {
    return EntryKind.of(attributes);
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    if (Open.writes(mode.options())) {
      if (mode.options().contains(READ)) {
        draft.observer.opens(location);
      }
      return draft.writing(() -> openOwn(mode));
    }
    draft.observer.opens(location);
    return draft.reading(
        () -> {
          if (draft.layer().find(location).node() != null) { // otherwise the base decides
            draft.merged.require(AccessMode.READ, location);
          }
          return Open.channel(draft.merged.content(location), mode);
        });
  }

  @Override
  public BasicFileAttributeView view() {
    return DraftView.of(draft, location);
  }

  /** Gives the file content of its own, if it shares that with the base or a snapshot. */
  private SeekableByteChannel openOwn(OpenMode mode) throws IOException {
    Open.requireRegularFile(draft.merged.kind(location));
    draft.merged.require(AccessMode.WRITE, location);
    Layer layer = draft.layer();
    Node node = layer.take(location);
    if (!draft.account.privileged) {
      layer.set(requireNonNull(location.getParent()), same -> {}); // a commit may have to unlock it
    }
    boolean copies = !mode.options().contains(TRUNCATE_EXISTING);
    Scratch.Blob blob;
    if (layer.owns(node)) {
      blob = requireNonNull(node.content);
      draft.scratch.setTime(blob, node.set.modified);
    } else if (copies) {
      FileTime modified = draft.merged.attributes(node).lastModifiedTime();
      blob = draft.scratch.create(draft.merged.content(location), modified);
    } else {
      blob = draft.scratch.create(null, null);
    }
    try (Undo undo = new Undo(blob.site.name(), () -> draft.scratch.release(blob))) {
      SeekableByteChannel channel = Open.channel(blob.site, inScratch(mode));
      undo.cancel();
      if (copies && node.content == null) {
        draft.observer.copied(requireNonNull(node.origin), blob.checksum);
      }
      layer.edit(
          node,
          edited -> {
            edited.content = blob;
            edited.set.modified = null;
          });
      draft.opened(channel, node, location);
      return channel;
    }
  }

  /** Returns {@code mode} without the name that it replaces, which means nothing there. */
  static OpenMode inScratch(OpenMode mode) {
    return new OpenMode(
        mode.options(), mode.fileChannel(), mode.size(), null, mode.lasting(), mode.report());
  }
}
