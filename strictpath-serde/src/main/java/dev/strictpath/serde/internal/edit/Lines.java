package dev.strictpath.serde.internal.edit;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A text whose lines all end in a line feed, and the positions around a place in it. */
final class Lines {
  final String text;

  /** Where each line starts, so that a very long one is not searched again and again. */
  private final int[] starts;

  Lines(String text) {
    this.text = text;
    starts =
        IntStream.rangeClosed(0, text.length())
            .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
            .toArray();
  }

  /** Returns the number of the line, from 1. */
  int number(int at) {
    int found = Arrays.binarySearch(starts, at);
    return found >= 0 ? found + 1 : -found - 1;
  }

  int start(int at) {
    return starts[number(at) - 1];
  }

  /** Returns where the next line starts. */
  int next(int at) {
    return starts[Math.min(number(at), starts.length - 1)];
  }

  int column(int at) {
    return at - start(at);
  }

  String indentation(int at) {
    return text.substring(start(at), afterSpaces(start(at)));
  }

  boolean isFirstOnLine(int at) {
    return beforeSpaces(at) == start(at);
  }

  boolean spansLines(int from, int to) {
    return next(from) <= to;
  }

  /** Tells whether one of {@code characters} is at this position. */
  boolean has(int at, String characters) {
    return at >= 0 && at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
  }

  int afterSpaces(int from) {
    int at = from;
    while (has(at, " \t")) {
      at++;
    }
    return at;
  }

  int beforeSpaces(int from) {
    int at = from;
    while (has(at - 1, " \t")) {
      at--;
    }
    return at;
  }

  /** Passes over spaces, line ends and comments. */
  int nextToken(int from) {
    int at = afterSpaces(from);
    while (has(at, "#\n")) {
      at = afterSpaces(next(at));
    }
    return at;
  }

  /** Returns the start of this line, or of the comments directly above it that line up with it. */
  int withComments(int at) {
    int start = start(at);
    String comment = indentation(at) + "#";
    while (start > 0 && text.startsWith(comment, start(start - 1))) {
      start = start(start - 1);
    }
    return start;
  }

  /** Returns the first line after this one that is not a comment in at least this column. */
  int afterComments(int at, int column) {
    int line = next(at);
    while (has(afterSpaces(line), "#") && afterSpaces(line) - line >= column) {
      line = next(line);
    }
    return line;
  }
}
