package dev.strictpath.internal.policy;

import dev.strictpath.internal.parse.InputParser;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A glob pattern, part-way through a path.
 *
 * <p>It runs as a set of automaton states, so a match costs at most pattern length times text
 * length; the JDK's matcher backtracks. The states left after a directory's name also tell whether
 * anything below it can match.
 *
 * <p>Each set remembers where an ASCII character leads, so a common name costs one array read for
 * each character. That is knowledge of the pattern alone, and it is bounded.
 */
public final class Glob {
  /** Consumes a character that passes {@code test}, or with no test goes on to both successors. */
  record State(@Nullable IntPredicate test, int next, int alternative) {}

  static final int ACCEPT = 0;

  /** How many sets of one pattern are remembered. Text can be chosen to reach ever new ones. */
  private static final int REMEMBERED = 128;

  private static final Glob[] NOT_REMEMBERED = {};

  private final List<State> states;
  private final boolean ascii;
  private final BitSet active;
  private final Map<BitSet, Glob> remembered;

  /** By character. Threads may race to fill it, since a glob's fields are final. */
  private final @Nullable Glob[] successors;

  private Glob(
      List<State> states,
      boolean ascii,
      BitSet active,
      Map<BitSet, Glob> remembered,
      Glob[] successors) {
    this.states = states;
    this.ascii = ascii;
    this.active = active;
    this.remembered = remembered;
    this.successors = successors;
  }

  /** Compiles a pattern, ready for the first name. */
  public static Glob compile(String pattern) throws Refusal {
    InputParser.checkCharacters(pattern);
    return start(pattern, GlobParser.parse(pattern));
  }

  /** Compiles a pattern for any text, in which a slash is always matched by a slash. */
  public static Glob compileAsJdk(String pattern) throws Refusal {
    return start(pattern, GlobParser.parseAsJdk(pattern));
  }

  private static Glob start(String pattern, List<State> states) {
    BitSet active = new BitSet();
    activate(states, ACCEPT + 1, active);
    boolean ascii = RawNames.isAscii(pattern);
    return new Glob(states, ascii, active, new ConcurrentHashMap<>(), NOT_REMEMBERED).at(active);
  }

  /** Returns the pattern after it has consumed {@code text}. */
  public Glob after(String text) {
    Glob now = this;
    for (int i = 0, c; i < text.length() && now.isAlive(); i += Character.charCount(c)) {
      c = text.codePointAt(i);
      now = now.next(c);
    }
    return now;
  }

  /** Returns the pattern after it has consumed any one reading of {@code name}. */
  public Glob after(NameText name) {
    Glob after = after(name.readings().get(0));
    for (int i = 1; i < name.readings().size(); i++) {
      after = after.or(after(name.readings().get(i)));
    }
    return after;
  }

  /** As {@link #after(NameText)}, and after whatever the unreadable part of a name could say. */
  public Glob afterAtWorst(NameText name) {
    if (ascii || !name.lossy()) {
      return after(name);
    }
    String[] parts = name.readings().get(0).split("\\P{ASCII}", -1);
    String end = parts[parts.length - 1];
    // In some encodings a character's second byte looks like ASCII.
    return after(parts[0]).afterAnyText().after(end.substring(Math.min(1, end.length())));
  }

  /** Returns what matches if this or {@code other}, the same pattern at another point, does. */
  public Glob or(Glob other) {
    BitSet both = (BitSet) active.clone();
    both.or(other.active);
    return at(both);
  }

  /** Tells whether this has every way to match that {@code other}, the same pattern, has. */
  public boolean includes(Glob other) {
    return or(other).active.equals(active);
  }

  /** Returns this pattern with no way left to match. */
  public Glob ended() {
    return at(new BitSet());
  }

  /** Tells whether the text consumed so far matches. */
  public boolean matches() {
    return active.get(ACCEPT);
  }

  /** Tells whether more text could still match. */
  public boolean isAlive() {
    return !active.isEmpty();
  }

  /** Consumes any part of one name. Every state leads forward, or back to an active loop. */
  private Glob afterAnyText() {
    BitSet reached = (BitSet) active.clone();
    for (int s = reached.nextSetBit(0); s >= 0; s = reached.nextSetBit(s + 1)) {
      IntPredicate test = states.get(s).test();
      if (s != ACCEPT && test != null && (!test.test('/') || test.test('a'))) {
        activate(states, states.get(s).next(), reached);
      }
    }
    return at(reached);
  }

  private Glob next(int c) {
    Glob known = c < successors.length ? successors[c] : null;
    return known != null ? known : after(c);
  }

  private Glob after(int c) {
    BitSet reached = new BitSet();
    for (int s = active.nextSetBit(0); s >= 0; s = active.nextSetBit(s + 1)) {
      State state = states.get(s);
      if (state.test() != null && state.test().test(c)) {
        activate(states, state.next(), reached);
      }
    }
    Glob next = at(reached);
    if (c < successors.length && next.successors.length > 0) {
      successors[c] = next;
    }
    return next;
  }

  private Glob at(BitSet now) {
    Glob known = remembered.get(now);
    if (known != null) {
      return known;
    }
    return remembered.size() < REMEMBERED
        ? remembered.computeIfAbsent(
            now, key -> new Glob(states, ascii, key, remembered, new Glob[0x80]))
        : new Glob(states, ascii, now, remembered, NOT_REMEMBERED);
  }

  private static void activate(List<State> states, int first, BitSet active) {
    Deque<Integer> pending = new ArrayDeque<>(4);
    pending.push(first);
    while (!pending.isEmpty()) {
      int index = pending.pop();
      State state = states.get(index);
      if (!active.get(index) && state.test() == null) {
        pending.push(state.next());
        pending.push(state.alternative());
      }
      active.set(index);
    }
  }
}
