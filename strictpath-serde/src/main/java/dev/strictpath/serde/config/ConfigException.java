package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonPointer;
import dev.strictpath.ValidatedPath;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A configuration file is wrong. The message has the file, the line if it is known, and the cause.
 */
public final class ConfigException extends IOException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST = 1000;
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\u2028\\u2029]");

  private final transient @Nullable ValidatedPath<?> file;

  /** The line, or 0. */
  private final int line;

  private transient String pointer = "";

  ConfigException(Origin origin, String reason) {
    super(printable(origin + ": " + reason));
    file = origin.file();
    line = origin.line();
  }

  /** Returns the file at fault, if it is one that exists. */
  public Optional<ValidatedPath<?>> file() {
    return Optional.ofNullable(file);
  }

  /** Returns the line at fault, counted from 1. */
  public OptionalInt line() {
    return line > 0 ? OptionalInt.of(line) : OptionalInt.empty();
  }

  ConfigException at(JsonPointer setting) {
    pointer = setting.toString();
    return this;
  }

  /** Returns the setting at fault, or the empty pointer. */
  JsonPointer pointer() {
    return JsonPointer.compile(pointer);
  }

  /** Messages quote the file's keys and values. */
  private static String printable(String text) {
    String shown = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    return UNSAFE.matcher(shown).replaceAll(c -> "\\\\u%04x".formatted(c.group().codePointAt(0)));
  }
}
