package dev.strictpath.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.ValidatedPath;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Contents;
import dev.strictpath.internal.engine.Linking;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.formats.ArchiveWriter;
import dev.strictpath.internal.formats.Member;
import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.policy.NameText;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.tasks.Descent;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.List;

/**
 * Hands a directory's entries to a writer. For each directory it keeps the start of their names.
 */
final class Packing implements Descent.Visitor<String> {
  private final ArchiveWriter writer;

  private Packing(ArchiveWriter writer) {
    this.writer = writer;
  }

  static void run(ValidatedPath<?> directory, ArchiveWriter writer) throws IOException {
    try (writer) {
      Operand given = Door.operand(directory);
      ReversibleSteps.count(Operation.LIST, given, null);
      Descent.below(given.uncounted(), "", new Packing(writer));
      writer.finish();
    }
  }

  @Override
  public String directory(String parent, Operand directory) throws IOException {
    Member member = member(parent, directory, Member.Form.DIRECTORY, "");
    writer.add(member, 0, InputStream.nullInputStream());
    return member.name() + "/";
  }

  @Override
  public void leaf(String parent, Operand entry, EntryKind kind) throws IOException {
    switch (kind) {
      case FILE -> file(member(parent, entry, Member.Form.FILE, ""), entry);
      case LINK ->
          writer.add(
              member(parent, entry, Member.Form.SYMBOLIC_LINK, target(entry)),
              0,
              InputStream.nullInputStream());
      default ->
          Warnings.log().warn("an archive leaves out {}, which is a FIFO, socket or device", entry);
    }
  }

  private void file(Member member, Operand file) throws IOException {
    SeekableByteChannel channel = Contents.openForReading(file);
    try (InputStream in = new ChannelInput(channel)) {
      long size = ReversibleSteps.get(Operation.READ, file, channel::size);
      writer.add(member, size, new SizedContent(file, in, size));
    }
  }

  private static Member member(String parent, Operand entry, Member.Form form, String link)
      throws IOException {
    String name = stored(requireNonNull(entry.location().getFileName()));
    if (Name.climbs(name) > 0) {
      throw new PathRejectedException(
          Kind.INVALID_NAME,
          entry.relativePath(),
          "archive: a name has \"..\" beside a backslash, which would be a way up on Windows");
    }
    BasicFileAttributes attributes = Status.read(entry, form != Member.Form.SYMBOLIC_LINK);
    int mode =
        attributes instanceof PosixFileAttributes posix
                && entry.scope().root().platform().hasPermissions()
            ? Modes.of(posix.permissions())
            : form == Member.Form.FILE ? 0644 : 0755;
    return new Member(parent + name, form, link, mode, attributes.lastModifiedTime());
  }

  /**
   * An absolute target inside the root would tell where the root is, and lead nowhere elsewhere.
   */
  private static String target(Operand link) throws IOException {
    Path text = Linking.read(link);
    Root root = link.scope().root();
    List<Path> inside =
        text.getRoot() == null ? null : root.strip(text.getRoot(), RawNames.split(text));
    if (inside != null) {
      int plain =
          (int) inside.stream().takeWhile(name -> !name.toString().matches("\\.\\.?")).count();
      Path start = inside.subList(0, plain).stream().reduce(root.location(), Path::resolve);
      text =
          inside.stream()
              .skip(plain)
              .reduce(Links.textBetween(link.location(), start), Path::resolve);
    }
    return Platform.of(text).isWindows() ? stored(text).replace('\\', '/') : stored(text);
  }

  /** Returns UTF-8, or the bytes of a name that is not valid text, with one in each character. */
  private static String stored(Path name) {
    NameText text = NameText.of(name);
    return new String(
        text.lossy() ? RawNames.bytes(name) : text.readings().get(0).getBytes(UTF_8), ISO_8859_1);
  }
}
