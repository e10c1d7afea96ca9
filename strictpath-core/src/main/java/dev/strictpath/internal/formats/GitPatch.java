package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Writes a patch as {@code git diff} does. All but the files' lines is printable ASCII. */
public final class GitPatch {
  /** The largest file whose lines are shown. */
  public static final int MAX_BYTES = 16 << 20;

  /** Git's modes. */
  public static final int FILE = 0100644;

  /** See {@link #FILE}. */
  public static final int EXECUTABLE = 0100755;

  /** See {@link #FILE}. */
  public static final int LINK = 0120000;

  private static final int MAX_LINES = 1_000_000;
  private static final int CONTEXT = 3;

  /**
   * A file before or after the change.
   *
   * @param mode one of Git's three
   * @param content its bytes or a link's target, or null if they cannot be shown
   */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared
  public record Side(int mode, byte @Nullable [] content) {}

  private final OutputStream out;

  /** Fails, naming the artifact, if the library that compares lines is missing. */
  public GitPatch(OutputStream out) throws IOException {
    this.out = out;
    try {
      Class.forName("com.github.difflib.DiffUtils");
    } catch (ClassNotFoundException e) {
      throw new IOException(
          "a diff needs io.github.java-diff-utils:java-diff-utils; add it to the dependencies", e);
    }
  }

  /** Writes the change to one path. A side that is null has no file there. */
  public void add(byte[] path, @Nullable Side before, @Nullable Side after) throws IOException {
    if (before != null && after != null && (before.mode == LINK) != (after.mode == LINK)) {
      add(path, before, null);
      add(path, null, after);
      return;
    }
    byte[] old = before == null ? new byte[0] : before.content;
    byte[] fresh = after == null ? new byte[0] : after.content;
    boolean sameMode = before != null && after != null && before.mode == after.mode;
    boolean sameContent = old != null && Arrays.equals(old, fresh);
    if (sameMode && sameContent) {
      return;
    }
    line("diff --git " + quote("a/", path) + " " + quote("b/", path));
    if (before != null && !sameMode) {
      line(
          (after == null ? "deleted file" : "old") + " mode " + Integer.toOctalString(before.mode));
    }
    if (after != null && !sameMode) {
      line((before == null ? "new file" : "new") + " mode " + Integer.toOctalString(after.mode));
    }
    if (old != null && fresh != null && !(sameContent && before != null && after != null)) {
      String mode = sameMode && before != null ? " " + Integer.toOctalString(before.mode) : "";
      line(
          "index "
              + name(before == null ? null : old)
              + ".."
              + name(after == null ? null : fresh)
              + mode);
    }
    String from = before == null ? "/dev/null" : quote("a/", path);
    String to = after == null ? "/dev/null" : quote("b/", path);
    if (sameContent) {
      return;
    }
    if (old == null || fresh == null || !isText(old) || !isText(fresh)) {
      line("Binary files " + from + " and " + to + " differ");
      return;
    }
    line("--- " + from + (from.contains(" ") ? "\t" : ""));
    line("+++ " + to + (to.contains(" ") ? "\t" : ""));
    hunks(new Lines(old), new Lines(fresh));
  }

  /** Writes a line that Git ignores, for a change that a patch cannot make. */
  public void remark(String text, byte[] path) throws IOException {
    line("# " + text + ": " + quote("", path));
  }

  private void hunks(Lines before, Lines after) throws IOException {
    LineDiff diff = new LineDiff(before, after);
    for (int i = 0, j = 0; ; ) {
      int same = diff.sharedFrom(i, j);
      if (same == Integer.MAX_VALUE) {
        return;
      }
      i += Math.max(0, same - CONTEXT);
      j += Math.max(0, same - CONTEXT);
      int endI = i;
      int endJ = j;
      for (same = Math.min(same, CONTEXT);
          same <= 2 * CONTEXT;
          same = diff.sharedFrom(endI, endJ)) {
        endI = diff.removed.nextClearBit(endI + same);
        endJ = diff.added.nextClearBit(endJ + same);
      }
      int tail = Math.min(CONTEXT, before.count - endI);
      line("@@ -" + range(i, endI + tail) + " +" + range(j, endJ + tail) + " @@");
      while (i < endI + tail || j < endJ + tail) {
        if (diff.removed.get(i)) {
          content('-', before, i++);
        } else if (diff.added.get(j)) {
          content('+', after, j++);
        } else {
          content(' ', before, i++);
          j++;
        }
      }
    }
  }

  private void content(char sign, Lines lines, int line) throws IOException {
    out.write(sign);
    if (!lines.write(line, out)) {
      line("\n\\ No newline at end of file");
    }
  }

  private void line(String text) throws IOException {
    out.write((text + "\n").getBytes(US_ASCII));
  }

  private static String range(int start, int end) {
    return end - start == 1 ? "" + end : (start + (end > start ? 1 : 0)) + "," + (end - start);
  }

  private static boolean isText(byte[] content) {
    for (byte b : content) {
      if (b == 0) {
        return false;
      }
    }
    return Lines.countIn(content) <= MAX_LINES;
  }

  /** Returns the short name that Git has for the content. Nothing relies on its strength. */
  private static String name(byte @Nullable [] content) {
    if (content == null) {
      return "0000000";
    }
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-1");
      sha.update(("blob " + content.length + "\0").getBytes(US_ASCII));
      return HexFormat.of().formatHex(sha.digest(content)).substring(0, 7);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-1", e);
    }
  }

  private static String quote(String prefix, byte[] path) {
    StringBuilder text = new StringBuilder(prefix);
    for (byte b : path) {
      int escape = "\007\b\t\n\013\f\r\"\\".indexOf(b);
      if (escape >= 0) {
        text.append('\\').append("abtnvfr\"\\".charAt(escape));
      } else if (b < ' ' || b == 0x7f) {
        text.append('\\').append(Integer.toOctalString((b & 0xff) | 01000).substring(1));
      } else {
        text.append((char) b);
      }
    }
    return text.length() == prefix.length() + path.length ? text.toString() : "\"" + text + "\"";
  }
}
