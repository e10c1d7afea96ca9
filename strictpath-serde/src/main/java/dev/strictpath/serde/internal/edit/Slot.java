package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a container as it is to be.
 *
 * @param old the entry that it is, if the text has it
 * @param moved the edited text of {@code old}, if that has to leave its place
 */
record Slot(
    @Nullable String key, JsonNode value, Span.@Nullable Entry old, @Nullable String moved) {
  static Slot added(@Nullable String key, JsonNode value) {
    return new Slot(key, value, null, null);
  }

  static Slot kept(Span.Entry old) {
    return new Slot(old.key, old.value.node, old, null);
  }
}
