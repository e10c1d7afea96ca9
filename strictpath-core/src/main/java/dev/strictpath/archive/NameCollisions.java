package dev.strictpath.archive;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.formats.HeapShare;
import dev.strictpath.internal.formats.Member;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.text.Normalizer;
import java.util.Locale;

/**
 * Keeps an entry from replacing an earlier one whose name differs only in a way that the
 * destination ignores, such as {@code Makefile} and {@code makefile}.
 */
final class NameCollisions {
  private final Operand root;
  private final NameMap<?> extracted;
  private final NameMap<String> byFolded;
  private int indexed;

  /** {@code extracted} is read as it grows. */
  NameCollisions(Operand root, NameMap<?> extracted, HeapShare heap) {
    byFolded = new NameMap<>(NameCollisions::fold, heap);
    this.root = root;
    this.extracted = extracted;
  }

  void check(Operand path, String name) throws IOException {
    if (extracted.get(name) != null) {
      return; // it was checked when it first came
    }
    for (; indexed < extracted.size(); indexed++) {
      byFolded.put(extracted.nameAt(indexed), extracted.nameAt(indexed));
    }
    String earlier = byFolded.get(name);
    if (earlier != null
        && !Member.normal(earlier).equals(Member.normal(name))
        && isSameEntry(path, root.join(Member.relative(earlier), Scope.Join.NO_FOLLOW))) {
      throw new FileAlreadyExistsException(
          null,
          null,
          "this file system takes it for the earlier entry " + Printable.escape(earlier));
    }
  }

  private static boolean isSameEntry(Operand path, Operand other) throws IOException {
    try {
      Object key = Status.read(path, false).fileKey();
      Object otherKey = Status.read(other, false).fileKey();
      return path.equals(other)
          || (key != null && key.equals(otherKey))
          || Status.isRespelled(path, other);
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static String fold(String name) {
    return Normalizer.normalize(Member.normal(name), Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
  }
}
