package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where one value is in the text. */
class Span {
  enum Kind {
    SCALAR,
    /** Entries between brackets or braces, with commas. */
    BRACKETS,
    /** Entries on lines of their own: a YAML block, a TOML table, or an array of tables. */
    LINES,
    /** A YAML alias. */
    ALIAS,
    /** A form too rare to edit, which is replaced whole. */
    OPAQUE
  }

  /** A key and its value, a list's item, or the whole document. */
  static final class Entry {
    final @Nullable Span parent;

    /** Null for an item, and for YAML's {@code <<}. */
    final @Nullable String key;

    final int start;
    final Span value;

    /** Where the key is, if it is written only once. */
    int keyStart = -1;

    int keyEnd = -1;

    /** The position after YAML's colon or dash, if it has one. */
    int mark = -1;

    /** Adds itself to {@code parent}. */
    Entry(@Nullable Span parent, @Nullable String key, int start, Span value) {
      this.parent = parent;
      this.key = key;
      this.start = start;
      this.value = value;
      if (parent != null) {
        parent.entries.add(this);
      }
    }

    boolean isInBrackets() {
      return parent != null && parent.kind == Kind.BRACKETS;
    }
  }

  final Kind kind;

  /** The node that was read from here. The caller may since have changed a container's content. */
  final JsonNode node;

  final List<Entry> entries;
  final int start;
  int end;

  Span(Kind kind, JsonNode node, int start, int end) {
    this.kind = kind;
    entries = kind == Kind.SCALAR ? List.of() : new ArrayList<>(0);
    this.node = node;
    this.start = start;
    this.end = end;
  }
}
