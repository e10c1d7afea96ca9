package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import dev.strictpath.serde.internal.edit.Editor;
import dev.strictpath.serde.internal.edit.Hints;
import dev.strictpath.serde.internal.edit.YamlEditor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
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

  /** The header of a block, up to its comment. */
  private static final Pattern HEADER = Pattern.compile("^[-+|>\\d]+[ \\t]+");

  private YamlText() {}

  private static LoaderOptions options() {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    return options;
  }

  static Parser events(String text) {
    return new ParserImpl(
        new StreamReader(new WholeCharacters(forSnakeYaml(text, "/"))), options());
  }

  /** An editor takes only positions from the events, so another escape stands in for the slash. */
  static Editor editor(String text, JsonNode tree, Hints hints) {
    return new YamlEditor(
        text,
        new ParserImpl(new StreamReader(new WholeCharacters(forSnakeYaml(text, "\\0"))), options()),
        tree,
        hints);
  }

  private static String forSnakeYaml(String text, String slash) {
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
        result.append(rewritten(scalar.getStyle(), text.substring(start, done), slash));
      }
    }
    return result.append(spaced, done, spaced.length()).toString();
  }

  private static String rewritten(ScalarStyle style, String scalar, String slash) {
    return switch (style) {
      case DOUBLE_QUOTED -> withSlash(scalar, slash);
      case LITERAL, FOLDED ->
          HEADER.matcher(scalar).replaceFirst(header -> header.group().replace('\t', ' '));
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
    return new ScannerImpl(new StreamReader(new WholeCharacters(text)), options());
  }
}
