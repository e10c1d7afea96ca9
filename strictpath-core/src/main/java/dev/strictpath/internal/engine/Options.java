package dev.strictpath.internal.engine;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks open and copy options, and fills in their defaults, as {@link Files} does. */
public final class Options {
  private Options() {}

  /** Tells whether these options let a link be followed. */
  public static boolean follow(LinkOption... options) {
    return !List.of(options).contains(NOFOLLOW_LINKS);
  }

  static Set<OpenOption> forChannel(OpenOption... options) {
    return consistent(Set.copyOf(List.of(options)));
  }

  static Set<OpenOption> forWriting(OpenOption... options) {
    if (options.length == 0) {
      return Set.of(CREATE, TRUNCATE_EXISTING, WRITE);
    }
    Set<OpenOption> all = new HashSet<>(List.of(options));
    if (all.contains(READ)) {
      throw new IllegalArgumentException("READ not allowed");
    }
    all.add(WRITE);
    return consistent(all);
  }

  static Set<CopyOption> forCopy(CopyOption... options) {
    return only(Set.of(REPLACE_EXISTING, COPY_ATTRIBUTES, NOFOLLOW_LINKS), options);
  }

  static Set<CopyOption> forMove(CopyOption... options) {
    return only(Set.of(REPLACE_EXISTING, ATOMIC_MOVE, NOFOLLOW_LINKS), options);
  }

  private static Set<OpenOption> consistent(Set<OpenOption> options) {
    for (OpenOption other : List.of(READ, TRUNCATE_EXISTING)) {
      if (options.contains(APPEND) && options.contains(other)) {
        throw new IllegalArgumentException("APPEND + " + other + " not allowed");
      }
    }
    return options;
  }

  private static Set<CopyOption> only(Set<CopyOption> supported, CopyOption... options) {
    for (CopyOption option : options) {
      if (!supported.contains(option)) {
        throw new UnsupportedOperationException("unsupported option: " + option);
      }
    }
    return Set.copyOf(List.of(options));
  }
}
