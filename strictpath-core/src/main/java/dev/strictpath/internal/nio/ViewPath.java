package dev.strictpath.internal.nio;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Options;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * A path of a {@link ViewFileSystem}: a list of names, which is only text until it is used. The
 * syntax and the algebra are those of the JDK's own paths on Unix.
 */
final class ViewPath implements Path, Locatable {
  private final ViewFileSystem fileSystem;
  private final boolean absolute;

  /** None is empty or has a slash. A relative path with no names is the empty path. */
  private final List<Name> names;

  /** The stream that listed this very path, if any. */
  private final @Nullable ViewDirectoryStream listing;

  ViewPath(
      ViewFileSystem fileSystem,
      boolean absolute,
      List<Name> names,
      @Nullable ViewDirectoryStream listing) {
    this.fileSystem = fileSystem;
    this.absolute = absolute;
    this.names = names;
    this.listing = listing;
  }

  static ViewPath parse(ViewFileSystem fileSystem, String text) {
    if (text.indexOf('\0') >= 0) {
      throw new InvalidPathException(Printable.escape(text), "Nul character not allowed");
    }
    List<Name> names = new ArrayList<>();
    for (StringTokenizer tokens = new StringTokenizer(text, "/"); tokens.hasMoreTokens(); ) {
      names.add(Name.of(tokens.nextToken()));
    }
    return text.startsWith("/")
        ? fileSystem.absolute(names, text)
        : new ViewPath(fileSystem, false, names, null);
  }

  static ViewPath cast(Path path) {
    if (requireNonNull(path) instanceof ViewPath view) {
      return view;
    }
    throw new ProviderMismatchException("the path is not of a StrictPath file system");
  }

  @Override
  public Operand locate(boolean follow) throws IOException {
    Scope scope = fileSystem.scopeFor(this);
    return scope.join(scope.top(), names, follow, this);
  }

  /** Resolves this relative path from {@code directory}. */
  Operand locate(Operand directory, boolean follow) throws IOException {
    fileSystem.requireOpen();
    return directory.scope().join(directory.place(), names, follow, this);
  }

  List<Name> names() {
    return names;
  }

  @Nullable ViewDirectoryStream listing() {
    return listing;
  }

  /** Returns the entry {@code name} of this directory, as {@code stream} has listed it. */
  ViewPath child(Path name, ViewDirectoryStream stream) {
    return new ViewPath(fileSystem, absolute, concat(names, List.of(Name.stored(name))), stream);
  }

  @Override
  public ViewFileSystem getFileSystem() {
    return fileSystem;
  }

  @Override
  public boolean isAbsolute() {
    return absolute;
  }

  @Override
  public @Nullable Path getRoot() {
    return absolute ? with(true, List.of()) : null;
  }

  @Override
  public @Nullable Path getFileName() {
    return getNameCount() == 0 ? null : getName(getNameCount() - 1);
  }

  @Override
  public @Nullable Path getParent() {
    return names.size() > (absolute ? 0 : 1)
        ? with(absolute, names.subList(0, names.size() - 1))
        : null;
  }

  @Override
  public int getNameCount() {
    return isEmptyPath() ? 1 : names.size();
  }

  @Override
  public Path getName(int index) {
    return subpath(index, index + 1);
  }

  @Override
  public Path subpath(int begin, int end) {
    if (begin < 0 || end > getNameCount() || begin >= end) {
      throw new IllegalArgumentException("no names from " + begin + " to " + end);
    }
    return isEmptyPath() ? this : with(false, names.subList(begin, end));
  }

  @Override
  public boolean startsWith(Path other) {
    return requireNonNull(other) instanceof ViewPath start
        && fileSystem.equals(start.fileSystem)
        && absolute == start.absolute
        && (start.isEmptyPath() ? isEmptyPath() : common(names, start.names) == start.names.size());
  }

  @Override
  public boolean endsWith(Path other) {
    if (!(requireNonNull(other) instanceof ViewPath end) || !fileSystem.equals(end.fileSystem)) {
      return false;
    }
    if (end.absolute || end.isEmptyPath()) {
      return equals(end);
    }
    int before = names.size() - end.names.size();
    return before >= 0 && names.subList(before, names.size()).equals(end.names);
  }

  @Override
  public ViewPath normalize() {
    List<Name> kept = new ArrayList<>();
    for (Name name : names) {
      boolean climbs = name.equals(Name.PARENT);
      if (climbs && !kept.isEmpty() && !kept.get(kept.size() - 1).equals(Name.PARENT)) {
        kept.remove(kept.size() - 1);
      } else if (!name.equals(Name.SELF) && !(climbs && absolute)) {
        kept.add(name);
      }
    }
    return with(absolute, kept);
  }

  @Override
  public Path resolve(Path other) {
    ViewPath rest = fileSystem.adopt(other);
    return rest.absolute ? with(true, rest.names) : with(absolute, concat(names, rest.names));
  }

  @Override
  public Path relativize(Path other) {
    ViewPath target = fileSystem.adopt(other);
    if (absolute != target.absolute) {
      throw new IllegalArgumentException("only one of the two paths is absolute");
    }
    if (isEmptyPath()) {
      return target;
    }
    List<Name> from = normalize().names;
    List<Name> to = target.normalize().names;
    int common = common(from, to);
    if (from.subList(common, from.size()).contains(Name.PARENT)) {
      throw new IllegalArgumentException("no relative path leads back down from \"..\"");
    }
    return with(
        false,
        concat(
            Collections.nCopies(from.size() - common, Name.PARENT), to.subList(common, to.size())));
  }

  @Override
  public URI toUri() {
    boolean directory;
    try {
      directory = fileSystem.isOpen() && Status.is(EntryKind.DIRECTORY, locate(true), true);
    } catch (IOException e) {
      directory = false;
    }
    return Uris.of(this, directory);
  }

  @Override
  public ViewPath toAbsolutePath() {
    return absolute ? this : with(true, names);
  }

  @Override
  public Path toRealPath(LinkOption... options) throws IOException {
    boolean follow = Options.follow(options);
    Operand found = locate(follow);
    Status.read(found, follow);
    // After a link, ".." leads wherever that link does.
    return follow || names.contains(Name.PARENT)
        ? with(true, ViewFileSystem.namesOf(found))
        : toAbsolutePath().normalize();
  }

  @Override
  public File toFile() {
    throw new UnsupportedOperationException(
        "a File would not be confined; use the methods that take a Path");
  }

  @Override
  public WatchKey register(
      WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    if (requireNonNull(watcher) instanceof ViewWatchService service
        && service.belongsTo(fileSystem)) {
      return service.register(this, events, modifiers);
    }
    throw new ProviderMismatchException("the watch service is of another file system");
  }

  @Override
  public int compareTo(Path other) {
    ViewPath that = (ViewPath) other;
    int order =
        fileSystem.equals(that.fileSystem)
            ? plainText().compareTo(that.plainText())
            : ViewFileSystem.ORDER.compare(fileSystem, that.fileSystem);
    for (int i = 0; order == 0 && i < names.size(); i++) {
      order =
          Objects.compare(
              names.get(i).undecoded(),
              that.names.get(i).undecoded(),
              Comparator.nullsFirst(Comparator.<Path>naturalOrder()));
    }
    return order;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ViewPath that
        && fileSystem.equals(that.fileSystem)
        && absolute == that.absolute
        && names.equals(that.names);
  }

  @Override
  public int hashCode() {
    return 31 * names.hashCode() + Boolean.hashCode(absolute);
  }

  @Override
  public String toString() {
    String text = text(shownNames());
    // A root's text ends in the separator on every file system.
    return absolute && names.isEmpty() && text.length() > 1 ? text + "/" : text;
  }

  /** Returns the names that its text and its URI have. */
  List<Name> shownNames() {
    return absolute ? fileSystem.shown(names) : names;
  }

  /** Returns the text with {@code /} for the root. */
  String plainText() {
    return text(names);
  }

  private String text(List<Name> shown) {
    StringJoiner text = new StringJoiner("/", absolute ? "/" : "", "");
    shown.forEach(name -> text.add(name.text()));
    return text.toString();
  }

  private boolean isEmptyPath() {
    return !absolute && names.isEmpty();
  }

  private ViewPath with(boolean fromRoot, List<Name> others) {
    return new ViewPath(fileSystem, fromRoot, others, null);
  }

  private static int common(List<Name> first, List<Name> second) {
    int count = 0;
    while (count < first.size()
        && count < second.size()
        && first.get(count).equals(second.get(count))) {
      count++;
    }
    return count;
  }

  private static List<Name> concat(List<Name> first, List<Name> second) {
    List<Name> all = new ArrayList<>(first.size() + second.size());
    all.addAll(first);
    all.addAll(second);
    return all;
  }
}
