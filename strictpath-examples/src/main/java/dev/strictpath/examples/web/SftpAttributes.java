package dev.strictpath.examples.web;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A file's attributes, in the maps that SSHD passes them in. */
final class SftpAttributes {
  static final String SIZE = "size";
  static final String PERMISSIONS = "permissions";
  private static final String MODIFIED = "lastModifiedTime";
  private static final String ACCESSED = "lastAccessTime";

  private SftpAttributes() {}

  /** Reads those of the entry itself, in one operation. */
  static BasicFileAttributes read(Path entry) throws IOException {
    Class<? extends BasicFileAttributes> type =
        hasModes(entry) ? PosixFileAttributes.class : BasicFileAttributes.class;
    return Files.readAttributes(entry, type, NOFOLLOW_LINKS);
  }

  static boolean hasModes(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  static Map<String, Object> of(BasicFileAttributes found) {
    Map<String, Object> all = new HashMap<>();
    all.put("isRegularFile", found.isRegularFile());
    all.put("isDirectory", found.isDirectory());
    all.put("isSymbolicLink", found.isSymbolicLink());
    all.put(SIZE, found.size());
    all.put(MODIFIED, found.lastModifiedTime());
    all.put(ACCESSED, found.lastAccessTime());
    if (found instanceof PosixFileAttributes posix) {
      all.put(PERMISSIONS, posix.permissions());
      all.put("owner", posix.owner());
      all.put("group", posix.group());
    } else { // the kind of an entry is sent as part of its mode
      all.put(
          PERMISSIONS,
          PosixFilePermissions.fromString(found.isDirectory() ? "rwxr-xr-x" : "rw-r--r--"));
    }
    return all;
  }

  /**
   * The protocol's times are 32 bits without a sign, which last until 2106. SSHD takes only those
   * with one.
   */
  static Map<String, ?> toSend(Map<String, ?> attributes) {
    Map<String, Object> sent = new HashMap<>(attributes);
    for (String name : List.of(MODIFIED, ACCESSED)) {
      if (sent.get(name) instanceof FileTime time) {
        int bits = (int) Math.max(0, Math.min(time.to(SECONDS), 0xFFFF_FFFFL));
        sent.put(name, FileTime.from(bits, SECONDS));
      }
    }
    return sent;
  }

  /**
   * Cuts or extends the file to the size among {@code attributes}, and returns the others. They are
   * to be set after it, since a write changes the time.
   */
  static Map<String, ?> resize(SeekableByteChannel file, Map<String, ?> attributes)
      throws IOException {
    Map<String, ?> rest = new HashMap<>(attributes);
    long size = ((Number) requireNonNull(rest.remove(SIZE))).longValue();
    if (size > file.size()) {
      file.position(size - 1).write(ByteBuffer.allocate(1)); // truncate() never makes a file longer
    } else {
      file.truncate(size);
    }
    return rest;
  }
}
