package dev.strictpath.internal.parse;

import dev.strictpath.NameRules;
import dev.strictpath.PathRejectedException.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Applies the {@link NameRules}. Nothing is decoded, expanded or trimmed. */
public final class InputParser {
  /** The most characters that untrusted text may have. */
  static final int MAX_INPUT = 4096;

  /** No encoding turns this many characters into more than 255 bytes. */
  private static final int SURELY_SHORT = 63;

  private final Platform platform;
  private final boolean windowsSyntax;
  private final boolean windowsLimits;

  /** Whether the boundary's own joins split names at a backslash, whatever this parser does. */
  private final boolean joinsSplit;

  /** Makes a parser for one file system. */
  public InputParser(Platform platform, NameRules rules) {
    this(platform, rules, rules != NameRules.NATIVE);
  }

  private InputParser(Platform platform, NameRules rules, boolean joinsSplit) {
    this.platform = platform;
    this.joinsSplit = joinsSplit;
    // The zip file system turns a backslash into a slash itself.
    windowsSyntax = rules != NameRules.NATIVE || platform.isWindows() || platform.isZip();
    windowsLimits = rules == NameRules.PORTABLE || platform.isWindows();
  }

  /** Returns this parser with {@code STANDARD} rules changed to {@code NATIVE}. */
  public InputParser withHostSyntax() {
    return windowsLimits ? this : new InputParser(platform, NameRules.NATIVE, joinsSplit);
  }

  /** Tells whether a join takes a backslash as a separator. */
  public boolean joinsSplit() {
    return joinsSplit;
  }

  /** Parses a path. */
  public Input parse(String untrusted) throws Refusal {
    checkCharacters(untrusted);
    String text = windowsSyntax ? untrusted.replace('\\', '/') : untrusted;
    String prefix = prefix(text);
    boolean tidy = prefix.isEmpty();
    boolean climbs = false;
    boolean directory = false;
    boolean dot = false;
    for (int start = prefix.length(), end; start <= text.length(); start = end + 1) {
      end = text.indexOf('/', start);
      end = end < 0 ? text.length() : end;
      int length = end - start;
      directory = length == 0 || (length == 1 && text.charAt(start) == '.');
      dot = directory && (dot || length == 1);
      if (directory) {
        tidy = false;
      } else if (length == 2 && text.startsWith("..", start)) {
        climbs = true;
      } else if (windowsLimits || length > SURELY_SHORT) {
        checkName(text.substring(start, end));
      }
    }
    String names = tidy ? text : tidy(text.substring(prefix.length()));
    return new Input(prefix, names, climbs, directory && !text.isEmpty(), dot, null);
  }

  /** Parses relative names, none of which is empty or has a slash. Each stays one name. */
  public Input parse(List<Name> names) throws Refusal {
    StringJoiner text = new StringJoiner("/");
    boolean climbs = false;
    boolean dot = false;
    boolean undecoded = false;
    for (Name name : names) {
      dot = name.equals(Name.SELF);
      undecoded |= name.undecoded() != null;
      if (name.equals(Name.PARENT)) {
        climbs = true;
      } else if (!dot && !name.listed()) {
        checkWhole(name);
      }
      if (!dot) {
        text.add(name.text());
      }
    }
    checkLength(text.length());
    return new Input("", text.toString(), climbs, dot, dot, undecoded ? split(names) : null);
  }

  /** Parses text that must be exactly one name. */
  public Input parseName(String untrusted) throws Refusal {
    Input input = parse(untrusted);
    if (untrusted.isEmpty()) {
      throw new Refusal(Kind.INVALID_NAME, "the name is empty");
    }
    if (input.isAbsolute()
        || input.climbs()
        || untrusted.contains("/")
        || !input.text().equals(untrusted)) {
      throw new Refusal(Kind.INVALID_NAME, "expected one name, not a path, \".\" or \"..\"");
    }
    return input;
  }

  /** Parses the last name of a path from any system, so both separators count under all rules. */
  public Input parseBaseName(String sent) throws Refusal {
    return parseName(sent.substring(Math.max(sent.lastIndexOf('/'), sent.lastIndexOf('\\')) + 1));
  }

  /** Refuses text that is too long, or that no file system can hold. */
  public static void checkCharacters(String text) throws Refusal {
    checkLength(text.length());
    if (text.indexOf('\0') >= 0) {
      throw new Refusal(Kind.INVALID_NAME, "a name contains a NUL character");
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
        throw new Refusal(
            Kind.INVALID_NAME,
            "a name contains an unpaired surrogate, which no file system can encode");
      }
    }
  }

  private static void checkLength(int characters) throws Refusal {
    if (characters > MAX_INPUT) {
      throw new Refusal(Kind.TOO_LONG, "the input is longer than " + MAX_INPUT + " characters");
    }
  }

  private void checkWhole(Name name) throws Refusal {
    String text = name.text();
    checkCharacters(text);
    if (windowsSyntax && text.indexOf('\\') >= 0) {
      throw new Refusal(
          Kind.INVALID_NAME, "a name contains a backslash, which separates names here");
    }
    if (name.undecoded() == null && (windowsLimits || text.length() > SURELY_SHORT)) {
      checkName(text);
    } else if (windowsLimits) {
      WindowsNames.check(text); // its text does not give its length, which the resolver checks
    }
  }

  private List<Path> split(List<Name> names) throws Refusal {
    List<Path> split = new ArrayList<>();
    for (Name name : names) {
      Path undecoded = name.undecoded();
      if (undecoded != null && !platform.isHost()) {
        throw new Refusal(Kind.INVALID_NAME, "the name is not valid text");
      }
      if (!name.equals(Name.SELF)) {
        split.add(undecoded != null ? undecoded : platform.name(name.text()));
      }
    }
    return split;
  }

  private String prefix(String text) {
    if (text.startsWith("/")) {
      return text.startsWith("//") ? "//" : "/";
    }
    boolean drive =
        windowsSyntax
            && text.startsWith(":", 1)
            && text.charAt(0) < 0x80
            && Character.isLetter(text.charAt(0))
            && (text.length() == 2 || text.charAt(2) == '/');
    return drive ? text.substring(0, 2) : "";
  }

  private void checkName(String name) throws Refusal {
    platform.checkNameLength(platform.length(name));
    if (windowsLimits) {
      WindowsNames.check(name);
    }
  }

  private static String tidy(String text) {
    StringJoiner names = new StringJoiner("/");
    for (String name : text.split("/", -1)) {
      if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    return names.toString();
  }
}
