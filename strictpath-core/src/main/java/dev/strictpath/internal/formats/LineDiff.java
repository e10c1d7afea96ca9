package dev.strictpath.internal.formats;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.DiffAlgorithmListener;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.Chunk;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the lines that two files do not share. The search takes quadratic time at worst, so it has
 * a budget. Past that, all between the first difference and the last counts as changed.
 */
final class LineDiff implements DiffAlgorithmListener {
  private static final int STEPS_PER_LINE = 100;
  private static final int STEPS_ANYWAY = 2_000_000;

  private static final class TooSlow extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  final BitSet removed = new BitSet();
  final BitSet added = new BitSet();
  private long budget;

  LineDiff(Lines before, Lines after) {
    int start = 0;
    int end = 0;
    int most = Math.min(before.count, after.count);
    while (start < most && before.matches(start, after, start)) {
      start++;
    }
    while (start + end < most
        && before.matches(before.count - 1 - end, after, after.count - 1 - end)) {
      end++;
    }
    removed.set(start, before.count - end);
    added.set(start, after.count - end);
    // A line that only one side has needs no search, and most changed lines are such.
    int[] old = shared(before, removed, after, added);
    int[] fresh = shared(after, added, before, removed);
    budget = STEPS_ANYWAY + (long) STEPS_PER_LINE * (old.length + fresh.length);
    try {
      keepCommon(before, old, after, fresh);
    } catch (TooSlow e) {
      // The patch is longer than it need be, and just as right.
    }
  }

  /** Returns how many lines lie between these two and the next change, or the largest int. */
  int sharedFrom(int line, int newLine) {
    return Math.min(distance(removed, line), distance(added, newLine));
  }

  private static int distance(BitSet lines, int from) {
    int next = lines.nextSetBit(from);
    return next < 0 ? Integer.MAX_VALUE : next - from;
  }

  /** Returns those of {@code some} whose hash one of {@code others} has too. */
  private static int[] shared(Lines lines, BitSet some, Lines otherLines, BitSet others) {
    int[] hashes = others.stream().map(otherLines::hash).sorted().toArray();
    return some.stream().filter(i -> Arrays.binarySearch(hashes, lines.hash(i)) >= 0).toArray();
  }

  private void keepCommon(Lines before, int[] old, Lines after, int[] fresh) {
    if (old.length == 0) {
      return;
    }
    BitSet gone = new BitSet();
    BitSet come = new BitSet();
    for (AbstractDelta<Integer> delta :
        DiffUtils.diff(hashes(before, old), hashes(after, fresh), this).getDeltas()) {
      mark(gone, delta.getSource());
      mark(come, delta.getTarget());
    }
    for (int i = gone.nextClearBit(0), j = come.nextClearBit(0);
        i < old.length;
        i = gone.nextClearBit(i + 1), j = come.nextClearBit(j + 1)) {
      if (before.matches(old[i], after, fresh[j])) { // two lines can have one hash
        removed.clear(old[i]);
        added.clear(fresh[j]);
      }
    }
  }

  private static void mark(BitSet lines, Chunk<Integer> chunk) {
    lines.set(chunk.getPosition(), chunk.getPosition() + chunk.size());
  }

  private List<Integer> hashes(Lines lines, int[] numbers) {
    int[] hashes = IntStream.of(numbers).map(lines::hash).toArray();
    return new AbstractList<>() {
      @Override
      public Integer get(int index) {
        spend(1);
        return hashes[index];
      }

      @Override
      public int size() {
        return hashes.length;
      }
    };
  }

  private void spend(int steps) {
    budget -= steps;
    if (budget < 0) {
      throw new TooSlow();
    }
  }

  @Override
  public void diffStart() {}

  @Override
  public void diffStep(int edits, int most) {
    spend(edits);
  }

  @Override
  public void diffEnd() {}
}
