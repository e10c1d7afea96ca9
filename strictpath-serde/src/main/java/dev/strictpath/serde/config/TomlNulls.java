package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * TOML has no null, and Jackson would write an empty string: as a path, that is the root. So the
 * key is left out, and a comment tells it from a key that is missing and should get its default.
 */
final class TomlNulls {
  private static final String NOTE = "# no value: ";

  private TomlNulls() {}

  /** Removes the nulls, and returns a comment for each. */
  static Set<String> drop(ObjectNode tree, Origin origin) throws ConfigException {
    Set<String> notes = new LinkedHashSet<>();
    drop(tree, JsonPointer.empty(), notes, origin);
    return notes;
  }

  /** Puts back the nulls that a file has comments for, and returns those comments. */
  static Set<String> restore(ObjectNode tree, Set<JsonPointer> noted) {
    Set<String> notes = new HashSet<>();
    for (JsonPointer pointer : noted) {
      if (tree.at(pointer.head()) instanceof ObjectNode parent
          && parent.putIfAbsent(pointer.last().getMatchingProperty(), parent.nullNode()) == null) {
        notes.add(NOTE + pointer);
      }
    }
    return notes;
  }

  static List<JsonPointer> noted(String text) {
    return text.lines()
        .filter(line -> line.startsWith(NOTE + "/"))
        .map(line -> JsonPointer.compile(line.substring(NOTE.length())))
        .toList();
  }

  private static void drop(JsonNode node, JsonPointer at, Set<String> notes, Origin origin)
      throws ConfigException {
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      if (node.get(i).isNull()) {
        throw new ConfigException(origin, "TOML cannot hold a null in a list");
      }
      drop(node.get(i), at.appendIndex(i), notes, origin);
    }
    for (Iterator<Map.Entry<String, JsonNode>> entries = node.properties().iterator();
        entries.hasNext(); ) {
      Map.Entry<String, JsonNode> entry = entries.next();
      if (entry.getValue().isNull()) {
        String pointer = at.appendProperty(entry.getKey()).toString();
        notes.add(NOTE + pointer.replaceAll("\\p{Cc}", "?"));
        entries.remove();
      } else if (entry.getValue().isContainerNode()) {
        drop(entry.getValue(), at.appendProperty(entry.getKey()), notes, origin);
      }
    }
  }
}
