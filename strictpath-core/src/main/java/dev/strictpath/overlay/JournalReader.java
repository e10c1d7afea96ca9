package dev.strictpath.overlay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads what a {@link Journal} has written, and refuses any path that is not in the base. */
final class JournalReader {
  /** More than any system's longest path. */
  private static final int MAX_FIELD = 1 << 17;

  /** A pair of {@code renames}, with where it starts in the file and its fields' lengths. */
  record Rename(Path from, Path to, long start, int fromLength, int toLength) {}

  record Noted(Journal.Note note, long number, Path path) {}

  private interface Pairs {
    void accept(byte[] first, byte[] second, long start) throws IOException;
  }

  private final Path root;
  private final Platform platform;

  JournalReader(Path root) {
    this.root = root;
    platform = Platform.of(root);
  }

  List<Rename> renames(Site file) throws IOException {
    List<Rename> renames = new ArrayList<>();
    read(
        file,
        (from, to, start) -> {
          // A kill can cut short the striking out, so the first field decides.
          if (from.length < 2
              || from[0] != '/'
              || !new String(from, US_ASCII).matches("/+|///.*")) {
            Rename rename = new Rename(location(from), location(to), start, from.length, to.length);
            if (!TemporaryNames.isTemporary(rename.from)
                && !TemporaryNames.isTemporary(rename.to)) {
              throw damaged();
            }
            renames.add(rename);
          }
        });
    return renames;
  }

  List<Noted> notes(Site file) throws IOException {
    List<Noted> notes = new ArrayList<>();
    read(
        file,
        (label, path, start) -> {
          String[] words = new String(label, US_ASCII).split(" ", -1);
          try {
            Journal.Note note = Journal.Note.valueOf(words[0]);
            notes.add(new Noted(note, Long.parseLong(words[words.length - 1]), location(path)));
            if (note == Journal.Note.TEMPORARY && !TemporaryNames.isTemporary(location(path))) {
              throw damaged();
            }
          } catch (IllegalArgumentException e) {
            throw damaged();
          }
        });
    return notes;
  }

  /** A pair that a kill has cut short was never acted on. */
  private static void read(Site file, Pairs pairs) throws IOException {
    try (InputStream in = new BufferedInputStream(Base.read(file))) {
      ByteArrayOutputStream field = new ByteArrayOutputStream();
      byte[] first = null;
      long start = 0;
      for (int b; (b = in.read()) >= 0; ) {
        if (b != 0 && field.size() < MAX_FIELD) {
          field.write(b);
          continue;
        }
        if (b != 0) {
          throw damaged();
        }
        if (first == null) {
          first = field.toByteArray();
        } else {
          pairs.accept(first, field.toByteArray(), start);
          start += first.length + field.size() + 2;
          first = null;
        }
        field.reset();
      }
    }
  }

  private Path location(byte[] path) throws IOException {
    byte[] top = Base.bytes(root);
    byte separator = (byte) root.getFileSystem().getSeparator().charAt(0);
    if (Arrays.equals(path, top)) {
      return root;
    }
    int from = top[top.length - 1] == separator ? top.length : top.length + 1;
    if (path.length <= from
        || !Arrays.equals(path, 0, top.length, top, 0, top.length)
        || path[from - 1] != separator) {
      throw anotherBase();
    }
    Path location = root;
    for (int end = from; end <= path.length; end++) {
      if (end == path.length || path[end] == separator) {
        location = location.resolve(name(Arrays.copyOfRange(path, from, end)));
        from = end + 1;
      }
    }
    return location;
  }

  private Path name(byte[] bytes) throws IOException {
    String text = new String(bytes, UTF_8);
    if (text.matches("\\.{0,2}")) {
      throw damaged();
    }
    Path name = platform.storesBytes() ? RawNames.name(bytes) : platform.path(text);
    if (!Base.isPlainName(name)) {
      throw damaged();
    }
    return name;
  }

  static FileSystemException anotherBase() {
    return new FileSystemException(
        null, null, "the commit was to another directory than this base; nothing was done");
  }

  private static FileSystemException damaged() {
    return new FileSystemException(
        null,
        null,
        "the scratch directory's journal is not one that a commit wrote; nothing was done");
  }
}
