package dev.strictpath.testing.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A FUSE file system that passes everything on to a directory, with the habits of network and FAT
 * mounts. It answers the kernel on standard input, by the protocol in {@code linux/fuse.h}.
 */
final class Fuse implements Runnable {
  private static final int EPERM = 1;
  private static final int ENOENT = 2;
  private static final int EIO = 5;
  private static final int EEXIST = 17;
  private static final int EINVAL = 22;
  private static final int ENOSYS = 38;
  private static final int ENOTEMPTY = 39;
  private static final int ESTALE = 116;

  /** The kernel trusts what it was told for the whole test. */
  private static final long CACHE_SECONDS = 600;

  /** Any of no-chmod, broken-chmod, no-mode, no-dirsync, broken-dirsync and short-reads. */
  final Set<String> habits = ConcurrentHashMap.newKeySet();

  private final Map<Long, Path> nodes = new ConcurrentHashMap<>();
  private final ByteBuffer in = ByteBuffer.allocate(1 << 18).order(ByteOrder.nativeOrder());
  private final ByteBuffer out = ByteBuffer.allocate(1 << 21).order(ByteOrder.nativeOrder());
  private long lastNode = 1;

  Fuse(Path directory) {
    nodes.put(1L, directory);
  }

  /** Forgets every handle but the root's, as a server does when another client replaces files. */
  void goStale() {
    nodes.keySet().removeIf(node -> node != 1);
  }

  @Override
  public void run() {
    try (var requests = new FileInputStream(FileDescriptor.in);
        var replies = new FileOutputStream(FileDescriptor.in)) {
      while (requests.read(in.array()) > 0) {
        int opcode = in.getInt(4);
        if (opcode != 2 && opcode != 36 && opcode != 42) { // forgets and interrupts get no answer
          Arrays.fill(out.array(), 0, out.position(), (byte) 0);
          out.position(16);
          in.position(40);
          int error = attempt(opcode, nodes.get(in.getLong(16)));
          int length = error == 0 ? out.position() : 16;
          out.putInt(0, length).putInt(4, -error).putLong(8, in.getLong(8));
          replies.write(out.array(), 0, length);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int attempt(int opcode, Path node) {
    try {
      return node == null && opcode != 26 ? ESTALE : answer(opcode, node);
    } catch (NoSuchFileException e) {
      return ENOENT;
    } catch (FileAlreadyExistsException e) {
      return EEXIST;
    } catch (DirectoryNotEmptyException e) {
      return ENOTEMPTY;
    } catch (IOException e) {
      return EIO;
    }
  }

  private int answer(int opcode, Path node) throws IOException {
    switch (opcode) {
      case 26 -> out.putInt(7).putInt(22).putLong(0).putInt(0).putInt(4096); // init
      case 1 -> entry(node.resolve(name(0))); // lookup
      case 3 -> attributes(node); // getattr
      case 4 -> { // setattr
        int valid = in.getInt(40);
        if ((valid & 7) != 0 && habits.contains("no-chmod")) {
          return EPERM;
        }
        if ((valid & 1) != 0 && habits.contains("broken-chmod")) {
          return EIO;
        }
        if ((valid & 1) != 0) {
          Files.setAttribute(node, "unix:mode", in.getInt(40 + 68));
        }
        if ((valid & 8) != 0) {
          try (FileChannel file = FileChannel.open(node, WRITE)) {
            file.truncate(in.getLong(40 + 16));
          }
        }
        attributes(node);
      }
      case 9 -> created(Files.createDirectory(node.resolve(name(8))), in.getInt(40)); // mkdir
      case 35 -> { // create
        created(Files.createFile(node.resolve(name(16))), in.getInt(44));
        opened();
      }
      case 10, 11 -> Files.delete(node.resolve(name(0))); // unlink, rmdir
      case 12 -> { // rename
        Path directory = nodes.get(in.getLong(40));
        if (directory == null) {
          return ESTALE;
        }
        Path from = node.resolve(name(8));
        Path to = Files.move(from, directory.resolve(name(0)), ATOMIC_MOVE);
        nodes.values().remove(to);
        nodes.replaceAll((id, at) -> at.startsWith(from) ? to.resolve(from.relativize(at)) : at);
      }
      case 14, 27 -> opened(); // open, opendir
      case 15 -> { // read
        byte[] bytes = Files.readAllBytes(node);
        int start = (int) Math.min(in.getLong(48), bytes.length);
        int most = habits.contains("short-reads") ? 3 : in.getInt(56);
        out.put(bytes, start, Math.min(Math.min(most, in.getInt(56)), bytes.length - start));
      }
      case 16 -> { // write
        try (FileChannel file = FileChannel.open(node, WRITE)) {
          out.putInt(file.write(ByteBuffer.wrap(in.array(), 80, in.getInt(56)), in.getLong(48)));
          out.putInt(0);
        }
      }
      case 28 -> list(node, in.getLong(48)); // readdir
      case 30 -> { // fsyncdir
        return habits.contains("no-dirsync") ? EINVAL : habits.contains("broken-dirsync") ? EIO : 0;
      }
      case 18, 20, 25, 29 -> {} // release, fsync, flush, releasedir
      default -> {
        return ENOSYS;
      }
    }
    return 0;
  }

  private String name(int skipped) {
    int start = in.position() + skipped;
    int end = start;
    while (in.get(end) != 0) {
      end++;
    }
    in.position(end + 1);
    return new String(in.array(), start, end - start, UTF_8);
  }

  /** Direct IO, so that each read reaches the caller as it was answered. */
  private void opened() {
    out.putLong(0).putInt(1).putInt(0);
  }

  private void created(Path path, int mode) throws IOException {
    Files.setAttribute(path, "unix:mode", habits.contains("no-mode") ? 0777 : mode);
    entry(path);
  }

  private void entry(Path path) throws IOException {
    if (!nodes.containsValue(path) && Files.exists(path)) {
      nodes.put(++lastNode, path);
    }
    long id =
        nodes.keySet().stream().filter(node -> path.equals(nodes.get(node))).findAny().orElse(0L);
    out.putLong(id).putLong(0).putLong(CACHE_SECONDS).putLong(CACHE_SECONDS).putLong(0);
    status(path);
  }

  private void attributes(Path path) throws IOException {
    out.putLong(CACHE_SECONDS).putLong(0);
    status(path);
  }

  private void status(Path path) throws IOException {
    Map<String, Object> status = Files.readAttributes(path, "unix:ino,size,mode");
    long size = (long) status.get("size");
    // With short reads, the size is also out of date: it is that of the first read.
    out.putLong((long) status.get("ino")).putLong(habits.contains("short-reads") ? 3 : size);
    out.put(new byte[44]).putInt((int) status.get("mode")).putInt(1).put(new byte[20]);
  }

  private void list(Path directory, long offset) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      for (Path entry : offset == 0 ? entries.toList() : List.<Path>of()) {
        byte[] name = entry.getFileName().toString().getBytes(UTF_8);
        out.putLong(1).putLong(1).putInt(name.length).putInt(0);
        out.put(name).put(new byte[-name.length & 7]);
      }
    }
  }
}
