package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the caller knows about the nodes of its trees. */
public interface Hints {
  /** Returns an object that a node shares with the copies that aliases made of it. */
  @Nullable Object source(JsonNode node);

  /** Returns the values of a YAML mapping's {@code <<} keys. */
  List<JsonNode> merges(JsonNode mapping);

  /** Returns the key that a node of the text has been given in place of its own, if any. */
  @Nullable String newKey(JsonNode node);

  /** Tells whether a text stands for a date or a time. */
  boolean isDate(JsonNode text);
}
