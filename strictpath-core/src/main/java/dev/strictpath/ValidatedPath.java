package dev.strictpath;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.engine.Contents;
import dev.strictpath.internal.engine.Linking;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Options;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.nio.Views;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.View;
import dev.strictpath.internal.tasks.TreeCopy;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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
  final Scope scope;
  final Place place;

  ValidatedPath(Scope scope, Place place) {
    this.scope = scope;
    this.place = place;
  }

  /** Returns the last name of the location, or {@code ""} for the root. */
  public final String fileName() {
    return operand().fileName();
  }

  /** Returns what follows the name's last dot, or {@code ""} for names like {@code .profile}. */
  public final String extension() {
    String name = fileName();
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(dot + 1) : "";
  }

  /**
   * Returns the path from the root, such as {@code a/b.txt}; {@code ""} for the root itself.
   *
   * <p>To store a location and find it again, join {@code "./" + relativePath()}; the dot keeps a
   * name such as {@code C:} from being read as a drive. That leads back for every name that came
   * from a join. A name from a listing or an archive can have a backslash, which a join reads as a
   * separator, and other programs can make one such as {@code ..\bob\diary}, which then leads to
   * another directory. To store such names, open the boundary with {@link NameRules#NATIVE}. A name
   * that is not valid text cannot be stored as text: keep its value, or rename it.
   */
  public final String relativePath() {
    return operand().relativePath();
  }

  /** What a mapper without the serde module writes. */
  @JsonValue
  final String joinableText() {
    return operand().joinableText();
  }

  /** Tells whether this location is {@code other} or lies below it, name by name. */
  public final boolean startsWith(ValidatedPath<M> other) {
    return operand().startsWith(other.operand());
  }

  /**
   * Returns this location as a {@link Path}, to hand to {@link Files} or any other library.
   * Whatever is done with it stays confined. Each use resolves it anew, so it follows a link that
   * has appeared since, as far as the root.
   *
   * <p>Its text, and that of every absolute path derived from it, starts with {@code
   * /dev/null/strictpath-text-is-not-a-host-path/} and an id of the root. Nothing is or can be made
   * there, so a library that opens the text instead of the path fails. The path's own file system
   * parses the text back, within this process; to show or store a location, use {@link
   * #relativePath}.
   */
  public final Path toPath() {
    return Views.path(operand());
  }

  /**
   * As {@link #toPath}, but its text is {@code /a/b}, with the root as {@code /}.
   *
   * @deprecated That text is also a host path, and the sender of the input chooses it. A library
   *     that opens a path by its text, as Okio and Commons Exec do, then reaches a file outside the
   *     root. Use {@link #toPath}.
   */
  @Deprecated
  public final Path asPath() {
    return Views.pathWithPlainText(operand());
  }

  /**
   * Returns the host path, for an API that cannot take {@link #toPath}. Nothing done with it is
   * confined: if the tree changes, or this value came from a listing and is a link, it can lead
   * anywhere. A path of an overlay has no host path, and gives one that leads nowhere. To run a
   * program on this path, prefer {@code dev.strictpath.process.ConfinedCommand}.
   */
  public final Path interopPath() {
    return operand().outward();
  }

  /** Reads the whole file. */
  public final byte[] readAllBytes() throws IOException {
    return Contents.readAllBytes(operand());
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
    BufferedReader reader = newBufferedReader(charset);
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

  /** Reads all the UTF-8 lines. */
  public final List<String> readAllLines() throws IOException {
    return readAllLines(UTF_8);
  }

  /** Reads all the lines; bytes not valid in the charset are a {@link CharacterCodingException}. */
  public final List<String> readAllLines(Charset charset) throws IOException {
    return readString(charset).lines().collect(Collectors.toCollection(ArrayList::new));
  }

  /** Opens the file for reading UTF-8 text. */
  public final BufferedReader newBufferedReader() throws IOException {
    return newBufferedReader(UTF_8);
  }

  /** Opens the file for reading text. Bytes not valid in the charset fail the read. */
  public final BufferedReader newBufferedReader(Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    return new BufferedReader(new InputStreamReader(newInputStream(), decoder));
  }

  /** Opens the file for writing UTF-8 text. With no options it is created or truncated. */
  public final BufferedWriter newBufferedWriter(OpenOption... options) throws IOException {
    return newBufferedWriter(UTF_8, options);
  }

  /** Opens the file for writing text. What the charset cannot encode fails the write. */
  public final BufferedWriter newBufferedWriter(Charset charset, OpenOption... options)
      throws IOException {
    CharsetEncoder encoder = charset.newEncoder();
    return new BufferedWriter(new OutputStreamWriter(newOutputStream(options), encoder));
  }

  /** Writes the file in place. With no options it is created or truncated. */
  public final void write(byte[] bytes, OpenOption... options) throws IOException {
    Contents.write(operand(), bytes, options);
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
   * crash, find the old content or the new. An existing file's permissions are kept. A killed
   * process can leave the unfinished content in a file named {@code .strictpath-000000*.tmp}.
   *
   * @throws java.nio.file.AtomicMoveNotSupportedException if the file is itself a mount point
   */
  public final void writeAtomically(byte[] bytes) throws IOException {
    Contents.writeAtomically(operand(), bytes);
  }

  /**
   * As {@link #writeAtomically(byte[])}, from a stream, which is left open. If the stream fails,
   * its own exception is thrown and the old content stays.
   */
  public final void writeAtomically(InputStream in) throws IOException {
    Contents.writeAtomically(operand(), in);
  }

  /** Opens the file for reading. */
  public final InputStream newInputStream() throws IOException {
    return Contents.newInputStream(operand());
  }

  /** Opens the file for writing. With no options it is created or truncated. */
  public final OutputStream newOutputStream(OpenOption... options) throws IOException {
    return Contents.newOutputStream(operand(), options);
  }

  /** Opens the file for random access. With no options it is for reading. */
  public final SeekableByteChannel newByteChannel(OpenOption... options) throws IOException {
    return Contents.open(operand(), Options.forChannel(List.of(options)), false);
  }

  /** Opens the file as a channel with locks and mapping. With no options it is for reading. */
  public final FileChannel newFileChannel(OpenOption... options) throws IOException {
    return (FileChannel) Contents.open(operand(), Options.forChannel(List.of(options)), true);
  }

  /** Tells whether anything is where this path leads, and throws when it cannot tell. */
  public final boolean exists() throws IOException {
    return Status.exists(operand());
  }

  /** Tells whether this is a directory; false when it cannot tell. */
  public final boolean isDirectory(LinkOption... options) {
    return Status.is(EntryKind.DIRECTORY, operand(), Options.follow(options));
  }

  /** Tells whether this is a regular file; false when it cannot tell. */
  public final boolean isRegularFile(LinkOption... options) {
    return Status.is(EntryKind.FILE, operand(), Options.follow(options));
  }

  /** Tells whether the last name is a symbolic link or junction; false when it cannot tell. */
  public final boolean isSymbolicLink() {
    return Status.is(EntryKind.LINK, operand(), false);
  }

  /** Returns the file's size in bytes. */
  public final long size() throws IOException {
    return Status.size(operand());
  }

  /** Reads the attributes; with {@link LinkOption#NOFOLLOW_LINKS}, those of a link itself. */
  public final BasicFileAttributes readAttributes(LinkOption... options) throws IOException {
    return Status.read(operand(), Options.follow(options));
  }

  // The options below also keep these from being bean properties, which a framework that binds
  // request parameters would set.

  /**
   * Returns the modification time; with {@link LinkOption#NOFOLLOW_LINKS}, that of a link itself.
   */
  public final FileTime getLastModifiedTime(LinkOption... options) throws IOException {
    return readAttributes(options).lastModifiedTime();
  }

  /** Sets the modification time; with {@link LinkOption#NOFOLLOW_LINKS}, a link is an error. */
  public final void setLastModifiedTime(FileTime time, LinkOption... options) throws IOException {
    Status.setLastModifiedTime(operand(), time, Options.follow(options));
  }

  /**
   * Returns the permissions; with {@link LinkOption#NOFOLLOW_LINKS}, those of a link itself.
   *
   * @throws UnsupportedOperationException if the file system has no POSIX permissions
   */
  public final Set<PosixFilePermission> getPosixPermissions(LinkOption... options)
      throws IOException {
    return Status.permissions(operand(), Options.follow(options));
  }

  /**
   * Sets the permissions; with {@link LinkOption#NOFOLLOW_LINKS}, a link is an error.
   *
   * @throws UnsupportedOperationException if the file system has no POSIX permissions
   */
  public final void setPosixPermissions(Set<PosixFilePermission> permissions, LinkOption... options)
      throws IOException {
    Status.setPermissions(operand(), permissions, Options.follow(options));
  }

  /** Creates an empty file, or fails if anything has the name. */
  public final void createFile() throws IOException {
    Contents.createFile(operand());
  }

  /**
   * As {@link #createFile()}, with POSIX permissions that it has from its first instant.
   *
   * @throws UnsupportedOperationException for another attribute, or where files have no permissions
   */
  public final void createFile(FileAttribute<?>... attributes) throws IOException {
    Contents.createFile(operand(), attributes);
  }

  /** Creates a directory, or fails if anything has the name. */
  public final void createDirectory() throws IOException {
    Structure.createDirectory(operand());
  }

  /** As {@link #createDirectory()}, with attributes as in {@link #createFile(FileAttribute...)}. */
  public final void createDirectory(FileAttribute<?>... attributes) throws IOException {
    Structure.createDirectory(operand(), attributes);
  }

  /** Creates this directory and its missing parents. One that exists, or a link to one, is fine. */
  public final void createDirectories() throws IOException {
    Structure.createDirectories(operand());
  }

  /** As {@link #createDirectories()}, with these attributes on each directory that it creates. */
  public final void createDirectories(FileAttribute<?>... attributes) throws IOException {
    Structure.createDirectories(operand(), attributes);
  }

  /** Creates the missing directories above this location, so that it can be written. */
  public final void createParentDirectories() throws IOException {
    Structure.createParentDirectories(operand());
  }

  /** Deletes a file, a link or an empty directory. The root is refused. */
  public final void delete() throws IOException {
    Structure.delete(operand());
  }

  /** As {@link #delete}, but returns false if there was nothing to delete. */
  public final boolean deleteIfExists() throws IOException {
    return Structure.deleteIfExists(operand());
  }

  /**
   * Deletes this entry and all below it, however deep. Links are deleted, never entered. The root
   * is refused.
   *
   * @throws NoSuchFileException if there is nothing to delete
   */
  public final void deleteRecursively() throws IOException {
    Structure.deleteRecursively(operand());
  }

  /**
   * Copies this file to a path in any boundary or file system. As with {@link Files#copy}, a
   * directory is copied without its entries; {@link #copyRecursivelyTo} copies those too. If the
   * copy fails, what it was to replace stays whole.
   */
  public final void copyTo(ValidatedPath<?> target, CopyOption... options) throws IOException {
    Structure.copy(operand(), target.operand(), options);
  }

  /**
   * Copies this entry and all below it, so that {@code target}, in any boundary or file system, is
   * the copy. Links are copied as links, and so is this path if it is a link from {@code
   * joinNoFollow} or a listing. What this path's policy hides is left out, and so are the temporary
   * files of unfinished writes. If the copy fails, what it made is deleted and what it replaced is
   * put back.
   *
   * <p>The target must not exist, unless it is a root, which is filled. With {@code
   * REPLACE_EXISTING}, a directory that exists is filled too, and files and links in the way are
   * replaced, which needs room for both versions until the end. {@code COPY_ATTRIBUTES} is as in
   * {@link #copyTo}. The copy is no snapshot: what others add, rename or delete meanwhile may be
   * missing from it.
   *
   * @throws PathRejectedException if a link would lead out of the target's root, an entry is a
   *     FIFO, socket or device, or a policy refuses an entry
   * @throws java.nio.file.FileSystemException if the target is inside this directory
   */
  public final void copyRecursivelyTo(ValidatedPath<?> target, CopyOption... options)
      throws IOException {
    TreeCopy.copy(operand(), target.operand(), options);
  }

  /**
   * Moves this entry to a path in any boundary or file system. As with {@link Files#move}, a
   * directory with entries can only be renamed within one mount. If the move fails, nothing is
   * lost.
   */
  public final void moveTo(ValidatedPath<?> target, CopyOption... options) throws IOException {
    Structure.move(operand(), target.operand(), options);
  }

  /**
   * Makes this path a symbolic link to {@code target}, stored relative, under the same root. A
   * target from {@code joinNoFollow} or a listing is stored as itself, even if it is a link.
   */
  public final void createSymbolicLink(ValidatedPath<M> target) throws IOException {
    Linking.createSymbolic(operand(), target.operand());
  }

  /**
   * Makes this path a second name for {@code existing}, a regular file under the same root. As in
   * {@link Files#createLink}, Linux links a symbolic link from {@code joinNoFollow} or a listing
   * itself.
   */
  public final void createHardLink(ValidatedPath<M> existing) throws IOException {
    Linking.createHard(operand(), existing.operand());
  }

  /** Returns a link's target as it is stored: text that has not been validated. */
  public final String readSymbolicLink() throws IOException {
    return Linking.read(operand()).toString();
  }

  /** Tells whether {@code other} is the same kind of path with the same location. */
  @Override
  @SuppressWarnings("exports") // JSpecify is not needed to compile against this
  public final boolean equals(@Nullable Object other) {
    return other instanceof ValidatedPath<?> path && operand().equals(path.operand());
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
        scope.view() == View.VIRTUAL ? "/" + relativePath() : interopPath().toString());
  }

  final Optional<Place> parentPlace() {
    return operand().parent().map(Operand::place);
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

  /** Features call this through {@code Door}. */
  final Operand operand() {
    return new Operand(scope, place);
  }
}
