package dev.strictpath.internal.ops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Copies one entry as {@link Files#copy} does, but keeps what it replaces until the copy is whole.
 */
public final class Copy {
  private final Directory directory;
  private final Path name;
  private final Pin source;
  private final Site to;

  /**
   * The entry {@code name} in {@code directory}, held by {@code source}, is to go to {@code to}.
   */
  Copy(Directory directory, Path name, Pin source, Site to) {
    this.directory = directory;
    this.name = name;
    this.source = source;
    this.to = to;
  }

  /**
   * Copies {@code from}; unless {@code options} say not to follow links, a link there is refused.
   */
  public static void copy(Site from, Site to, Set<CopyOption> options) throws IOException {
    try (Directory directory = from.openParent();
        Pin source = directory.pin(from.name());
        Directory target = to.openParentToCreate()) {
      if (source.kind() == EntryKind.LINK && !options.contains(NOFOLLOW_LINKS)) {
        throw Refusal.linkAppeared();
      }
      Copy copy = new Copy(directory, from.name(), source, to);
      boolean keepAttributes = options.contains(COPY_ATTRIBUTES);
      if (target.kind(to.name()) == EntryKind.MISSING) {
        copy.create(target, to.name(), keepAttributes, false);
      } else if (!Replace.isSameFile(from, source, to, target)) {
        if (!options.contains(REPLACE_EXISTING)) {
          throw new FileAlreadyExistsException(null);
        }
        Path temporary = TemporaryNames.beside(to.name());
        copy.create(target, temporary, keepAttributes, false);
        try (Undo undo = Undo.byDeleting(target, temporary)) {
          Replace.rename(target, temporary, target, to.name());
          undo.cancel();
        }
      }
    }
  }

  /** Creates the copy under a name that must be free, and removes it again on failure. */
  void create(Directory target, Path newName, boolean keepAttributes, boolean durable)
      throws IOException {
    if (source.kind() == EntryKind.LINK) {
      target.createSymbolicLink(newName, Links.translate(directory.readLink(name), to.location()));
      return;
    }
    BasicFileAttributes attributes = source.attributes();
    if (source.kind() != EntryKind.DIRECTORY) {
      createFile(target, newName, attributes, keepAttributes, durable);
      return;
    }
    // Narrowed only if it must be, since chmod drops the set-group-ID bit that a parent hands down.
    target.createDirectory(newName, mode(attributes, Permissions::withOwner));
    try (Undo undo = Undo.byDeleting(target, newName)) {
      if (keepAttributes) {
        Attributes.inherit(target, newName, Attributes.identify(target, newName), attributes);
      } else if (attributes instanceof PosixFileAttributes posix
          && to.platform().hasPermissions()) {
        Attributes.narrow(target, newName, posix.permissions());
      }
      undo.cancel();
    }
  }

  private void createFile(
      Directory target,
      Path newName,
      BasicFileAttributes attributes,
      boolean keepAttributes,
      boolean durable)
      throws IOException {
    Open.requireRegularFile(source.kind());
    try (InputStream in = new ChannelInput(source.open(OpenMode.READING))) {
      // A durable copy is a move, which keeps what it replaces until after the rename.
      SeekableByteChannel out =
          target.createFile(
              newName,
              OpenMode.writing(
                  attributes.size(), durable || newName.equals(to.name()) ? null : to.name()),
              mode(
                  attributes,
                  keepAttributes ? Permissions::whileWriting : UnaryOperator.identity()));
      try (Undo undo = Undo.byDeleting(target, newName)) {
        Object identity;
        try (out) {
          identity = keepAttributes ? Attributes.identify(target, newName) : null;
          in.transferTo(new ChannelOutput(out));
          if (durable) {
            Syncable.force(out);
          }
        }
        if (keepAttributes) {
          Attributes.inherit(target, newName, identity, attributes);
        } else if (to.platform().hasFlags()) { // which Windows copies without being asked
          try (Pin copy = target.pin(newName)) {
            Open.requireRegularFile(copy.kind());
            DosFlags.copy(attributes, copy.view());
          }
        }
        undo.cancel();
      }
    }
  }

  /** A copy of something private is private from its first instant. */
  private FileAttribute<?>[] mode(
      BasicFileAttributes attributes, UnaryOperator<Set<PosixFilePermission>> change) {
    return Permissions.atCreation(
        attributes instanceof PosixFileAttributes posix && to.platform().hasPermissions()
            ? change.apply(posix.permissions())
            : null);
  }
}
