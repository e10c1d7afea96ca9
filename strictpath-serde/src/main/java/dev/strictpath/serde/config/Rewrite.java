package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.Editor;
import dev.strictpath.serde.internal.edit.Edits;
import dev.strictpath.serde.internal.edit.Hints;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A file's text with the tree that was read from it. The tree is changed, and the text follows. */
final class Rewrite implements Hints {
  /**
   * A file's new content, and the lines of the old one whose comments it does not have.
   *
   * @param meant the tree that it should read as
   */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared
  record Result(byte[] bytes, ObjectNode meant, List<Integer> lostComments) {}

  final ObjectNode tree;
  final Origins origins = new Origins();

  private final Format format;
  private final Origin origin;
  private final TextFile text;
  private final Predicate<JsonNode> dates;
  private final Editor editor;
  private final IdentityHashMap<JsonNode, String> migratedKeys = new IdentityHashMap<>();

  /** The comments of a TOML file that stand for the nulls in the tree. */
  private Set<String> notes = Set.of();

  /** How the file states its version, or leaves it out, if that is the current one. */
  private @Nullable JsonNode currentVersion;

  Rewrite(Format format, Origin origin, TextFile text, Predicate<JsonNode> dates)
      throws IOException {
    this.format = format;
    this.origin = origin;
    this.text = text;
    this.dates = dates;
    tree = format.read(text.text(), origin, origins);
    editor = format.editor(text.lines, tree, this);
  }

  /** Brings the tree to the current version, if there are versions. */
  void migrate(@Nullable Versions versions) throws ConfigException {
    if (versions != null) {
      JsonNode stated = tree.path(Versions.FIELD);
      currentVersion = versions.check(tree, origins) == versions.current() ? stated : null;
      versions.migrate(tree, origin, origins);
      if (currentVersion == null) {
        noteKeys(tree);
      }
    }
  }

  /** Changes the tree into what the file is to hold once {@code saved} is saved in it. */
  void revise(Saved saved, Revision.@Nullable Loaded loaded) {
    notes = TomlNulls.restore(tree, origins.leftOut);
    new Revision(saved, loaded, origins.anchorKeys).apply(tree);
    if (currentVersion != null && currentVersion.isMissingNode()) {
      tree.remove(Versions.FIELD);
    } else if (currentVersion != null) {
      tree.set(Versions.FIELD, currentVersion);
    }
  }

  /**
   * Edits the text. The values at {@code anew} are written again, and if it is null, the whole
   * file.
   */
  Result write(@Nullable Set<JsonPointer> anew) throws ConfigException {
    Set<String> wanted = format == Format.TOML ? TomlNulls.drop(tree, origin) : Set.of();
    Edits edits = new Edits();
    if (anew == null) {
      edits.replace(0, text.lines.length(), editor.whole(tree) + lines(wanted));
    } else {
      Set<JsonNode> nodes = Collections.newSetFromMap(new IdentityHashMap<>());
      anew.forEach(pointer -> nodes.add(tree.at(pointer)));
      edits = editor.edits(tree, nodes);
      editNotes(edits, wanted);
    }
    List<Integer> lost =
        edits.lost(editor.comments()).stream()
            .filter(comment -> !notes.contains(comment.text()))
            .map(Editor.Comment::line)
            .toList();
    return new Result(text.edited(edits), tree, lost);
  }

  @Override
  public @Nullable Object source(JsonNode node) {
    return origins.of(node);
  }

  @Override
  public List<JsonNode> merges(JsonNode mapping) {
    return origins.merges.getOrDefault(mapping, List.of());
  }

  @Override
  public @Nullable String newKey(JsonNode node) {
    return migratedKeys.get(node);
  }

  @Override
  public boolean isDate(JsonNode node) {
    return dates.test(node);
  }

  private void noteKeys(JsonNode node) {
    node.properties().forEach(entry -> migratedKeys.put(entry.getValue(), entry.getKey()));
    node.forEach(this::noteKeys);
  }

  private void editNotes(Edits edits, Set<String> wanted) {
    Set<String> missing = new LinkedHashSet<>(wanted);
    missing.removeAll(notes);
    for (Editor.Comment comment : notes.isEmpty() ? List.<Editor.Comment>of() : editor.comments()) {
      if (notes.contains(comment.text()) && !wanted.contains(comment.text())) {
        edits.replace(comment.start(), comment.start() + comment.text().length() + 1, "");
      }
    }
    edits.insertLast(text.lines.length(), lines(missing));
  }

  private static String lines(Set<String> comments) {
    return comments.stream().map(comment -> comment + "\n").collect(Collectors.joining());
  }
}
