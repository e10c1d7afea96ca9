package dev.strictpath.sqlite;

import dev.strictpath.internal.engine.Options;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A directory, held by its inode's number. */
final class SqliteDirectory implements Directory {
  /** A file can move to another machine, so this process's own umask would mean nothing. */
  private static final int UMASK = 022;

  private interface Change {
    void make(Entries entries) throws IOException, SQLException;
  }

  final SqliteTree tree;
  final long inode;
  private final Path location;

  /** The directory that this one was opened from, if any. */
  private final @Nullable SqliteDirectory above;

  /** The temporary files made here, which are held until they have been renamed or deleted. */
  private final List<Long> temporaries = new ArrayList<>(0);

  SqliteDirectory(SqliteTree tree, long inode, Path location, @Nullable SqliteDirectory above) {
    this.above = above;
    this.tree = tree;
    this.inode = inode;
    this.location = location;
  }

  @Nullable Inode find(Path name) throws IOException {
    return tree.find(session -> Inodes.find(session, inode, name.toString()));
  }

  @Nullable Attributes attributes(Path name) throws IOException {
    return tree.find(
        session -> Attributes.find(session, tree.database.space, inode, name.toString()));
  }

  Inode existing(Path name) throws IOException {
    return existing(find(name));
  }

  static <T> T existing(@Nullable T entry) throws NoSuchFileException {
    if (entry == null) {
      throw new NoSuchFileException(null);
    }
    return entry;
  }

  @Override
  public EntryKind kind(Path name) throws IOException {
    return SqliteTree.kind(find(name));
  }

  @Override
  public Pin pin(Path name) throws IOException {
    return new SqlitePin(this, name, existing(name));
  }

  @Override
  public @Nullable Stat stat(Path name) throws IOException {
    Attributes entry = attributes(name);
    return entry == null ? null : entry.stat();
  }

  @Override
  public Directory openDirectory(Path name) throws IOException {
    long child = tree.read(session -> SqliteTree.enter(session, inode, name));
    for (SqliteDirectory passed = this; passed != null; passed = passed.above) {
      if (passed.inode == child) { // made since the file was checked; a walk would never end
        throw Failures.because("a directory has come to be inside itself");
      }
    }
    return new SqliteDirectory(tree, child, location.resolve(name), this);
  }

  @Override
  public DirectoryStream<Path> list() throws IOException {
    return new SqliteListing(this);
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return tree.read(session -> LinkTargets.read(session, inode, name));
  }

  @Override
  public SeekableByteChannel createFile(Path name, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException {
    SqliteChannel.check(mode);
    int bits = Inode.FILE | permissions(0666, attributes);
    boolean temporary =
        !mode.lasting() && (mode.replaces() != null || TemporaryNames.isForNewContent(name));
    Leftovers leftovers = tree.database.leftovers;
    boolean held = SqliteChannel.needsHold(tree, mode) && !temporary;
    return tree.write(
        session -> {
          long file = new Entries(session, tree.database, inode).create(name.toString(), bits, 0);
          if (temporary) {
            leftovers.temporary(session, file, inode, name.toString());
            leftovers.holdNew(file);
            temporaries.add(file);
          } else if (held) {
            leftovers.holdNew(file);
          }
          return new SqliteChannel(tree, file, mode, held);
        });
  }

  @Override
  public void createDirectory(Path name, FileAttribute<?>... attributes) throws IOException {
    int bits = Inode.DIRECTORY | permissions(0777, attributes);
    change(entries -> entries.create(name.toString(), bits, 0));
  }

  @Override
  public void createSymbolicLink(Path name, Path target) throws IOException {
    int size = LinkTargets.encode(target.toString()).length;
    change(
        entries ->
            LinkTargets.add(
                entries.session(),
                entries.create(name.toString(), Inode.LINK | 0777, size),
                target.toString()));
  }

  @Override
  public void createHardLink(Path name, Directory source, Path existing) throws IOException {
    change(
        entries ->
            entries.link(name.toString(), ((SqliteDirectory) source).inode, existing.toString()));
  }

  @Override
  public void delete(Path name) throws IOException {
    Database database = tree.database;
    boolean isShort =
        tree.write(
            session -> {
              boolean shortOfRoom = database.room.isShortAfterDeleting();
              new Entries(session, database, inode).delete(name.toString());
              return shortOfRoom;
            });
    if (isShort) { // or a tree could not be deleted just when that is needed
      database.transactions.commitSoFar();
    }
  }

  @Override
  public void rename(Path name, Directory target, Path newName) throws IOException {
    SqliteDirectory to = (SqliteDirectory) target;
    change(
        entries ->
            entries.rename(name.toString(), to.inode, to.location, newName.toString(), true));
  }

  @Override
  public void renameToFree(Path name, Path newName) throws IOException {
    change(entries -> entries.rename(name.toString(), inode, location, newName.toString(), false));
  }

  @Override
  public void sync() throws IOException {
    tree.database.flush();
  }

  @Override
  public FileChannel channel() {
    return new SqliteChannel(tree, inode, OpenMode.READING, false);
  }

  /** It answers as the kernel answers root. */
  @Override
  public void checkAccess(Path name, AccessMode... modes) throws IOException {
    Inode entry = existing(name);
    boolean runs = entry.kind() == EntryKind.DIRECTORY || (entry.mode() & 0111) != 0;
    if (List.of(modes).contains(AccessMode.WRITE) && tree.database.readOnly) {
      throw Failures.readOnly();
    } else if (List.of(modes).contains(AccessMode.EXECUTE) && !runs) {
      throw new AccessDeniedException(null);
    }
  }

  @Override
  public BasicFileAttributeView linkView(Path name) {
    return new SqliteView(
        tree, session -> Attributes.find(session, tree.database.space, inode, name.toString()));
  }

  @Override
  public WatchKey watch(
      WatchService service, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    throw Failures.cannot("be watched");
  }

  @Override
  public Space space() throws IOException {
    return tree.read(tree.database.room::space);
  }

  @Override
  public void close() throws IOException {
    while (!temporaries.isEmpty()) {
      tree.database.leftovers.finished(tree, temporaries.remove(0));
    }
  }

  private void change(Change change) throws IOException {
    tree.write(
        session -> {
          change.make(new Entries(session, tree.database, inode));
          return true;
        });
  }

  private static int permissions(int otherwise, FileAttribute<?>... attributes) {
    int bits = otherwise;
    for (FileAttribute<?> attribute : attributes) {
      bits = Attributes.bits(Options.permissions(attribute.value()));
    }
    return bits & ~UMASK;
  }
}
