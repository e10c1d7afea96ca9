package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.StrictPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One random operation, written once for {@link Files} and once for a boundary. */
public record TwinCall(
    String verb, String path, String other, List<?> options, WithFiles files, WithOurs ours) {
  public interface WithFiles {
    Object run(Path path, Path other) throws IOException;
  }

  public interface WithOurs {
    Object run(StrictPath<Object> path, StrictPath<Object> other) throws IOException;
  }

  private interface Change<P> {
    void run(P path, P other) throws IOException;
  }

  public static final List<String> NAMES = List.of("a", "b", "c");
  public static final List<String> MODES =
      List.of(
          "rwxr-xr-x",
          "rwx------",
          "rw-r--r--",
          "r-xr-xr-x",
          "-wx-wx-wx",
          "--x--x--x",
          "---------");

  public static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  public static String randomPath(Random random) {
    return Stream.generate(() -> pick(random, NAMES))
        .limit(pick(random, List.of(1, 1, 2, 2, 2, 3)))
        .collect(Collectors.joining("/"));
  }

  @SuppressWarnings("StreamResourceLeak")
  public // names() closes them
  static TwinCall random(Random random) {
    Maker make = new Maker(randomPath(random), randomPath(random));
    OpenOption[] open =
        some(
                random,
                4,
                READ,
                WRITE,
                WRITE,
                APPEND,
                CREATE,
                CREATE,
                CREATE_NEW,
                TRUNCATE_EXISTING,
                NOFOLLOW_LINKS)
            .toArray(OpenOption[]::new);
    OpenOption[] channel =
        Stream.concat(Stream.of(open), some(random, 6, DELETE_ON_CLOSE).stream())
            .toArray(OpenOption[]::new);
    CopyOption[] copy =
        some(random, 2, REPLACE_EXISTING, COPY_ATTRIBUTES, NOFOLLOW_LINKS)
            .toArray(CopyOption[]::new);
    CopyOption[] move =
        some(random, 2, REPLACE_EXISTING, ATOMIC_MOVE, NOFOLLOW_LINKS).toArray(CopyOption[]::new);
    LinkOption[] links = some(random, 2, NOFOLLOW_LINKS).toArray(LinkOption[]::new);
    byte[] bytes = ("v" + random.nextInt(1000)).getBytes(UTF_8);
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString(pick(random, MODES));
    FileTime time = FileTime.fromMillis(1000L * random.nextInt(1000));
    int skip = random.nextInt(9) - 2;
    return pick(
        random,
        List.of(
            make.ask("readString", (p, q) -> Files.readString(p), (p, q) -> p.readString()),
            make.ask(
                "skip",
                (p, q) -> skip(Files.newInputStream(p), skip),
                (p, q) -> skip(p.newInputStream(), skip),
                skip),
            make.change(
                "write",
                (p, q) -> Files.write(p, bytes, open),
                (p, q) -> p.write(bytes, open),
                (Object[]) open),
            make.ask(
                "newByteChannel",
                (p, q) -> use(Files.newByteChannel(p, channel), bytes),
                (p, q) -> use(p.newByteChannel(channel), bytes),
                (Object[]) channel),
            make.ask(
                "newFileChannel",
                (p, q) -> use(FileChannel.open(p, open), bytes),
                (p, q) -> use(p.newFileChannel(open), bytes),
                (Object[]) open),
            make.ask(
                "isDirectory",
                (p, q) -> Files.isDirectory(p, links),
                (p, q) -> p.isDirectory(links),
                (Object[]) links),
            make.ask(
                "isRegularFile",
                (p, q) -> Files.isRegularFile(p, links),
                (p, q) -> p.isRegularFile(links),
                (Object[]) links),
            make.ask(
                "isSymbolicLink", (p, q) -> Files.isSymbolicLink(p), (p, q) -> p.isSymbolicLink()),
            make.ask(
                "getPosixPermissions",
                (p, q) -> Files.getPosixFilePermissions(p, links),
                (p, q) -> p.getPosixPermissions(links),
                (Object[]) links),
            make.ask(
                "readSymbolicLink",
                (p, q) -> Files.readSymbolicLink(p).toString(),
                (p, q) -> p.readSymbolicLink()),
            make.ask(
                "list",
                (p, q) -> names(Files.list(p).map(e -> e.getFileName().toString())),
                (p, q) -> names(p.list().map(e -> e.fileName()))),
            make.ask(
                "walk",
                (p, q) -> names(Files.walk(p).map(e -> e.getFileName().toString())),
                (p, q) -> names(p.walk().map(e -> e.fileName()))),
            make.change(
                "setPosixPermissions",
                (p, q) -> Files.setPosixFilePermissions(p, mode),
                (p, q) -> p.setPosixPermissions(mode),
                mode),
            make.change(
                "setLastModifiedTime",
                (p, q) -> Files.setLastModifiedTime(p, time),
                (p, q) -> p.setLastModifiedTime(time)),
            make.change("createFile", (p, q) -> Files.createFile(p), (p, q) -> p.createFile()),
            make.change(
                "createDirectory",
                (p, q) -> Files.createDirectory(p),
                (p, q) -> p.createDirectory()),
            make.change(
                "createDirectories",
                (p, q) -> Files.createDirectories(p),
                (p, q) -> p.createDirectories()),
            make.change("delete", (p, q) -> Files.delete(p), (p, q) -> p.delete()),
            make.ask(
                "deleteIfExists", (p, q) -> Files.deleteIfExists(p), (p, q) -> p.deleteIfExists()),
            make.change(
                "copyTo",
                (p, q) -> Files.copy(p, q, copy),
                (p, q) -> p.copyTo(q, copy),
                (Object[]) copy),
            make.change(
                "moveTo",
                (p, q) -> Files.move(p, q, move),
                (p, q) -> p.moveTo(q, move),
                (Object[]) move),
            make.change(
                "createSymbolicLink", TwinCall::relativeLink, (p, q) -> p.createSymbolicLink(q)),
            make.change(
                "createHardLink",
                (p, q) -> Files.createLink(p, q),
                (p, q) -> p.createHardLink(q))));
  }

  public boolean hasTwoEnds() {
    return verb.endsWith("To") || verb.matches("create.*Link");
  }

  @Override
  public String toString() {
    return verb + " " + path + (hasTwoEnds() ? " " + other : "") + " " + options;
  }

  private record Maker(String path, String other) {
    TwinCall ask(String verb, WithFiles files, WithOurs ours, Object... options) {
      return new TwinCall(verb, path, other, List.of(options), files, ours);
    }

    TwinCall change(
        String verb, Change<Path> files, Change<StrictPath<Object>> ours, Object... options) {
      return ask(
          verb,
          (p, q) -> {
            files.run(p, q);
            return "done";
          },
          (p, q) -> {
            ours.run(p, q);
            return "done";
          },
          options);
    }
  }

  private static List<Object> some(Random random, int oneIn, Object... options) {
    return Stream.of(options).filter(option -> random.nextInt(oneIn) == 0).toList();
  }

  private static void relativeLink(Path link, Path target) throws IOException {
    Path real = real(target.getParent()).resolve(target.getFileName());
    Path text = link.getParent().toRealPath().relativize(real);
    Files.createSymbolicLink(link, text.toString().isEmpty() ? text.resolve(".") : text);
  }

  private static List<String> names(Stream<String> stream) throws IOException {
    try (stream) {
      return stream.sorted().toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static String skip(InputStream in, int count) throws IOException {
    try (in) {
      return in.read() + " " + in.skip(count) + " " + in.available() + " " + in.read();
    }
  }

  private static String use(SeekableByteChannel channel, byte[] bytes) throws IOException {
    try (channel) {
      String start = channel.position() + " of " + channel.size();
      try {
        return start + " wrote " + channel.position(1).write(ByteBuffer.wrap(bytes));
      } catch (NonWritableChannelException e) {
        return start + " read " + channel.read(ByteBuffer.allocate(9));
      }
    }
  }

  private static Path real(Path path) throws IOException {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException e) {
      return Files.isSymbolicLink(path)
          ? real(path.resolveSibling(Files.readSymbolicLink(path)))
          : real(path.getParent()).resolve(path.getFileName()).normalize();
    }
  }
}
