package dev.strictpath.internal.engine;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.ops.AtomicWrite;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.util.Set;

/** Reads and writes regular files. */
public final class Contents {
  private Contents() {}

  /** Reads the whole file. */
  public static byte[] readAllBytes(Operand file) throws IOException {
    return new Call(Operation.READ, file).get(call -> Open.readAllBytes(call.file()));
  }

  /** Writes the file in place. */
  public static void write(Operand file, byte[] bytes, OpenOption... options) throws IOException {
    OpenMode mode = OpenMode.of(Options.forWriting(options), bytes.length);
    new Call(Operation.WRITE, file)
        .run(
            call -> {
              try (OutputStream out = new ChannelOutput(open(call, mode))) {
                out.write(bytes);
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
    new Call(Operation.WRITE, file)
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
  public static InputStream newInputStream(Operand file) throws IOException {
    return new ChannelInput(open(file, Set.of(READ), false));
  }

  /** Opens the file for writing. */
  public static OutputStream newOutputStream(Operand file, OpenOption... options)
      throws IOException {
    return new ChannelOutput(open(file, Options.forWriting(options), false));
  }

  /** Opens the file for random access. */
  public static SeekableByteChannel newByteChannel(Operand file, OpenOption... options)
      throws IOException {
    return open(file, Options.forChannel(options), false);
  }

  /** Opens the file with locks and mapping. */
  public static FileChannel newFileChannel(Operand file, OpenOption... options) throws IOException {
    return (FileChannel) open(file, Options.forChannel(options), true);
  }

  private static SeekableByteChannel open(
      Operand file, Set<OpenOption> options, boolean fileChannel) throws IOException {
    Operation operation =
        Open.writes(options)
            ? Operation.WRITE
            : options.contains(DELETE_ON_CLOSE) ? Operation.DELETE : Operation.READ;
    return new Call(operation, file)
        .get(
            call -> {
              OpenMode mode = new OpenMode(options, fileChannel, 0, null, call::failed);
              Site site = site(call, options);
              if (fileChannel && Open.writes(options)) {
                file.scope().admission().requireUnmetered("writing through a FileChannel");
              }
              return Open.channel(site, mode);
            });
  }

  private static SeekableByteChannel open(Call call, OpenMode mode) throws IOException {
    return Open.channel(site(call, mode.options()), mode);
  }

  private static Site site(Call call, Set<OpenOption> options) throws IOException {
    // The JDK takes DELETE_ON_CLOSE to mean NOFOLLOW_LINKS too.
    boolean follow = !options.contains(NOFOLLOW_LINKS) && !options.contains(DELETE_ON_CLOSE);
    return Open.writes(options) && options.contains(CREATE_NEW)
        ? call.creatable()
        : call.unlessLink(call.file(), follow);
  }
}
