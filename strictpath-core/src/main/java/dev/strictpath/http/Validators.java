package dev.strictpath.http;

import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a conditional request is compared with, as in RFC 9110, section 13.
 *
 * @param tag the entity tag, with its quotes
 * @param modified the second of the last change
 */
record Validators(@Nullable String tag, @Nullable Long modified) {
  /** A comma can be part of a tag, so a list cannot be split at commas. */
  private static final Pattern TAG = Pattern.compile("(W/)?(\"[^\"]*+\")");

  /** Returns 412 or 304 if a condition of a GET or HEAD says so, and else 200. */
  int status(Function<String, @Nullable String> request) {
    String match = request.apply("If-Match");
    if (match != null
        ? !isAmong(match, true)
        : changedSince(request.apply("If-Unmodified-Since"), false)) {
      return 412;
    }
    String noneMatch = request.apply("If-None-Match");
    boolean current =
        noneMatch != null
            ? isAmong(noneMatch, false)
            : !changedSince(request.apply("If-Modified-Since"), true);
    return current ? 304 : 200;
  }

  /** Tells whether a client that sent this {@code If-Range} holds a part of this very version. */
  boolean allowsRange(@Nullable String held, long now) {
    if (held == null) {
      return true;
    }
    String text = held.strip();
    if (text.startsWith("\"")) {
      return text.equals(tag);
    }
    // Until its second has passed, a date can yet stand for another version.
    return modified != null && modified < now && modified.equals(HttpDates.parse(text));
  }

  private boolean changedSince(@Nullable String date, boolean ifUnknown) {
    Long since = HttpDates.parse(date);
    return (since == null || modified == null) ? ifUnknown : modified > since;
  }

  private boolean isAmong(String tags, boolean strong) {
    if (tags.strip().equals("*")) {
      return true;
    }
    if (tag == null || (strong && tag.startsWith("W/"))) {
      return false;
    }
    String opaque = tag.startsWith("W/") ? tag.substring(2) : tag;
    return TAG.matcher(tags)
        .results()
        .anyMatch(sent -> sent.group(2).equals(opaque) && !(strong && sent.group(1) != null));
  }
}
