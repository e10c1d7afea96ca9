package dev.strictpath.internal.policy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.CaseVariants;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Ledger.Claim;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.util.Optional;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Counts the entries that come and go, and hands files that are opened for writing to a {@link
 * MeteredChannel}.
 */
record MeteredDirectory(Directory directory, Path location, Ledger ledger, Limits limits)
    implements Directory {
  @Override
  public SeekableByteChannel createFile(Path name, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException {
    return ledger.locked(
        () -> {
          ledger.requireNoUpload(location.resolve(name));
          BasicFileAttributes old = mode.replaces() == null ? null : read(mode.replaces());
          Claim claim = new Claim();
          if (old != null) {
            claim.credit = old.isRegularFile() ? old.size() : 0;
          } else {
            requireRoomFor(name);
          }
          SeekableByteChannel channel =
              MeteredChannel.open(
                  this,
                  claim,
                  mode.size(),
                  mode,
                  () ->
                      ledger.directories.change(
                          directory,
                          location,
                          old == null ? 1 : 0,
                          () -> directory.createFile(name, mode.wrapped(), attributes)));
          if (old != null) {
            ledger.replacements.put(name, claim);
          } else {
            ledger.entries++;
          }
          try (Undo close = new Undo(name, channel::close)) {
            BasicFileAttributes created =
                read(name); // a zip file system shows it only once it is closed
            ledger.open.put(
                created == null
                    ? location.resolve(name)
                    : Ledger.key(created, location.resolve(name)),
                claim);
            close.cancel();
          }
          return channel;
        });
  }

  @Override
  public void createDirectory(Path name, FileAttribute<?>... attributes) throws IOException {
    create(name, () -> directory.createDirectory(name, attributes));
  }

  @Override
  public void createSymbolicLink(Path name, Path target) throws IOException {
    create(name, () -> directory.createSymbolicLink(name, target));
  }

  @Override
  public void createHardLink(Path name, Directory source, Path existing) throws IOException {
    throw new Refusal(Kind.QUOTA, "a hard link cannot be metered");
  }

  @Override
  public void delete(Path name) throws IOException {
    ledger.update(
        () -> {
          ledger.requireNoUpload(location.resolve(name));
          BasicFileAttributes entry = read(name);
          change(ledger.replacements.containsKey(name) ? 0 : -1, () -> directory.delete(name));
          if (entry != null) {
            ledger.removed(entry, location.resolve(name));
          }
        });
  }

  @Override
  public void rename(Path name, Directory target, Path newName) throws IOException {
    MeteredDirectory to = (MeteredDirectory) target;
    Path destination = to.location.resolve(newName);
    ledger.update(
        () -> {
          ledger.requireNoUpload(location.resolve(name));
          ledger.requireNoUpload(destination);
          BasicFileAttributes old = to.read(newName);
          Claim replacement = ledger.replacements.get(name);
          if (replacement != null) { // what it borrowed against may have gone meanwhile
            ledger.requireBytes(
                replacement.borrowed - (old == null ? 0 : ledger.freedBy(old, destination)),
                to.limits);
            if (old == null) {
              to.requireRoomFor(newName);
            }
          } else if (old == null
              && !location.equals(to.location)
              && !TemporaryNames.isTemporary(newName)) {
            to.requireRoomInDirectory();
          }
          int left = replacement == null ? -1 : 0;
          int arrived = old == null || CaseVariants.isRespelling(name, newName) ? 1 : 0;
          IoRunnable rename = () -> directory.rename(name, to.directory, newName);
          try {
            if (location.equals(to.location)) {
              change(left + arrived, rename);
            } else {
              change(left, () -> to.change(arrived, rename));
            }
          } catch (IOException e) {
            if (Platform.of(name).isStore()) {
              to.countCopy(name, old, newName);
            }
            throw e;
          }
          if (replacement != null) {
            ledger.replacements.remove(name);
            ledger.settle(replacement);
            ledger.entries++;
          }
          // If the old name still leads somewhere, both were spellings of one entry.
          if (old != null
              && !(CaseVariants.isRespelling(name, newName)
                  && location.equals(to.location)
                  && read(name) != null)) {
            ledger.removed(old, destination);
          }
          ledger.renamed(location.resolve(name), destination);
        });
  }

  @Override
  public void renameToFree(Path name, Path newName) throws IOException {
    Path destination = location.resolve(newName);
    ledger.update(
        () -> {
          if (ledger.open.containsKey(destination)) {
            throw new FileAlreadyExistsException(
                null); // a store or a zip file shows it only once it is closed
          }
          try {
            change(0, () -> directory.renameToFree(name, newName));
          } catch (IOException e) {
            if (Platform.of(name).isStore() && !(e instanceof FileAlreadyExistsException)) {
              countCopy(name, null, newName);
            }
            throw e;
          }
          ledger.renamed(location.resolve(name), destination);
        });
  }

  @Override
  public @Nullable Stat stat(Path name) throws IOException {
    return directory.stat(name);
  }

  @Override
  public Pin pin(Path name) throws IOException {
    return new MeteredPin(this, name, directory.pin(name));
  }

  @Override
  public Directory openDirectory(Path name) throws IOException {
    return new MeteredDirectory(
        directory.openDirectory(name), location.resolve(name), ledger, limits);
  }

  @Override
  public EntryKind kind(Path name) throws IOException {
    return directory.kind(name);
  }

  @Override
  public DirectoryStream<Path> list() throws IOException {
    return directory.list();
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return directory.readLink(name);
  }

  @Override
  public void sync() throws IOException {
    directory.sync();
  }

  @Override
  public FileChannel channel() throws IOException {
    return directory.channel();
  }

  @Override
  public void checkAccess(Path name, AccessMode... modes) throws IOException {
    directory.checkAccess(name, modes);
  }

  @Override
  public BasicFileAttributeView linkView(Path name) {
    return directory.linkView(name);
  }

  @Override
  public WatchKey watch(
      WatchService service, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    return directory.watch(service, events, modifiers);
  }

  @Override
  public Space space() throws IOException {
    Space space = directory.space();
    long limit = limits.totalSize();
    if (limit == Limits.UNLIMITED) {
      return space;
    }
    long left = Math.max(0, limit - ledger.usage().bytes());
    long total = directory instanceof MeteredDirectory ? Math.min(limit, space.total()) : limit;
    return new Space(total, Math.min(left, space.unallocated()), Math.min(left, space.usable()));
  }

  @Override
  public Optional<Path> whereabouts() throws IOException {
    return directory.whereabouts();
  }

  @Override
  public void close() throws IOException {
    directory.close();
  }

  /** A store renames by copying, and a rename that failed can leave both objects. */
  private void countCopy(Path name, @Nullable BasicFileAttributes old, Path newName)
      throws IOException {
    Claim replacement = ledger.replacements.remove(name);
    if (replacement != null) {
      ledger.settle(replacement);
      ledger.entries++;
    }
    BasicFileAttributes now = read(newName);
    if (now != null) {
      ledger.addBytes(now.size() - (old == null ? 0 : old.size()));
      ledger.entries += old == null ? 1 : 0;
    }
  }

  private void create(Path name, IoRunnable step) throws IOException {
    ledger.update(
        () -> {
          requireRoomFor(name);
          change(1, step);
          ledger.entries++;
        });
  }

  private void requireRoomFor(Path name) throws IOException {
    if (directory.kind(name) != EntryKind.MISSING) {
      throw new FileAlreadyExistsException(null); // callers that only want it to exist carry on
    }
    ledger.requireEntry(limits);
    requireRoomInDirectory();
  }

  private void change(int added, IoRunnable step) throws IOException {
    ledger.directories.change(
        directory,
        location,
        added,
        () -> {
          step.run();
          return true;
        });
  }

  private void requireRoomInDirectory() throws IOException {
    long limit = limits.directoryEntries();
    if (limit != Limits.UNLIMITED
        && !ledger.directories.isBelow(limit, directory, location)
        && count(limit) == limit) {
      throw Limits.passed(limit, "entries in a directory");
    }
  }

  /** Counts the entries, as far as {@code most}. */
  private long count(long most) throws IOException {
    try (DirectoryStream<Path> entries = directory.list()) {
      long count =
          StreamSupport.stream(entries.spliterator(), false)
              .filter(entry -> !ledger.replacements.containsKey(entry.getFileName()))
              .limit(most)
              .count();

      if (count < most) {
        ledger.directories.counted(directory, location, count);
      }
      return count;
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  private @Nullable BasicFileAttributes read(Path name) throws IOException {
    try (Pin entry = directory.pin(name)) {
      return entry.attributes();
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
