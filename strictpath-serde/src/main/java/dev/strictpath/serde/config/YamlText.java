package dev.strictpath.serde.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.Scanner;
import org.yaml.snakeyaml.scanner.ScannerImpl;
import org.yaml.snakeyaml.tokens.ScalarToken;
import org.yaml.snakeyaml.tokens.Token;

/**
 * Rewrites two things that YAML 1.2 allows and SnakeYAML refuses: a tab between tokens, and an
 * escaped slash. SnakeYAML's own scanner says where the scalars are, so their text is not touched.
 */
final class YamlText {
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\/]");

  /** A line from its first character on, or a whole line that is blank or only a comment. */
  private static final Pattern NOT_INDENTATION =
      Pattern.compile("(?m)^[ \\t]*+(#.*)?$|[^ \\t\\r\\n].*");

  private YamlText() {}

  static LoaderOptions options() {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    return options;
  }

  static String forSnakeYaml(String text) {
    if (!(text.contains("\t") || text.contains("\\/")) || scans(text)) {
      return text;
    }
    // Both copies have each character where the text has it.
    String spaced =
        NOT_INDENTATION
            .matcher(text)
            .replaceAll(line -> Matcher.quoteReplacement(line.group().replace('\t', ' ')));
    Scanner tokens = scanner(withSlash(spaced, "\\0"));
    StringBuilder result = new StringBuilder();
    int done = 0;
    int codePoints = 0;
    while (tokens.checkToken()) {
      if (tokens.getToken() instanceof ScalarToken scalar) {
        int from = scalar.getStartMark().getIndex();
        int start = text.offsetByCodePoints(done, from - codePoints);
        codePoints = scalar.getEndMark().getIndex();
        result.append(spaced, done, start);
        done = text.offsetByCodePoints(start, codePoints - from);
        result.append(rewritten(scalar.getStyle(), text.substring(start, done)));
      }
    }
    return result.append(spaced, done, spaced.length()).toString();
  }

  private static String rewritten(ScalarStyle style, String scalar) {
    return switch (style) {
      case DOUBLE_QUOTED -> withSlash(scalar, "/");
      case LITERAL, FOLDED -> scalar.replaceFirst("^(\\S+)[ \\t]+", "$1 "); // before a comment
      default -> scalar;
    };
  }

  private static String withSlash(String text, String slash) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            found -> Matcher.quoteReplacement(found.group().endsWith("/") ? slash : found.group()));
  }

  private static boolean scans(String text) {
    try {
      for (Scanner tokens = scanner(text); !tokens.checkToken(Token.ID.StreamEnd); ) {
        tokens.getToken();
      }
      return true;
    } catch (MarkedYAMLException e) {
      return false;
    }
  }

  private static Scanner scanner(String text) {
    return new ScannerImpl(new StreamReader(text), options());
  }
}
