package dev.strictpath.internal.ops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Opens regular files, with the options and defaults of {@link Files#newByteChannel}. */
public final class Open {
  /** How often to lose a race between creating and opening before giving up. */
  private static final int ATTEMPTS = 16;

  private Open() {}

  /** Tells whether these options open a file for writing. */
  public static boolean writes(Set<OpenOption> options) {
    return options.contains(WRITE) || options.contains(APPEND);
  }

  /** Tells whether an open with these options fails if anything has the name. */
  public static boolean createsNew(Set<OpenOption> options) {
    return writes(options) && options.contains(CREATE_NEW);
  }

  /** Opens or creates the file at {@code site}. */
  public static SeekableByteChannel channel(
      Site site, OpenMode wanted, FileAttribute<?>... attributes) throws IOException {
    Set<OpenOption> options = wanted.options();
    Set<OpenOption> rest = new HashSet<>(options);
    rest.removeAll(List.of(CREATE, CREATE_NEW, DELETE_ON_CLOSE, NOFOLLOW_LINKS));
    // If the name cannot be deleted, the content must still be there. Zip cannot truncate later.
    boolean truncateLater =
        options.contains(DELETE_ON_CLOSE)
            && writes(options)
            && !site.platform().isZip()
            && rest.remove(TRUNCATE_EXISTING);
    OpenMode mode = wanted.withOnly(rest);
    Path name = site.name();
    if (options.contains(DELETE_ON_CLOSE) && site.platform().isRemote()) {
      throw new FileSystemException(
          null, null, "this file system cannot delete a file that is open");
    }
    boolean creates = createsNew(options) || (writes(options) && options.contains(CREATE));
    try (Directory directory = creates ? site.openParentToCreate() : site.openParent()) {
      SeekableByteChannel channel;
      if (createsNew(options)) {
        channel = directory.createFile(name, mode, attributes);
      } else {
        channel = openOrCreate(directory, name, mode, creates, attributes);
      }
      if (options.contains(DELETE_ON_CLOSE)) {
        try (Undo close = new Undo(name, channel::close)) {
          directory.delete(name); // at once, as the JDK does on POSIX
          if (truncateLater) {
            channel.truncate(0);
          }
          close.cancel();
        }
      }
      return channel;
    }
  }

  /** Opens the directory at {@code site}, so that the caller can flush it. */
  public static FileChannel directory(Site site) throws IOException {
    try (Directory directory = site.tree().open(site.location())) {
      return directory.channel();
    }
  }

  /** Reads the whole file at {@code site}. */
  public static byte[] readAllBytes(Site site) throws IOException {
    try (SeekableByteChannel channel = channel(site, OpenMode.READING)) {
      long size = channel.size();
      if (size > ChannelInput.MAX_ARRAY) {
        throw new FileSystemException(null, null, "the file is too large for an array");
      }
      return new ChannelInput(channel).readAbout((int) size);
    }
  }

  /** Writes {@code bytes} to the file at {@code site}. */
  public static void write(Site site, byte[] bytes, Set<OpenOption> options) throws IOException {
    try (OutputStream out = new ChannelOutput(channel(site, OpenMode.of(options, bytes.length)))) {
      out.write(bytes);
    }
  }

  private static SeekableByteChannel openOrCreate(
      Directory directory, Path name, OpenMode mode, boolean create, FileAttribute<?>... attributes)
      throws IOException {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      try (Pin file = directory.pin(name)) {
        requireRegularFile(file.kind());
        return file.open(mode);
      } catch (NoSuchFileException e) {
        if (!create) {
          throw e;
        }
      }
      try {
        return directory.createFile(name, mode, attributes);
      } catch (FileAlreadyExistsException e) {
        // Someone else created it first, so open theirs.
      }
    }
    throw new Refusal(Kind.CHANGED, "the file keeps appearing and disappearing");
  }

  /** Fails, naming the cause, for anything but a regular file. */
  public static void requireRegularFile(EntryKind kind) throws IOException {
    switch (kind) {
      case FILE -> {}
      case MISSING -> throw new NoSuchFileException(null);
      case LINK -> throw Refusal.linkAppeared();
      case SPECIAL -> throw Refusal.specialFile();
      case DIRECTORY -> throw new IsDirectory();
    }
  }
}
