package dev.strictpath.internal.policy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.parse.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Turns a rule into the globs that its author meant. A deny that silently matched nothing would
 * fail open, so a rule that cannot match is an error.
 */
final class RuleGlobs {
  private static final Pattern NEVER_MATCHES =
      Pattern.compile(
          "^(\\.?/?)$|//|/\\.(/|$)"
              + "|/(,[^{]*)?}$|(^|/)\\{([^}]*,)?\\.?/"); // the same, in braces

  /** A backslash with nothing to escape. */
  private static final Pattern SEPARATOR = Pattern.compile("\\\\[\\w.]|[^\\\\]\\\\$");

  /** A drive, or the prefix that {@code getPathMatcher} takes. */
  private static final Pattern FOREIGN_START = Pattern.compile("^([A-Za-z]:[/\\\\]|glob:)");

  /** Escapes that no one means as a separator come first; group 1 is any other backslash. */
  private static final Pattern BACKSLASH =
      Pattern.compile(
          "\\\\\\[.*?\\\\]|\\\\\\{.*?\\\\}" // a pair of brackets
              + "|(?:^|/)\\\\." // at the start of a name
              + "|(?:^|/)\\*\\\\[*?]\\*$|/\\*\\\\[*?]$" // any name with that character
              + "|(\\\\+)");

  private RuleGlobs() {}

  static List<Glob> ofAllows(List<String> rules) {
    return rules.stream().flatMap(rule -> globs(rule, UnaryOperator.identity()).stream()).toList();
  }

  /**
   * {@code d\*} may be a name with a star in it, or what is in {@code d} as Windows writes it. A
   * deny covers both.
   */
  static List<Glob> ofDenies(List<String> rules, UnaryOperator<String> spelling) {
    List<Glob> globs = new ArrayList<>();
    for (String rule : rules) {
      globs.addAll(globs(rule, spelling));
      String separated =
          BACKSLASH.matcher(rule).replaceAll(found -> found.group(1) == null ? "$0" : "/");
      try {
        globs.addAll(separated.equals(rule) ? List.of() : compile(separated, spelling));
      } catch (Refusal onlyAnEscape) {
        // With a separator there it is no pattern, so that is not what was meant.
      }
    }
    return List.copyOf(globs);
  }

  /**
   * Returns the denies, and one more for each allow such as {@code !x}. That is a name here, but
   * its author may have meant "not x", as other tools read it.
   */
  static List<String> withNegations(List<String> allowed, List<String> denied) {
    List<String> all = new ArrayList<>(denied);
    for (String rule : allowed) {
      if (rule.startsWith("!")) {
        String rest = rule.replaceFirst("^!/?", "");
        try {
          var unused = globs(rest, UnaryOperator.identity());
          all.add(rest);
          warn("allow", rule, "so it is also read as a deny of the rest; write that with deny");
        } catch (IllegalArgumentException onlyAName) {
          // The rest is no rule, so that is not what was meant.
        }
      }
    }
    for (String rule : denied) {
      if (rule.startsWith("!")) {
        warn(
            "deny",
            rule,
            "so it makes no exception and denies only such a name; list what is permitted with allow");
      }
    }
    return all;
  }

  private static void warn(String method, String rule, String consequence) {
    Warnings.warn(
        "StrictPath's %s(\"%s\"): a glob has no negation, %s. For a name that starts with !, write \\!"
            .formatted(method, Printable.escape(rule), consequence));
  }

  private static List<Glob> globs(String rule, UnaryOperator<String> spelling) {
    try {
      if (FOREIGN_START.matcher(rule).find()) {
        throw misspelled("a rule is a glob that starts at the root", rule);
      }
      if (SEPARATOR.matcher(rule).find()) {
        throw misspelled("only / separates the names in a rule", rule);
      }
      if (NEVER_MATCHES.matcher(rule).find()) {
        throw new Refusal(Kind.INVALID_NAME, "write it as names with one / between them");
      }
      return compile(rule, spelling);
    } catch (Refusal e) {
      throw new IllegalArgumentException(
          Printable.escape("\"" + rule + "\": " + e.getMessage()), e);
    }
  }

  private static List<Glob> compile(String rule, UnaryOperator<String> spelling) throws Refusal {
    String text = spelling.apply(rule.endsWith("/") ? rule + "**" : rule);
    // All that is in a directory, and so the directory too.
    return text.endsWith("/**")
        ? List.of(Glob.compile(text), Glob.compile(text.substring(0, text.lastIndexOf('/'))))
        : List.of(Glob.compile(text));
  }

  private static Refusal misspelled(String why, String rule) {
    String right =
        FOREIGN_START
            .matcher(rule)
            .replaceFirst("")
            .replaceAll("\\\\+", "/")
            .replaceFirst("^/", "");
    return new Refusal(Kind.INVALID_NAME, why + ", as in \"" + right + "\"");
  }
}
