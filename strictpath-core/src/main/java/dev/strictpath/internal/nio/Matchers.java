package dev.strictpath.internal.nio;

import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Glob;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The patterns of {@link FileSystem#getPathMatcher}. A glob never backtracks, as the JDK's do. */
final class Matchers {
  private Matchers() {}

  /** Returns a test of a path's text. */
  static Predicate<String> compile(String syntaxAndPattern) {
    // The JDK says what is malformed, on a file system with the same separator.
    FileSystem usual = FileSystems.getDefault();
    var unused =
        (usual.getSeparator().equals("/") ? usual : FileSystems.getFileSystem(URI.create("jrt:/")))
            .getPathMatcher(syntaxAndPattern);
    String[] parts = syntaxAndPattern.split(":", 2);
    if (!parts[0].equalsIgnoreCase("glob")) {
      return Pattern.compile(parts[1]).asMatchPredicate();
    }
    try {
      Glob glob = Glob.compileAsJdk(parts[1]);
      return text -> glob.after(text).matches();
    } catch (Refusal e) {
      throw new PatternSyntaxException(e.getMessage(), parts[1], -1);
    }
  }
}
