package dev.strictpath.serde.config;

import dev.strictpath.ValidatedPath;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses {@code KEY=VALUE} lines. Nothing is expanded, and no error repeats a line's text. */
final class EnvFile {
  private static final Pattern SKIPPED = Pattern.compile("\\h*+(?:#[^\\n]*+)?(?:\\n|\\z)");
  private static final Pattern KEY =
      Pattern.compile("\\h*+(?:export\\h++)?(" + Secret.NAME + ")\\h*+=");
  private static final Pattern QUOTE = Pattern.compile("\\h*+(['\"])");
  private static final Pattern BARE = Pattern.compile("[^\\n]*+\\n?");
  private static final Pattern COMMENT = Pattern.compile("\\h#");

  private final String text;
  private final Origin origin;
  private final Matcher matcher;
  private int position;

  private EnvFile(String text, Origin origin) {
    this.text = text;
    this.origin = origin;
    matcher = KEY.matcher(text);
  }

  static Map<String, Secret> read(ValidatedPath<?> file) throws IOException {
    Origin origin = Origin.of(file, "");
    return new EnvFile(TextFile.read(file, origin).text(), origin).entries();
  }

  private Map<String, Secret> entries() throws ConfigException {
    Map<String, Secret> secrets = new HashMap<>();
    while (position < text.length()) {
      if (take(SKIPPED)) {
        continue;
      }
      if (!take(KEY)) {
        throw failure("expected KEY=VALUE");
      }
      String name = matcher.group(1);
      if (secrets.containsKey(name)) {
        throw failure("duplicate key " + name + "; keep one of the two");
      }
      if (secrets.size() == TreeBuilder.MAX_VALUES) {
        throw failure("it passes the limit of 250,000 values");
      }
      String value = take(QUOTE) ? quoted(matcher.group(1).charAt(0)) : bare();
      secrets.put(name, new Secret(name, value.toCharArray()));
    }
    return secrets;
  }

  private String bare() {
    take(BARE);
    return COMMENT.split(matcher.group(), 2)[0].strip();
  }

  private String quoted(char quote) throws ConfigException {
    StringBuilder value = new StringBuilder();
    for (int i = position; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == quote) {
        position = i + 1;
        if (!take(SKIPPED)) {
          throw failure("there is more after the closing quote");
        }
        return value.toString();
      }
      int escape =
          quote == '"' && c == '\\' && i + 1 < text.length()
              ? "nrt\"\\$".indexOf(text.charAt(i + 1))
              : -1;
      value.append(escape < 0 ? c : "\n\r\t\"\\$".charAt(escape));
      i += escape < 0 ? 0 : 1;
    }
    throw failure("the quote is never closed");
  }

  private boolean take(Pattern pattern) {
    boolean found = matcher.usePattern(pattern).region(position, text.length()).lookingAt();
    position = found ? matcher.end() : position;
    return found;
  }

  private ConfigException failure(String reason) {
    return new ConfigException(origin.at(TextFile.lineAt(text, position)), reason);
  }
}
