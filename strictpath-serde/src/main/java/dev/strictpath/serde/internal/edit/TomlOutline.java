package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Scans TOML, where the statements of one table can be spread over the whole file. */
final class TomlOutline extends InlineOutline {
  /** A table or an array of tables. It spans from its first statement to its last. */
  static final class Table extends Span {
    final @Nullable Table parent;

    /** Its keys from the root, as a header has them. */
    final String path;

    /** Where its header starts, if it has one. */
    int header = -1;

    /** What the keys of its statements start with, if dotted keys define it. */
    String prefix = "";

    /** The last statement that it has outside the sections of its subtables. */
    @Nullable Entry last;

    private final Map<String, Table> tables = new HashMap<>();

    Table(@Nullable Table parent, String path, JsonNode node, int start) {
      super(Kind.LINES, node, start, start);
      this.parent = parent;
      this.path = path;
    }

    String pathOf(String key) {
      return path.isEmpty() ? key : path + "." + key;
    }
  }

  /** Where the first header starts, if there is one. */
  int firstHeader = -1;

  boolean hasDottedKeys;

  private final Table root;

  TomlOutline(String text, JsonNode tree, Hints hints) {
    super(text, hints);
    root = new Table(null, "", tree, 0);
    for (Table section = root; (at = lines.nextToken(at)) < text.length(); ) {
      if (lines.has(at, "[")) {
        section = header();
      } else {
        statement(section);
      }
    }
  }

  @Override
  Span.Entry document() {
    return new Span.Entry(null, null, 0, root);
  }

  private Table header() {
    int start = at;
    int brackets = text.startsWith("[[", at) ? 2 : 1;
    at += brackets;
    Table table = root;
    for (Key key : keys()) {
      table =
          child(
              table.node.isArray()
                  ? (Table) table.entries.get(table.entries.size() - 1).value
                  : table,
              key,
              start);
    }
    if (brackets == 2) {
      Table item = new Table(table, table.path, table.node.get(table.entries.size()), start);
      new Span.Entry(table, null, start, item);
      table = item;
    }
    at += brackets;
    table.header = start;
    firstHeader = firstHeader < 0 ? start : firstHeader;
    extend(table);
    return table;
  }

  private void statement(Table section) {
    int start = at;
    List<Key> keys = keys();
    List<Table> way = new ArrayList<>(List.of(section));
    Table table = section;
    for (Key key : keys.subList(0, keys.size() - 1)) {
      table = child(table, key, start);
      table.prefix = text.substring(start, key.end()) + ".";
      way.add(table);
      hasDottedKeys = true;
    }
    Key key = keys.get(keys.size() - 1);
    Span.Entry entry = assignment(table, List.of(key), start, table.node.get(key.name()));
    way.forEach(each -> each.last = entry);
    extend(table);
  }

  private Table child(Table parent, Key key, int start) {
    return parent.tables.computeIfAbsent(
        key.name(),
        name -> {
          Table child =
              new Table(
                  parent,
                  parent.pathOf(text.substring(key.start(), key.end())),
                  parent.node.get(name),
                  start);
          new Span.Entry(parent, name, start, child);
          return child;
        });
  }

  private void extend(Table innermost) {
    for (Table table = innermost; table != null; table = table.parent) {
      table.end = at;
    }
  }
}
