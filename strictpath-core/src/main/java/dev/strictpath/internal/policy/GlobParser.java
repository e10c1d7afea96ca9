package dev.strictpath.internal.policy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Glob.State;
import java.nio.file.FileSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** Turns the syntax of {@link FileSystem#getPathMatcher} into the states of a {@link Glob}. */
final class GlobParser {

  private final String pattern;
  private final boolean asShell;
  private final List<State> states = new ArrayList<>();
  private int position;

  private GlobParser(String pattern, boolean asShell) {
    this.pattern = pattern;
    this.asShell = asShell;
  }

  static List<State> parse(String pattern) throws Refusal {
    if (pattern.startsWith("/") || ("/" + pattern + "/").contains("/../")) {
      throw invalid("it must be relative and have no \"..\"; join that part first");
    }
    GlobParser parser = new GlobParser(pattern, true);
    while (parser.take("./")) {
      // A leading "./" names the directory the pattern already starts from.
    }
    return parser.rest();
  }

  static List<State> parseAsJdk(String pattern) throws Refusal {
    return new GlobParser(pattern, false).rest();
  }

  private List<State> rest() throws Refusal {
    states.add(new State(c -> false, Glob.ACCEPT, Glob.ACCEPT));
    while (position < pattern.length()) {
      if (take("{")) {
        alternatives();
      } else {
        element();
      }
    }
    states.add(jump(Glob.ACCEPT, Glob.ACCEPT));
    return List.copyOf(states);
  }

  private void alternatives() throws Refusal {
    List<Integer> exits = new ArrayList<>();
    do {
      int fork = reserve();
      while (!at(",") && !at("}")) {
        if (position == pattern.length() || at("{")) {
          throw invalid("a '{' is nested or never closed");
        }
        element();
      }
      exits.add(reserve());
      states.set(fork, jump(fork + 1, at(",") ? states.size() : fork + 1));
    } while (next() == ',');
    for (int exit : exits) {
      states.set(exit, jump(states.size(), states.size()));
    }
  }

  private void element() throws Refusal {
    boolean startsName = position == 0 || "/{,".indexOf(pattern.charAt(position - 1)) >= 0;
    if (asShell && startsName && take("**/")) {
      int skip = reserve(); // no directory at all also matches, as in a shell
      repeat(c -> true);
      consume(c -> c == '/');
      states.set(skip, jump(skip + 1, states.size()));
    } else if (take("**")) {
      repeat(c -> true);
    } else if (take("*")) {
      repeat(GlobParser::inName);
    } else if (take("?")) {
      consume(GlobParser::inName);
    } else if (take("[")) {
      consume(characterClass());
    } else {
      int literal = literal();
      consume(c -> c == literal);
    }
  }

  private IntPredicate characterClass() throws Refusal {
    boolean negated = take("!");
    List<int[]> ranges = new ArrayList<>();
    do {
      int low = next();
      int high = !at("-]") && take("-") ? next() : low;
      if (high < low) {
        throw invalid("a range runs backwards");
      }
      ranges.add(new int[] {low, high});
    } while (!take("]"));
    if (!negated && ranges.stream().allMatch(r -> r[0] == '/' && r[1] == '/')) {
      throw invalid("a set cannot match a separator");
    }
    return c -> inName(c) && ranges.stream().anyMatch(r -> r[0] <= c && c <= r[1]) != negated;
  }

  private void repeat(IntPredicate test) {
    int loop = states.size();
    states.add(jump(loop + 1, loop + 2));
    states.add(new State(test, loop, loop));
  }

  private void consume(IntPredicate test) {
    states.add(new State(test, states.size() + 1, states.size() + 1));
  }

  /** Adds a jump whose targets are not known yet. */
  private int reserve() {
    states.add(jump(Glob.ACCEPT, Glob.ACCEPT));
    return states.size() - 1;
  }

  private static State jump(int next, int alternative) {
    return new State(null, next, alternative);
  }

  private int literal() throws Refusal {
    int c = next();
    return c == '\\' ? next() : c;
  }

  private int next() throws Refusal {
    if (position == pattern.length()) {
      throw invalid("it ends inside '[' or after a backslash");
    }
    int c = pattern.codePointAt(position);
    position += Character.charCount(c);
    return c;
  }

  private boolean at(String text) {
    return pattern.startsWith(text, position);
  }

  private boolean take(String text) {
    boolean found = at(text);
    position += found ? text.length() : 0;
    return found;
  }

  private static Refusal invalid(String why) {
    return new Refusal(Kind.INVALID_NAME, "not a valid pattern: " + why);
  }

  private static boolean inName(int c) {
    return c != '/';
  }
}
