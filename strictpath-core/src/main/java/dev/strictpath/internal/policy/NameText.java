package dev.strictpath.internal.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What a stored name says, whatever the locale. A POSIX name is bytes, which the JVM decodes by its
 * locale: in the C locale, {@code toString()} loses every letter outside ASCII.
 *
 * @param readings the name as UTF-8, and in the JVM's encoding if that reads differently
 * @param lossy whether the bytes are valid in neither, so that only their ASCII can be compared
 */
public record NameText(List<String> readings, boolean lossy) {
  /** Reads one name. */
  public static NameText of(Path name) {
    String local = name.toString();
    if (RawNames.isExact(local) || !Platform.of(name).storesBytes()) {
      return exactly(local);
    }
    byte[] bytes = RawNames.bytes(name);
    String utf8 = new String(bytes, UTF_8);
    boolean isUtf8 = Arrays.equals(utf8.getBytes(UTF_8), bytes);
    return RawNames.isText(name)
        ? new NameText(isUtf8 ? List.of(utf8, local) : List.of(local), false)
        : new NameText(List.of(utf8), !isUtf8);
  }

  /** Returns a name with one reading. */
  public static NameText exactly(String text) {
    return new NameText(List.of(text), false);
  }

  /** Returns this name with {@code change} applied to each reading. */
  public NameText map(UnaryOperator<String> change) {
    String first = change.apply(readings.get(0));
    return new NameText(
        readings.size() == 1 ? List.of(first) : List.of(first, change.apply(readings.get(1))),
        lossy);
  }
}
