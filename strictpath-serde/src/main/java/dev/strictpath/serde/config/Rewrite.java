package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.Canonical;
import dev.strictpath.serde.internal.edit.Editor;
import dev.strictpath.serde.internal.edit.Edits;
import dev.strictpath.serde.internal.edit.Hints;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A file's text with the tree that was read from it. The tree is changed, and the text follows. */
final class Rewrite implements Hints {
  /** A file's new content, and the lines of the old one whose comments it does not have. */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared
  record Result(byte[] bytes, List<Integer> lostComments) {}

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
    tree = format.read(text.text, origin, origins);
    editor = format.editor(text.lines(), tree, this);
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
   * Returns a file that is known to read as the tree does now. A value that does not come out right
   * when it is edited is written anew, and if that fails too, so is the whole file.
   */
  Result write() throws IOException {
    Set<String> wanted = format == Format.TOML ? TomlNulls.drop(tree, origin) : Set.of();
    Set<JsonNode> wrong = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int round = 0; round < 3; round++) {
      Edits edits = editor.edits(tree, wrong);
      editNotes(edits, wanted);
      byte[] bytes = text.edited(edits);
      try {
        if (readsBack(bytes, wrong)) {
          return result(bytes, edits);
        }
      } catch (ConfigException e) {
        break; // if it has passed a limit, the whole file will too
      }
    }
    return whole(wanted);
  }

  /** Returns a file with nothing of the old text but its style. */
  Result writeWhole() throws IOException {
    return whole(format == Format.TOML ? TomlNulls.drop(tree, origin) : Set.of());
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

  private Result whole(Set<String> wanted) throws IOException {
    Edits edits = new Edits();
    edits.replace(0, text.lines().length(), editor.whole(tree) + lines(wanted));
    byte[] bytes = text.edited(edits);
    if (!readsBack(bytes, new HashSet<>())) {
      throw new ConfigException(origin, "a value cannot be written in " + format + " as it is");
    }
    return result(bytes, edits);
  }

  private Result result(byte[] bytes, Edits edits) {
    return new Result(
        bytes,
        edits.lost(editor.comments()).stream()
            .filter(comment -> !notes.contains(comment.text()))
            .map(Editor.Comment::line)
            .toList());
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
    edits.insertLast(text.lines().length(), lines(missing));
  }

  private boolean readsBack(byte[] bytes, Set<JsonNode> wrong) throws IOException {
    return agree(
        tree, format.read(TextFile.decode(bytes, origin).text, origin, new Origins()), wrong);
  }

  /** Adds the smallest parts of {@code meant} that differ to {@code wrong}. */
  private static boolean agree(JsonNode meant, JsonNode read, Set<JsonNode> wrong) {
    if (meant.isEmpty()
        || meant.getNodeType() != read.getNodeType()
        || meant.size() != read.size()) {
      boolean equal = !read.isMissingNode() && (meant.equals(read) || Canonical.equal(meant, read));
      if (!equal) {
        wrong.add(meant);
      }
      return equal;
    }
    boolean all = true;
    for (int i = 0; meant.isArray() && i < meant.size(); i++) {
      all &= agree(meant.get(i), read.get(i), wrong);
    }
    for (Map.Entry<String, JsonNode> entry : meant.properties()) {
      all &= agree(entry.getValue(), read.path(entry.getKey()), wrong);
    }
    return all;
  }

  private static String lines(Set<String> comments) {
    return comments.stream().map(comment -> comment + "\n").collect(Collectors.joining());
  }
}
