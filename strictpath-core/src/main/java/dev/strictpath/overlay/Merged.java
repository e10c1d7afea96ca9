package dev.strictpath.overlay;

import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** Answers questions about the merged tree. The caller holds the draft's lock. */
record Merged(Draft draft) {
  EntryKind kind(Path location) throws IOException {
    Layer.Found found = draft.layer().find(location);
    if (found.node() != null) {
      return found.node().kind;
    }
    return found.lower() == null ? EntryKind.MISSING : draft.base.kind(found.lower());
  }

  /** As {@link #kind}, and nothing is below what is no directory. */
  EntryKind kindIfAny(Path location) throws IOException {
    try {
      return kind(location);
    } catch (NoSuchFileException | NotDirectoryException | Refusal e) {
      return EntryKind.MISSING;
    }
  }

  DraftAttributes attributes(Path location) throws IOException {
    Layer.Found found = draft.layer().find(location);
    Node node = found.node();
    if (node != null) {
      return attributes(node);
    }
    Path lower = existing(found.lower());
    BasicFileAttributes read = draft.base.attributes(lower);
    return DraftAttributes.of(
        draft.platform,
        EntryKind.of(read),
        read.size(),
        draft.layer().keyOf(lower, read),
        Details.of(read));
  }

  DraftAttributes attributes(Node node) throws IOException {
    Details details = inherited(node).copy();
    long size = node.linkText == null ? 0 : draft.platform.length(node.linkText);
    if (node.content != null) {
      BasicFileAttributes read = Attributes.read(node.content.site, false);
      details.modified = read.lastModifiedTime();
      size = read.size();
    } else if (node.origin != null && (node.kind != EntryKind.DIRECTORY || isStillInBase(node))) {
      BasicFileAttributes read = draft.base.attributes(node.origin);
      if (EntryKind.of(read) != node.kind) {
        throw Layer.replaced();
      }
      details = Details.of(read);
      size = read.size();
    }
    details.modified = Details.first(node.touched, details.modified);
    return DraftAttributes.of(draft.platform, node.kind, size, node.key, node.set.over(details));
  }

  /** Returns the names in {@code directory}, which can be read without the lock. */
  MergedNames names(Path directory) throws IOException {
    Layer.Found found = draft.layer().find(directory);
    Node node = found.node();
    if (node == null) {
      return new MergedNames(draft.base, existing(found.lower()), null);
    }
    NameByName.requireDirectory(node.kind);
    return new MergedNames(draft.base, node.origin, node);
  }

  boolean isEmpty(Path directory) throws IOException {
    try (MergedNames names = names(directory)) {
      return names.next() == null;
    }
  }

  Path linkText(Path location) throws IOException {
    Layer.Found found = draft.layer().find(location);
    Node node = found.node();
    if (node != null && node.kind != EntryKind.LINK) {
      throw new NotLinkException(null);
    }
    return node != null && node.linkText != null
        ? node.linkText
        : Links.read(draft.base.site(existing(found.lower())));
  }

  /** Returns where the content of a regular file is, in either layer. */
  Site content(Path location) throws IOException {
    Layer.Found found = draft.layer().find(location);
    Node node = found.node();
    if (node != null) {
      Open.requireRegularFile(node.kind);
    }
    return node != null && node.content != null
        ? node.content.site
        : draft.base.site(existing(found.lower()));
  }

  /** Fails as the system would, unless this process may use the entry in this way. */
  void require(AccessMode mode, Path location) throws IOException {
    Layer.Found found = draft.layer().find(location);
    Node node = found.node();
    if (node != null
        && (found.lower() == null || node.set.permissions != null || node.set.readOnly != null)) {
      draft.account.require(mode, node.kind, node.set.over(inherited(node)));
      return;
    }
    Site lower = draft.base.site(existing(found.lower()));
    try {
      Attributes.checkAccess(lower, mode);
    } catch (FileSystemException e) {
      // A read-only mount can have a draft, and so can a directory that has gone from the base.
      if (e instanceof AccessDeniedException
          || (e instanceof NoSuchFileException && node == null)) {
        throw e;
      }
    }
  }

  /** A rewritten file gets the access of the one that it is to replace. */
  private Details inherited(Node node) {
    Stamp then = node.content == null ? null : draft.layer().taken.get(node.origin);
    return then == null
        ? node.initial
        : Details.of(then.attributes).withoutTimes().over(node.initial);
  }

  /** A directory that has gone from the base keeps what the draft has put in it. */
  private boolean isStillInBase(Node directory) throws IOException {
    return directory.origin != null && draft.base.kind(directory.origin) == EntryKind.DIRECTORY;
  }

  private static Path existing(@Nullable Path lower) throws NoSuchFileException {
    if (lower == null) {
      throw new NoSuchFileException(null);
    }
    return lower;
  }
}
