package dev.strictpath.sqlite;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which inodes any process has open. Each process has a shared lock on the byte of that number in
 * an empty file beside the database, so the system lets go for a process that is killed. Byte 0
 * stands for the database itself.
 *
 * <p>No call here waits for a lock: an interrupt would close the channel, and drop all of them.
 */
final class Holds {
  private static final class Hold {
    final @Nullable FileLock lock;
    int count;

    Hold(@Nullable FileLock lock) {
      this.lock = lock;
    }
  }

  private final Path database;
  private final Path file;
  private final Map<Long, Hold> held = new HashMap<>();

  /** Null while the database is closed, or if it is read-only. */
  private @Nullable FileChannel channel;

  Holds(Path database) {
    this.database = database;
    file = Database.beside(database, "-open");
  }

  /** The caller has SQLite's write lock, so that nobody is deleting the file. */
  synchronized void open() throws IOException {
    try {
      channel = FileChannel.open(file, READ, WRITE, CREATE_NEW);
      shareLikeDatabase();
    } catch (FileAlreadyExistsException e) {
      channel = FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS);
    }
    if (!hold(0)) {
      throw Failures.because("another program has locked its -open file");
    }
  }

  /** Returns false if another process is just finding out whether it can remove the inode. */
  synchronized boolean hold(long inode) throws IOException {
    Hold hold = held.get(inode);
    if (hold == null) {
      FileLock lock = null;
      try {
        if (channel != null && (lock = channel.tryLock(place(inode), 1, true)) == null) {
          return false;
        }
      } catch (OverlappingFileLockException e) {
        // A copy of this library under another class loader has the lock.
      }
      hold = new Hold(lock);
      held.put(inode, hold);
    }
    hold.count++;
    return true;
  }

  /** Returns true if that was this process's last hold on the inode. */
  synchronized boolean release(long inode) throws IOException {
    Hold hold = held.get(inode);
    if (hold == null || --hold.count > 0) {
      return false;
    }
    held.remove(inode);
    if (hold.lock != null) {
      hold.lock.release();
    }
    return channel != null;
  }

  synchronized boolean isHeld(long inode) throws IOException {
    if (channel == null || held.containsKey(inode)) {
      return true;
    }
    try (FileLock alone = channel.tryLock(place(inode), 1, false)) {
      return alone == null;
    } catch (OverlappingFileLockException e) {
      return true;
    }
  }

  synchronized boolean isOpen() {
    return channel != null;
  }

  synchronized void releaseInodes() throws IOException {
    for (Map.Entry<Long, Hold> entry : held.entrySet()) {
      if (entry.getKey() != 0 && entry.getValue().lock != null) {
        entry.getValue().lock.release();
      }
    }
    held.keySet().removeIf(inode -> inode != 0);
  }

  /** Deletes the file if no other process uses it. The caller has SQLite's write lock. */
  synchronized boolean deleteIfLast() throws IOException {
    boolean last = release(0) && !isHeld(0);
    if (last) {
      close();
      Files.deleteIfExists(file);
    }
    return last;
  }

  synchronized void close() throws IOException {
    held.clear();
    if (channel != null) {
      channel.close();
      channel = null;
    }
  }

  /** Another program's numbers can be anything. Two inodes on one byte are only kept for longer. */
  private static long place(long inode) {
    return inode & (Long.MAX_VALUE >> 1);
  }

  /** As SQLite does for its log, so that whoever can use the database can use this file. */
  private void shareLikeDatabase() {
    var view = Files.getFileAttributeView(file, PosixFileAttributeView.class, NOFOLLOW_LINKS);
    try {
      if (view != null) {
        PosixFileAttributes model = Files.readAttributes(database, PosixFileAttributes.class);
        view.setPermissions(model.permissions());
        view.setGroup(model.group());
        view.setOwner(model.owner());
      }
    } catch (IOException e) {
      // Only root can give a file away.
    }
  }
}
