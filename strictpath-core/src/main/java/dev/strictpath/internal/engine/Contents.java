package dev.strictpath.internal.engine;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.NewFile;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.SmallFile;
import dev.strictpath.internal.ops.AtomicWrite;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Place;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and writes regular files. */
public final class Contents {
  private Contents() {}

  /** Reads the whole file. */
  public static byte[] readAllBytes(Operand file) throws IOException {
    return new Call(Operation.READ, file)
        .get(
            call -> {
              Site site = call.file();
              SmallFile small = call.shortcuts().read(site.location());
              return small != null ? small.bytes() : Open.readAllBytes(site);
            });
  }

  /** Writes the file in place. */
  public static void write(Operand file, byte[] bytes, OpenOption... options) throws IOException {
    Set<OpenOption> checked = Options.forWriting(options);
    requireNonNull(bytes);
    Options.requireKnown(file, checked);
    new Call(Operation.WRITE, file)
        .run(
            call -> {
              Site site = site(call, checked);
              if (!call.shortcuts().write(site.location(), bytes, checked)) {
                Open.write(site, bytes, checked);
              }
            });
  }

  /** Replaces or creates the file in one step. */
  public static void writeAtomically(Operand file, byte[] bytes) throws IOException {
    int size = bytes.length;
    new Call(Operation.WRITE, file)
        .run(call -> AtomicWrite.write(call.file(), size, out -> out.write(bytes)));
  }

  /** Replaces or creates the file in one step, from a stream whose failures keep their type. */
  public static void writeAtomically(Operand file, InputStream in) throws IOException {
    requireNonNull(in);
    new Call(Operation.WRITE, file).run(call -> AtomicWrite.write(call.file(), 0, once(call, in)));
  }

  /**
   * Creates and returns a whole file beside {@code wanted}, under the first free one of {@code
   * names}.
   */
  public static Operand writeNew(Operand wanted, InputStream in, AtomicWrite.Names names)
      throws IOException {
    return new Call(Operation.WRITE, wanted)
        .get(
            call -> {
              AtomicWrite.create(
                  call.creatable(),
                  once(call, in),
                  directory -> call.turnTo(names.next(directory)).name());
              return call.subject();
            });
  }

  /** Creates an empty file, or fails if anything has the name. */
  public static void createFile(Operand file, FileAttribute<?>... attributes) throws IOException {
    open(file, Set.of(WRITE, CREATE_NEW), false, attributes).close();
  }

  /** Opens the file for reading. */
  public static InputStream newInputStream(Operand file) throws IOException {
    return new ChannelInput(openForReading(file));
  }

  /** Opens the file for writing. */
  public static OutputStream newOutputStream(Operand file, OpenOption... options)
      throws IOException {
    return new ChannelOutput(open(file, Options.forWriting(options), false));
  }

  /** Opens the file for reading, in the way that costs least for a small one. */
  public static SeekableByteChannel openForReading(Operand file) throws IOException {
    return new Call(Operation.READ, file)
        .get(
            call -> {
              Site site = call.file();
              SeekableByteChannel channel = call.shortcuts().open(site.location());
              return channel != null ? channel : Open.channel(site, OpenMode.LASTING_READ);
            });
  }

  /** Opens a file for reading if that needs no join from the root, and else returns null. */
  public static @Nullable SeekableByteChannel tryOpen(Scope scope, List<Name> names)
      throws IOException {
    try {
      return Call.beforeJoin(scope, scope.parser().parse(names), Shortcuts::open);
    } catch (Refusal e) {
      return null; // the join explains it
    }
  }

  /**
   * Creates and returns a small file if that needs no join from the root, and else returns null.
   */
  public static @Nullable Operand tryCreate(Scope scope, String untrusted, NewFile file)
      throws IOException {
    try {
      return Call.beforeJoin(
          scope,
          scope.parser().parse(untrusted),
          (shortcuts, location) ->
              shortcuts.create(location, file)
                  ? new Operand(scope, Place.unfollowed(location))
                  : null);
    } catch (Refusal e) {
      return null;
    }
  }

  /** Opens a {@link FileChannel} that can only read, on a file or on a directory. */
  public static FileChannel openFileOrDirectory(Operand path, boolean follow) throws IOException {
    OpenMode mode = OpenMode.lasting(Set.of(READ), true, refusal -> refusal);
    return new Call(Operation.READ, path.uncached())
        .get(
            call -> {
              Optional<Site> directory = call.directory();
              return directory.isPresent()
                  ? Open.directory(call.unlessLink(directory.get(), follow))
                  : (FileChannel) Open.channel(call.unlessLink(call.file(), follow), mode);
            });
  }

  /**
   * Opens the file with checked options; if {@code fileChannel}, as a {@link FileChannel}, which is
   * for following a file as it changes and so is never a cache's.
   */
  public static SeekableByteChannel open(
      Operand file, Set<OpenOption> options, boolean fileChannel, FileAttribute<?>... attributes)
      throws IOException {
    Options.requireKnown(file, options);
    boolean creates =
        Open.writes(options) && (options.contains(CREATE) || options.contains(CREATE_NEW));
    Set<PosixFilePermission> permissions = Options.forCreation(file, attributes);
    Operation operation =
        Open.writes(options)
            ? Operation.WRITE
            : options.contains(DELETE_ON_CLOSE) ? Operation.DELETE : Operation.READ;
    return new Call(operation, fileChannel ? file.uncached() : file)
        .get(
            call ->
                Open.channel(
                    site(call, options),
                    OpenMode.lasting(options, fileChannel, call::failed),
                    Permissions.atCreation(creates ? call.chosen(permissions) : null)));
  }

  private static AtomicWrite.Content once(Call call, InputStream in) {
    return out -> {
      call.usesStream();
      SourceFailure.transfer(in, out);
    };
  }

  private static Site site(Call call, Set<OpenOption> options) throws IOException {
    return Open.createsNew(options)
        ? call.creatable()
        : call.unlessLink(call.file(), Options.follow(options));
  }
}
