package dev.strictpath.internal.parse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * Untrusted text, split into names that passed the name rules.
 *
 * @param prefix empty for relative input; else {@code /}, {@code //} or a drive such as {@code C:}
 * @param text the names joined by {@code /}; none is empty or {@code .}
 * @param climbs whether a name is {@code ..}
 * @param directory whether the text ended in a way that only a directory can, as in {@code a/}
 * @param dot whether a {@code .} came after the last name, as in {@code a/.}
 * @param split the names, if some have more in them than {@code text} can say
 */
public record Input(
    String prefix,
    String text,
    boolean climbs,
    boolean directory,
    boolean dot,
    @Nullable List<Path> split) {
  /** Tells whether the text did not start from the current directory. */
  public boolean isAbsolute() {
    return !prefix.isEmpty();
  }

  /** Tells whether the last name was {@code .} or {@code ..}. */
  public boolean endsInDots() {
    return dot || (climbs && (text.equals("..") || text.endsWith("/..")));
  }

  /** Returns the names, in order. */
  public List<Path> names(Platform platform) throws Refusal {
    if (split != null) {
      return split;
    }
    List<Path> names = new ArrayList<>();
    StringTokenizer tokens = new StringTokenizer(text, "/");
    while (tokens.hasMoreTokens()) {
      names.add(platform.name(tokens.nextToken()));
    }
    return names;
  }

  /** Returns {@code start} with the names after it. */
  public Path below(Path start, Platform platform) throws Refusal {
    return split == null
        ? start.resolve(platform.path(text))
        : split.stream().reduce(start, Path::resolve);
  }
}
