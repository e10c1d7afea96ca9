package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.strictpath.serde.internal.edit.Canonical;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a new file before it is written, and compares it with what was meant. */
final class ReadBack {
  private static final int ROUNDS = 3;

  /** Makes a file from scratch each time, so that none of its trees is held while it is read. */
  interface Writer {
    /** Takes what {@link Rewrite#write} takes. */
    Rewrite.Result write(@Nullable Set<JsonPointer> anew) throws IOException;
  }

  private final Format format;
  private final Origin origin;
  private final Set<JsonPointer> wrong = new HashSet<>();

  ReadBack(Format format, Origin origin) {
    this.format = format;
    this.origin = origin;
  }

  /** A value that does not come out right is written anew, and if that fails, the whole file. */
  Rewrite.Result edited(Writer writer) throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      Rewrite.Result result = writer.write(wrong);
      try {
        if (holds(result)) {
          return result;
        }
      } catch (ConfigException e) {
        break; // if it has passed a limit, the whole file will too
      }
    }
    return whole(writer.write(null));
  }

  Rewrite.Result whole(Rewrite.Result result) throws IOException {
    if (!holds(result)) {
      throw new ConfigException(origin, "a value cannot be written in " + format + " as it is");
    }
    return result;
  }

  private boolean holds(Rewrite.Result result) throws IOException {
    JsonNode read =
        format.read(TextFile.decode(result.bytes(), origin).text(), origin, new Origins());
    boolean equal = Canonical.equal(result.meant(), read);
    if (!equal) {
      noteDifferences(result.meant(), read, JsonPointer.empty());
    }
    return equal;
  }

  private void noteDifferences(JsonNode meant, JsonNode read, JsonPointer at) {
    if (meant.isEmpty()
        || meant.getNodeType() != read.getNodeType()
        || meant.size() != read.size()) {
      if (!Canonical.equal(meant, read)) {
        wrong.add(at);
      }
      return;
    }
    for (int i = 0; meant.isArray() && i < meant.size(); i++) {
      noteDifferences(meant.get(i), read.get(i), at.appendIndex(i));
    }
    meant
        .properties()
        .forEach(
            entry ->
                noteDifferences(
                    entry.getValue(),
                    read.path(entry.getKey()),
                    at.appendProperty(entry.getKey())));
  }
}
