package dev.strictpath.internal.parse;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One name of a path that arrives already split.
 *
 * @param text what it says
 * @param stored the name as the file system holds it, or null if there is only text
 * @param listed whether it was read from this root, so that no name rule applies to it
 */
public record Name(String text, @Nullable Path stored, boolean listed) {
  /** The name of a directory in itself. */
  public static final Name SELF = of(".");

  /** The name of a directory's parent. */
  public static final Name PARENT = of("..");

  /** Returns untrusted text. */
  public static Name of(String text) {
    return new Name(text, null, false);
  }

  /** Returns a name that was read from the file system. */
  public static Name stored(Path name) {
    return new Name(name.toString(), name, true);
  }

  /** Returns the names of a path that was read from the file system. */
  public static List<Name> allOf(List<Path> names) {
    return names.stream().map(Name::stored).toList();
  }

  /** Counts the {@code ..} in one name for a reader that takes a backslash as a separator. */
  public static int climbs(String name) {
    return name.contains("..") ? Collections.frequency(List.of(name.split("\\\\", -1)), "..") : 0;
  }

  /** Returns the same name as input from elsewhere, to which the name rules apply. */
  public Name untrusted() {
    return new Name(text, undecoded(), false);
  }

  /** Returns the stored name if its text does not lead back to it, and else null. */
  public @Nullable Path undecoded() {
    return stored == null || RawNames.isExact(text) || RawNames.isText(stored) ? null : stored;
  }

  /** Two names that the locale cannot decode may have the same text, and are still two. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name
        && text.equals(name.text)
        && Objects.equals(undecoded(), name.undecoded());
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }
}
