package dev.strictpath.overlay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.Children;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Selection;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the base, and only through its confined tree. */
record Base(Tree tree) {
  Site site(Path location) {
    return new Site(tree, location);
  }

  EntryKind kind(Path location) throws IOException {
    return Attributes.kind(site(location), true);
  }

  BasicFileAttributes attributes(Path location) throws IOException {
    return Attributes.read(site(location), true);
  }

  /** Returns null where nothing is, or where a link has come to be on the way. */
  @Nullable Stamp stampIfAny(Path location) throws IOException {
    try {
      return stamp(location);
    } catch (NoSuchFileException | NotDirectoryException | Refusal e) {
      return null;
    }
  }

  /**
   * Tells whether the entry has the content of {@code then}, by the signs that a rename leaves
   * alone.
   */
  boolean stillHas(Path location, Stamp then) throws IOException {
    try {
      return then.hasContentOf(new Stamp(attributes(location), null, Fingerprint.NONE));
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  Stamp stamp(Path location) throws IOException {
    Site site = site(location);
    try (Directory parent = site.openParent();
        Pin entry = parent.pin(site.name())) {
      return new Stamp(entry.attributes(), entry.changeTime(), Fingerprint.NONE);
    }
  }

  Children list(Path directory) throws IOException {
    return new Children(site(directory), Selection.children());
  }

  List<Path> names(Path directory) throws IOException {
    List<Path> names = new ArrayList<>();
    try (Children children = list(directory)) {
      for (Path name; (name = children.next()) != null; ) {
        names.add(name);
      }
    }
    return names;
  }

  boolean isEmpty(Path directory) throws IOException {
    try (Children children = list(directory)) {
      return children.next() == null;
    }
  }

  /** As {@link #kind}, and nothing is where a link has come to be on the way. */
  EntryKind kindIfAny(Path location) throws IOException {
    try {
      return kind(location);
    } catch (Refusal e) {
      return EntryKind.MISSING;
    }
  }

  /** Tells whether two spellings can be one name here. */
  boolean mayIgnoreCase() {
    Platform platform = Platform.of(tree.anchor());
    return !platform.isLinux() && !platform.hasExactNames();
  }

  /** Returns the last name of {@code location} as its directory stores it. */
  Path storedName(Path location) throws IOException {
    Path stored = requireNonNull(location.getFileName());
    if (!mayIgnoreCase()) {
      return stored;
    }
    try (Cursor cursor = tree.cursor()) {
      EntryKind kind = cursor.start(tree.anchor());
      for (Path name : Root.namesBetween(tree.anchor(), location)) {
        if (kind != EntryKind.DIRECTORY) {
          return requireNonNull(location.getFileName());
        }
        Cursor.Step step = cursor.step(name);
        kind = step.kind();
        stored = step.name();
      }
    }
    return stored;
  }

  /** Tells whether {@code name} can only lead one step down. */
  static boolean isPlainName(Path name) {
    return name.getNameCount() == 1
        && name.getRoot() == null
        && !List.of("", ".", "..").contains(name.toString());
  }

  /** Returns a path as its file system stores it, or else in UTF-8. */
  static byte[] bytes(Path path) {
    return Platform.of(path).storesBytes() ? RawNames.bytes(path) : path.toString().getBytes(UTF_8);
  }

  /** Opens a file of either layer. */
  static InputStream read(Site file) throws IOException {
    return new ChannelInput(Open.channel(file, OpenMode.LASTING_READ));
  }
}
