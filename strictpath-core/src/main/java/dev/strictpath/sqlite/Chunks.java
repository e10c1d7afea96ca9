package dev.strictpath.sqlite;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.Arrays;

/**
 * Content in {@code fs_data}. Every chunk that is written here is full, except a file's last.
 * AgentFS's SDK leaves chunks out when it makes a file longer, so what is missing reads as zeros.
 *
 * @param size the length of a full chunk
 */
record Chunks(int size) {
  static final String STORE =
      """
      INSERT INTO fs_data (ino, chunk_index, data) VALUES (?, ?, ?)
      ON CONFLICT (ino, chunk_index) DO UPDATE SET data = excluded.data\
      """;

  /** Reads from {@code position}, which is within the file, as much as there is room for. */
  int read(Session session, Inode file, long position, ByteBuffer into) throws SQLException {
    int count = (int) Math.min(into.remaining(), file.size() - position);
    for (int done = 0; done < count; ) {
      int offset = (int) ((position + done) % size);
      int length = Math.min(count - done, size - offset);
      into.put(load(session, file, (position + done) / size, offset, length));
      done += length;
    }
    return count;
  }

  /** Writes all of {@code from} at {@code position}, and zeros in any gap before it. */
  void write(Session session, Inode file, long position, ByteBuffer from) throws SQLException {
    long end = position + from.remaining();
    long newSize = Math.max(file.size(), end);
    for (long index = Math.min(position, file.size()) / size; index <= (end - 1) / size; index++) {
      long start = index * size;
      int length = (int) Math.min(size, newSize - start);
      int old = (int) Math.max(0, Math.min(size, file.size() - start));
      int offset = (int) Math.max(0, Math.min(length, position - start));
      int count = Math.min(from.remaining(), length - offset);
      boolean keepsOld = old > 0 && (offset > 0 || count < old);
      byte[] chunk =
          keepsOld ? Arrays.copyOf(load(session, file, index, 0, old), length) : new byte[length];
      from.get(chunk, offset, count);
      session.update(STORE, file.number(), index, chunk);
    }
    Inodes.written(session, file.number(), newSize);
  }

  /** Cuts the file to {@code length}, which is no more than it has. */
  void truncate(Session session, Inode file, long length) throws SQLException {
    int rest = (int) (length % size);
    long last = length / size;
    if (rest > 0) {
      session.update(STORE, file.number(), last, load(session, file, last, 0, rest));
    }
    session.update(
        "DELETE FROM fs_data WHERE ino = ? AND chunk_index >= ?",
        file.number(),
        rest > 0 ? last + 1 : last);
    Inodes.written(session, file.number(), length);
  }

  private static byte[] load(Session session, Inode file, long index, int offset, int length)
      throws SQLException {
    byte[] stored =
        session.first(
            row -> row.getBytes(1),
            "SELECT substr(CAST(data AS BLOB), ?, ?) FROM fs_data WHERE ino = ? AND chunk_index = ?",
            offset + 1,
            length,
            file.number(),
            index);
    return stored == null
        ? new byte[length]
        : stored.length == length ? stored : Arrays.copyOf(stored, length);
  }
}
