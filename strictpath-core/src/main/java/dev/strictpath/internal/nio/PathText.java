package dev.strictpath.internal.nio;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Printable;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The names that come before the root in the text of a path from {@code toPath()}, as in {@code
 * /dev/null/strictpath-text-is-not-a-host-path/<id>/a/b}.
 *
 * <p>Some libraries open a path's text on the host. Nothing is or can be made below this prefix:
 * {@code /dev/null} is no directory, even for root, and Windows allows no name with a question
 * mark. Some libraries first remove each {@code ..} with the name before it, so the prefix has one
 * spare name for each.
 */
final class PathText {
  private static final List<Name> NOWHERE =
      List.of(
          Name.of("dev"),
          Name.of("null"),
          Name.of("strictpath-text-is-not-a-host-path" + (File.separatorChar == '/' ? "" : "?")));

  private static final Name SPARE = Name.of("_");

  private final Scope scope;

  /** Made on first use. Threads that race get equal values. */
  private @Nullable Name id;

  PathText(Scope scope) {
    this.scope = scope;
  }

  /** Returns {@code names}, which start at the root, with the prefix before them. */
  List<Name> prefixed(List<Name> names) {
    List<Name> all = new ArrayList<>(NOWHERE);
    for (Name name : names) {
      all.addAll(Collections.nCopies(Name.climbs(name.text()), SPARE));
    }
    all.add(id());
    all.addAll(names);
    return all;
  }

  /** Undoes {@link #prefixed}. Names without a prefix start at the root as they are. */
  List<Name> stripped(List<Name> names, String text) {
    int at = NOWHERE.size();
    if (names.size() < at || !names.subList(0, at).equals(NOWHERE)) {
      return names;
    }
    while (at < names.size() && names.get(at).equals(SPARE)) {
      at++;
    }
    if (at == names.size() || !names.get(at).equals(id())) {
      throw new InvalidPathException(
          Printable.escape(text),
          "It is the text of a path of another root, or of another process");
    }
    return names.subList(at + 1, names.size());
  }

  /** Tells whether {@code pattern} was made from the text of one of this root's paths. */
  boolean isIn(String pattern) {
    return pattern.contains(id().text());
  }

  /** Equal for one directory, so that a library that knows a lock by its text sees a clash. */
  private Name id() {
    Name known = id;
    if (known == null) {
      known = Name.of(Salted.hash(scope.rootIdentity()));
      id = known;
    }
    return known;
  }

  /** Without the salt, a reader of the text could test guesses at where the root is. */
  private static final class Salted {
    private static final byte[] SALT = new byte[16];

    static {
      new SecureRandom().nextBytes(SALT);
    }

    static String hash(String text) {
      try {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        digest.update(SALT);
        return HexFormat.of().formatHex(digest.digest(text.getBytes(UTF_8)), 0, 8);
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException("every JDK has SHA-256", e);
      }
    }
  }
}
