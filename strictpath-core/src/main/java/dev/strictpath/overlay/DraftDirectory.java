package dev.strictpath.overlay;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.NotEmpty;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A directory of the draft, known by its location. Each step looks it up again and refuses a link
 * on the way. A step fails where the kernel's would, and then changes nothing.
 */
record DraftDirectory(Draft draft, Path location) implements Directory {
  @Override
  public EntryKind kind(Path name) throws IOException {
    return draft.reading(() -> draft.merged.kind(at(name)));
  }

  @Override
  public @Nullable Stat stat(Path name) throws IOException {
    return draft.reading(() -> Optional.ofNullable(draft.stats.at(at(name)))).orElse(null);
  }

  @Override
  public Pin pin(Path name) throws IOException {
    return new DraftPin(draft, at(name), draft.reading(() -> draft.merged.attributes(at(name))));
  }

  @Override
  public Directory openDirectory(Path name) throws IOException {
    return draft.reading(
        () ->
            draft.open(
                name.toString().equals(".") ? location : draft.layer().descend(location, name)));
  }

  @Override
  public DirectoryStream<Path> list() throws IOException {
    return draft.reading(() -> new DraftListing(draft, location));
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return draft.reading(() -> draft.merged.linkText(at(name)));
  }

  @Override
  public SeekableByteChannel createFile(Path name, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException {
    return draft.writing(
        () -> {
          Node directory = withRoomFor(name);
          Node node = newNode(EntryKind.FILE, attributes);
          Scratch.Blob blob = draft.scratch.create(null, null);
          try (Undo undo = new Undo(name, () -> draft.scratch.release(blob))) {
            SeekableByteChannel channel = Open.channel(blob.site, DraftPin.inScratch(mode));
            try (Undo close = new Undo(name, channel::close)) {
              draft.layer().link(directory, name, node);
              draft.layer().edit(node, edited -> edited.content = blob);
              close.cancel();
            }
            undo.cancel();
            draft.opened(channel, node, at(name));
            return channel;
          }
        });
  }

  @Override
  public void createDirectory(Path name, FileAttribute<?>... attributes) throws IOException {
    draft.update(
        () ->
            draft.layer().link(withRoomFor(name), name, newNode(EntryKind.DIRECTORY, attributes)));
  }

  @Override
  public void createSymbolicLink(Path name, Path target) throws IOException {
    if (draft.platform.isZip() || draft.platform.isStore()) {
      throw new UnsupportedOperationException("this file system has no links");
    }
    Node node = newNode(EntryKind.LINK);
    node.linkText = target;
    draft.update(() -> draft.layer().link(withRoomFor(name), name, node));
  }

  @Override
  public void createHardLink(Path name, Directory source, Path existing) throws IOException {
    if (draft.platform.isZip() || draft.platform.isRemote()) {
      throw new UnsupportedOperationException("this file system has no hard links");
    }
    draft.update(
        () -> {
          Node directory = withRoomFor(name);
          Node node = draft.layer().take(((DraftDirectory) source).at(existing));
          if (node.kind == EntryKind.DIRECTORY) {
            throw new IsDirectory();
          }
          draft.layer().link(directory, name, node);
        });
  }

  @Override
  public void delete(Path name) throws IOException {
    draft.update(
        () -> {
          Path entry = at(name);
          Node directory = draft.layer().find(location).node();
          EntryKind kind = existing(entry);
          requireWritable();
          if (kind == EntryKind.DIRECTORY && !draft.merged.isEmpty(entry)) {
            throw new DirectoryNotEmptyException(null);
          }
          if (kind != EntryKind.DIRECTORY && draft.platform.hasFlags()) {
            draft.merged.require(AccessMode.WRITE, entry);
          }
          draft.layer().take(entry);
          draft.layer().unlink(directory != null ? directory : draft.layer().hold(location), name);
          draft.layer().prune(location);
        });
  }

  @Override
  public void rename(Path name, Directory target, Path newName) throws IOException {
    draft.update(() -> renameTo(name, (DraftDirectory) target, newName));
  }

  @Override
  public void renameToFree(Path name, Path newName) throws IOException {
    draft.update(
        () -> {
          withRoomFor(newName);
          renameTo(name, this, newName);
        });
  }

  private void renameTo(Path name, DraftDirectory to, Path newName) throws IOException {
    EntryKind kind = existing(at(name));
    boolean respelled = stored(name).equals(to.stored(newName));
    EntryKind old = respelled ? EntryKind.MISSING : draft.merged.kind(to.at(newName));
    if (!respelled && to.at(newName).startsWith(at(name))) {
      throw new FileSystemException(null, null, "a directory cannot be moved into itself");
    }
    if (!respelled && at(name).startsWith(to.at(newName))) {
      throw new FileSystemException(null, null, "directory not empty");
    }
    Node from = writable();
    Node into = to.writable();
    if (old != EntryKind.MISSING && (old == EntryKind.DIRECTORY) != (kind == EntryKind.DIRECTORY)) {
      throw new FileSystemException(
          null, null, old == EntryKind.DIRECTORY ? "is a directory" : "not a directory");
    }
    if (kind == EntryKind.DIRECTORY && !from.equals(into)) {
      draft.merged.require(AccessMode.WRITE, at(name)); // its ".." changes
    }
    if (old == EntryKind.DIRECTORY && !draft.merged.isEmpty(to.at(newName))) {
      throw new FileSystemException(null, null, "directory not empty");
    }
    if (kind == EntryKind.DIRECTORY
        && !draft.platform.renamesTrees()
        && !draft.merged.isEmpty(at(name))) {
      throw new NotEmpty(null, "this file system cannot rename a directory that has entries");
    }
    Node node = draft.layer().take(at(name));
    if (old != EntryKind.MISSING && node.equals(draft.layer().take(to.at(newName)))) {
      return; // two names of one file, which POSIX leaves as they are
    }
    draft.layer().edit(node, held -> held.names++); // so that it lasts while it has no name
    try {
      draft.layer().unlink(from, name);
      draft.layer().link(into, newName, node);
    } finally {
      draft.layer().edit(node, held -> held.names--);
    }
    draft.layer().prune(location);
  }

  private Path stored(Path name) throws IOException {
    return at(draft.layer().stored(location, name));
  }

  /** A draft does not outlive its process, so there is nothing to flush. */
  @Override
  public void sync() {}

  @Override
  public FileChannel channel() throws IOException {
    return Open.directory(draft.scratch.top());
  }

  @Override
  public void checkAccess(Path name, AccessMode... modes) throws IOException {
    for (AccessMode mode : modes) {
      draft.reading(
          () -> {
            draft.merged.require(mode, at(name));
            return true;
          });
    }
  }

  @Override
  public BasicFileAttributeView linkView(Path name) {
    return DraftView.of(draft, at(name));
  }

  @Override
  public WatchKey watch(
      WatchService service, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    throw new FileSystemException(null, null, "an overlay cannot be watched");
  }

  /** What is written needs room in the scratch directory now, and in the base later. */
  @Override
  public Space space() throws IOException {
    try (Directory base = draft.base.tree().open(draft.anchor());
        Directory scratch = draft.scratch.open()) {
      Space later = base.space();
      long now = scratch.space().usable();
      return new Space(later.total(), later.unallocated(), Math.min(later.usable(), now));
    }
  }

  @Override
  public void close() {}

  private Path at(Path name) {
    return name.toString().equals(".") ? location : location.resolve(name);
  }

  private EntryKind existing(Path entry) throws IOException {
    EntryKind kind = draft.merged.kind(entry);
    if (kind == EntryKind.MISSING) {
      throw new NoSuchFileException(null);
    }
    return kind;
  }

  private void requireWritable() throws IOException {
    draft.merged.require(AccessMode.WRITE, location);
  }

  private Node writable() throws IOException {
    Node directory = draft.layer().hold(location);
    NameByName.requireDirectory(directory.kind);
    requireWritable();
    return directory;
  }

  private Node withRoomFor(Path name) throws IOException {
    if (draft.merged.kind(at(name)) != EntryKind.MISSING) {
      throw new FileAlreadyExistsException(null);
    }
    return writable();
  }

  private Node newNode(EntryKind kind, FileAttribute<?>... attributes) {
    Set<PosixFilePermission> asked = null;
    for (FileAttribute<?> attribute : attributes) { // the engine lets only permissions through
      asked =
          ((Set<?>) attribute.value())
              .stream().map(PosixFilePermission.class::cast).collect(Collectors.toSet());
    }
    Node node =
        new Node(kind, new Object(), null, draft.account.forNew(draft.platform, kind, asked));
    node.asked = asked;
    return node;
  }
}
