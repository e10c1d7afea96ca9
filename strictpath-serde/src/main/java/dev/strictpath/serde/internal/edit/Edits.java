package dev.strictpath.serde.internal.edit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Changes to a text, each at its position in the original. */
public final class Edits {
  private record Edit(int start, int end, int rank, String text) {}

  private final List<Edit> edits = new ArrayList<>();

  /** Starts with no change. */
  public Edits() {}

  /** Replaces a range. Insertions at its start come before it, in the order they were made. */
  public void replace(int start, int end, String text) {
    edits.add(new Edit(start, end, start == end ? 0 : 2, text));
  }

  /** Inserts text after whatever else is inserted at this position. */
  public void insertLast(int at, String text) {
    edits.add(new Edit(at, at, 1, text));
  }

  /**
   * Returns the changed range.
   *
   * @param original gives the text between two positions
   * @param lineEnd what ends a line in the new parts
   */
  public StringBuilder apply(
      int from, int to, BiFunction<Integer, Integer, CharSequence> original, String lineEnd) {
    edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::rank));
    StringBuilder result = new StringBuilder(to - from + 256);
    int done = from;
    for (Edit edit : edits) {
      result.append(original.apply(done, Math.max(done, Math.min(edit.start, to))));
      result.append(edit.text.replace("\n", lineEnd));
      done = Math.max(done, Math.min(edit.end, to));
    }
    return result.append(original.apply(done, to));
  }

  /** Returns those of the text's comments that the edits delete, and do not write elsewhere. */
  public List<Editor.Comment> lost(List<Editor.Comment> comments) {
    BitSet deleted = new BitSet();
    Map<String, Integer> written = new HashMap<>();
    for (Edit edit : edits) {
      deleted.set(edit.start, edit.end);
      for (String line : edit.text.split("\n", -1)) {
        int at = line.indexOf('#');
        for (int tries = 0; at >= 0 && tries < 10; at = line.indexOf('#', at + 1), tries++) {
          written.merge(line.substring(at), 1, Integer::sum); // an earlier # may be in a string
        }
      }
    }
    List<Editor.Comment> lost = new ArrayList<>();
    for (Editor.Comment comment : comments) {
      if (deleted.get(comment.start()) && written.merge(comment.text(), -1, Integer::sum) < 0) {
        lost.add(comment);
      }
    }
    return lost;
  }

  void insert(int at, String text) {
    replace(at, at, text);
  }

  void delete(int start, int end) {
    replace(start, end, "");
  }
}
