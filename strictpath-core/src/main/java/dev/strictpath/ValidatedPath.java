package dev.strictpath;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.Bridge;
import dev.strictpath.internal.ops.AtomicWrite;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Copy;
import dev.strictpath.internal.ops.Create;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Move;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.quota.MeteredTree;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.View;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A location inside a root, with the operations of {@link Files}. Immutable and thread-safe.
 *
 * <p>The value is the canonical location at the time of the join. Every operation confines itself
 * again when it runs: a link that has appeared on the location since is refused with {@link
 * PathRejectedException.Kind#CHANGED}, never followed. If the input's last name was a link, then
 * deleting, moving, creating, {@link #isSymbolicLink} and {@link #readSymbolicLink} act on that
 * link. If the input ended in a slash or a dot, the value can only ever be a directory.
 *
 * <p>Options, defaults and exceptions are those of {@code Files}. Content operations open regular
 * files only, and no exception shows where the root is.
 *
 * @param <M> the marker of the area that the path belongs to
 */
public abstract sealed class ValidatedPath<M> permits StrictPath, VirtualPath {
  static {
    Bridge.install(new ExtractionBridge());
  }

  final Scope scope;
  final Place place;

  ValidatedPath(Scope scope, Place place) {
    this.scope = scope;
    this.place = place;
  }

  /** Returns the last name of the location, or {@code ""} for the root. */
  public final String fileName() {
    return scope.isRoot(place.location()) ? "" : String.valueOf(place.location().getFileName());
  }

  /** Returns what follows the name's last dot, or {@code ""} for names like {@code .profile}. */
  public final String extension() {
    String name = fileName();
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(dot + 1) : "";
  }

  /** Returns the path from the root, such as {@code a/b.txt}; {@code ""} for the root itself. */
  @JsonValue
  @SuppressWarnings("exports") // Jackson is not needed to compile against this
  public final String relativePath() {
    return scope.root().relativePath(place.location());
  }

  /** Tells whether this location is {@code other} or lies below it, name by name. */
  public final boolean startsWith(ValidatedPath<M> other) {
    return isUnder(other.place.location());
  }

  /**
   * Returns the host path, for an API that needs one. Nothing done with it is confined: if the tree
   * changes, or this value came from a listing and is a link, it can lead anywhere.
   */
  public final Path interopPath() {
    return place.location();
  }

  /** Reads the whole file. */
  public final byte[] readAllBytes() throws IOException {
    return call(Operation.READ).get(call -> Open.readAllBytes(call.file()));
  }

  /** Reads the whole file as UTF-8. */
  public final String readString() throws IOException {
    return readString(UTF_8);
  }

  /**
   * Reads the whole file; bytes not valid in the charset are a {@link CharacterCodingException}.
   */
  public final String readString(Charset charset) throws IOException {
    return charset.newDecoder().decode(ByteBuffer.wrap(readAllBytes())).toString();
  }

  /** Reads UTF-8 lines lazily. Close the stream. */
  public final Stream<String> lines() throws IOException {
    return lines(UTF_8);
  }

  /** Reads lines lazily. Close the stream. */
  public final Stream<String> lines(Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    BufferedReader reader = new BufferedReader(new InputStreamReader(newInputStream(), decoder));
    return reader
        .lines()
        .onClose(
            () -> {
              try {
                reader.close();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  /** Writes the file in place. With no options it is created or truncated. */
  public final void write(byte[] bytes, OpenOption... options) throws IOException {
    requireNonNull(bytes);
    Set<OpenOption> all = Options.forWriting(options);
    call(Operation.WRITE)
        .run(
            call -> {
              try (OutputStream out = new ChannelOutput(open(call, all, false, bytes.length))) {
                out.write(bytes);
              }
            });
  }

  /** Writes text as UTF-8, like {@link #write}. */
  public final void writeString(CharSequence text, OpenOption... options) throws IOException {
    writeString(text, UTF_8, options);
  }

  /** Writes text, like {@link #write}. If the charset cannot encode it, the file is not touched. */
  public final void writeString(CharSequence text, Charset charset, OpenOption... options)
      throws IOException {
    ByteBuffer encoded = charset.newEncoder().encode(CharBuffer.wrap(text));
    byte[] bytes = new byte[encoded.remaining()];
    encoded.get(bytes);
    write(bytes, options);
  }

  /**
   * Replaces or creates the file in one step, flushed to disk. Readers, and a restart after a
   * crash, find the old content or the new. An existing file's permissions are kept.
   *
   * @throws java.nio.file.AtomicMoveNotSupportedException if the file is itself a mount point
   */
  public final void writeAtomically(byte[] bytes) throws IOException {
    requireNonNull(bytes);
    call(Operation.WRITE)
        .run(call -> AtomicWrite.write(call.file(), bytes.length, out -> out.write(bytes)));
  }

  /**
   * As {@link #writeAtomically(byte[])}, from a stream, which is left open. If the stream fails,
   * its own exception is thrown and the old content stays.
   */
  public final void writeAtomically(InputStream in) throws IOException {
    requireNonNull(in);
    call(Operation.WRITE)
        .run(
            call ->
                AtomicWrite.write(
                    call.file(),
                    0,
                    out -> {
                      call.cannotBeRepeated();
                      SourceFailure.transfer(in, out);
                    }));
  }

  /** Opens the file for reading. */
  public final InputStream newInputStream() throws IOException {
    return new ChannelInput(open(Set.of(READ), false));
  }

  /** Opens the file for writing. With no options it is created or truncated. */
  public final OutputStream newOutputStream(OpenOption... options) throws IOException {
    return new ChannelOutput(open(Options.forWriting(options), false));
  }

  /** Opens the file for random access. With no options it is for reading. */
  public final SeekableByteChannel newByteChannel(OpenOption... options) throws IOException {
    return open(Options.forChannel(options), false);
  }

  /** Opens the file as a channel with locks and mapping. With no options it is for reading. */
  public final FileChannel newFileChannel(OpenOption... options) throws IOException {
    return (FileChannel) open(Options.forChannel(options), true);
  }

  /** Tells whether anything is where this path leads, and throws when it cannot tell. */
  public final boolean exists() throws IOException {
    try {
      return kind() != EntryKind.MISSING;
    } catch (NotDirectoryException e) {
      return false;
    }
  }

  /** Tells whether this is a directory; false when it cannot tell. */
  public final boolean isDirectory(LinkOption... options) {
    return is(EntryKind.DIRECTORY, options);
  }

  /** Tells whether this is a regular file; false when it cannot tell. */
  public final boolean isRegularFile(LinkOption... options) {
    return is(EntryKind.FILE, options);
  }

  /** Tells whether the last name is a symbolic link or junction; false when it cannot tell. */
  public final boolean isSymbolicLink() {
    return is(EntryKind.LINK, NOFOLLOW_LINKS);
  }

  /** Returns the file's size in bytes. */
  public final long size() throws IOException {
    return readAttributes().size();
  }

  /** Reads the attributes; with {@link LinkOption#NOFOLLOW_LINKS}, those of a link itself. */
  public final BasicFileAttributes readAttributes(LinkOption... options) throws IOException {
    boolean itself = !follows(options);
    return call(Operation.INSPECT)
        .get(call -> Attributes.read(itself ? call.entry() : call.target(), itself));
  }

  // The options below also keep these from being bean properties, which a framework that binds
  // request parameters would set.

  /** Sets the modification time; with {@link LinkOption#NOFOLLOW_LINKS}, a link is an error. */
  public final void setLastModifiedTime(FileTime time, LinkOption... options) throws IOException {
    requireNonNull(time);
    call(Operation.SET_TIME)
        .run(
            call ->
                Attributes.setLastModifiedTime(unlessLink(call.target(), follows(options)), time));
  }

  /**
   * Returns the permissions; with {@link LinkOption#NOFOLLOW_LINKS}, those of a link itself.
   *
   * @throws UnsupportedOperationException if the file system has no POSIX permissions
   */
  public final Set<PosixFilePermission> getPosixPermissions(LinkOption... options)
      throws IOException {
    return Attributes.permissions(readAttributes(options));
  }

  /**
   * Sets the permissions; with {@link LinkOption#NOFOLLOW_LINKS}, a link is an error.
   *
   * @throws UnsupportedOperationException if the file system has no POSIX permissions
   */
  public final void setPosixPermissions(Set<PosixFilePermission> permissions, LinkOption... options)
      throws IOException {
    Set<PosixFilePermission> copy = Set.copyOf(permissions);
    call(Operation.SET_PERMISSIONS)
        .run(call -> Attributes.setPermissions(unlessLink(call.target(), follows(options)), copy));
  }

  /** Creates an empty file, or fails if anything has the name. */
  public final void createFile() throws IOException {
    write(new byte[0], CREATE_NEW);
  }

  /** Creates a directory, or fails if anything has the name. */
  public final void createDirectory() throws IOException {
    call(Operation.CREATE_DIRECTORY).run(call -> Create.directory(call.creatable()));
  }

  /** Creates this directory and its missing parents. One that exists, or a link to one, is fine. */
  public final void createDirectories() throws IOException {
    call(Operation.CREATE_DIRECTORY)
        .run(
            call -> {
              Site target = call.target();
              if (target.location().equals(place.entry())) {
                Create.directories(scope.root().location(), target);
              } else if (Attributes.kind(target, false) != EntryKind.DIRECTORY) {
                throw new FileAlreadyExistsException(null); // the link has the name
              }
            });
  }

  /** Creates the missing directories above this location, so that it can be written. */
  public final void createParentDirectories() throws IOException {

    call(Operation.CREATE_DIRECTORY)
        .run(call -> Create.directories(scope.root().location(), call.parent()));
  }

  /** Deletes a file, a link or an empty directory. The root is refused. */
  public final void delete() throws IOException {
    call(Operation.DELETE).run(call -> Delete.entry(call.removable(false)));
  }

  /** As {@link #delete}, but returns false if there was nothing to delete. */
  public final boolean deleteIfExists() throws IOException {
    try {
      delete();
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /**
   * Deletes this entry and all below it, however deep. Links are deleted, never entered. The root
   * is refused.
   *
   * @throws NoSuchFileException if there is nothing to delete
   */
  public final void deleteRecursively() throws IOException {
    call(Operation.DELETE).run(call -> Delete.tree(call.removable(true)));
  }

  /**
   * Copies this file to a path in any boundary or file system. As with {@link Files#copy}, a
   * directory is copied without its entries. If the copy fails, what it was to replace stays whole.
   */
  public final void copyTo(ValidatedPath<?> target, CopyOption... options) throws IOException {
    Set<CopyOption> all = Options.forCopy(options);
    new Call(Operation.COPY, this, requireNonNull(target))
        .run(
            call -> {
              Site source = all.contains(NOFOLLOW_LINKS) ? call.entry() : call.target();
              Copy.copy(source, call.destination(source, all), all);
            });
  }

  /**
   * Moves this entry to a path in any boundary or file system. As with {@link Files#move}, a
   * directory with entries can only be renamed within one mount. If the move fails, nothing is
   * lost.
   */
  public final void moveTo(ValidatedPath<?> target, CopyOption... options) throws IOException {
    Set<CopyOption> all = Options.forMove(options);
    new Call(Operation.MOVE, this, requireNonNull(target))
        .run(
            call -> {
              Site source = call.removable(true);
              Move.move(source, call.destination(source, all), all);
            });
  }

  /**
   * Makes this path a symbolic link to {@code target}, stored relative, under the same root. A
   * target from {@code joinNoFollow} or a listing is stored as itself, even if it is a link.
   */
  public final void createSymbolicLink(ValidatedPath<M> target) throws IOException {
    new Call(Operation.CREATE_LINK, this, requireNonNull(target))
        .run(
            call -> {
              Site link = call.creatable();
              Links.createVerbatim(link, call.linkText(link));
            });
  }

  /**
   * Makes this path a second name for {@code existing}, a regular file under the same root. As in
   * {@link Files#createLink}, Linux links a symbolic link from {@code joinNoFollow} or a listing
   * itself.
   */
  public final void createHardLink(ValidatedPath<M> existing) throws IOException {
    new Call(Operation.CREATE_LINK, this, requireNonNull(existing))
        .run(call -> call.linkHard(call.creatable()));
  }

  /** Returns a link's target as it is stored: text that has not been validated. */
  public final String readSymbolicLink() throws IOException {
    return call(Operation.INSPECT).get(call -> Links.read(call.entry()));
  }

  /** Tells whether {@code other} is the same kind of path with the same location. */
  @Override
  @SuppressWarnings("exports") // JSpecify is not needed to compile against this
  public final boolean equals(@Nullable Object other) {
    return other instanceof ValidatedPath<?> path
        && scope.view() == path.scope.view()
        && place.location().equals(path.place.location());
  }

  @Override
  public final int hashCode() {
    return place.location().hashCode();
  }

  /**
   * Returns the host path of a {@link StrictPath}, or {@code /a/b} for a {@link VirtualPath}.
   * Control and bidirectional characters are escaped, so it is safe in a log line.
   */
  @Override
  public final String toString() {
    return Printable.escape(
        scope.view() == View.VIRTUAL ? "/" + relativePath() : place.location().toString());
  }

  final Optional<Place> parentPlace() {
    Path location = place.location();
    return scope.isRoot(location)
        ? Optional.empty()
        : Optional.of(Place.at(requireNonNull(location.getParent())));
  }

  final Place sibling(String name) throws IOException {
    Place parent =
        parentPlace()
            .orElseThrow(
                () ->
                    new PathRejectedException(
                        Kind.INVALID_NAME, name, "join: the root has no name to change"));
    return scope.join(parent, name, Scope.Join.ONE_NAME);
  }

  final Place siblingWithExtension(String extension) throws IOException {
    String name = fileName();
    int dot = name.lastIndexOf('.');
    if (!name.isEmpty() && !RawNames.isText(requireNonNull(place.location().getFileName()))) {
      // Two such names can have the same text, and would get the same sibling.
      throw new PathRejectedException(
          Kind.INVALID_NAME, relativePath(), "join: the name is not valid text");
    }
    String stem = dot > 0 ? name.substring(0, dot) : name;
    return sibling(
        extension.isEmpty() || extension.startsWith(".")
            ? stem + extension
            : stem + "." + extension);
  }

  final Scope narrowed() throws IOException {
    return call(Operation.JOIN)
        .get(
            call -> {
              Site site = call.target();
              if (!Attributes.read(site, false).isDirectory()) {
                throw new NotDirectoryException(null);
              }
              return scope.narrow(site.location());
            });
  }

  private Call call(Operation operation) {
    return new Call(operation, this);
  }

  private SeekableByteChannel open(Set<OpenOption> options, boolean fileChannel)
      throws IOException {
    boolean writes = Open.writes(options);
    Call opening =
        call(
            writes
                ? Operation.WRITE
                : options.contains(DELETE_ON_CLOSE) ? Operation.DELETE : Operation.READ);
    SeekableByteChannel channel = opening.get(call -> open(call, options, fileChannel, 0));
    return writes && scope.tree() instanceof MeteredTree
        ? new ReportingChannel(channel, opening)
        : channel;
  }

  private SeekableByteChannel open(
      Call call, Set<OpenOption> options, boolean fileChannel, long size) throws IOException {
    // The JDK takes DELETE_ON_CLOSE to mean NOFOLLOW_LINKS too.
    boolean follow = !options.contains(NOFOLLOW_LINKS) && !options.contains(DELETE_ON_CLOSE);
    boolean writes = Open.writes(options);
    Site site =
        writes && options.contains(CREATE_NEW) ? call.creatable() : unlessLink(call.file(), follow);
    if (writes && fileChannel) {
      new Admission(scope).requireUnmetered("writing through a FileChannel");
    }
    return Open.channel(site, options, fileChannel, size);
  }

  private Site unlessLink(Site target, boolean follow) throws FileSystemException {
    if (!follow && !target.location().equals(place.inspected())) {
      throw new FileSystemException(
          null, null, "it is a link, and the options say not to follow one");
    }
    return target;
  }

  private static boolean follows(LinkOption... options) {
    return !List.of(options).contains(NOFOLLOW_LINKS);
  }

  private EntryKind kind(LinkOption... options) throws IOException {
    boolean itself = !follows(options);
    return call(Operation.INSPECT)
        .get(call -> Attributes.kind(itself ? call.entry() : call.target(), itself));
  }

  private boolean is(EntryKind expected, LinkOption... options) {
    try {
      return kind(options) == expected;
    } catch (IOException e) {
      return false;
    }
  }

  private boolean isUnder(Path ancestor) {
    return place.location().getFileSystem().equals(ancestor.getFileSystem())
        && place.location().startsWith(ancestor);
  }
}
