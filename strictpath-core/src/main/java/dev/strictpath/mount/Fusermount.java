package dev.strictpath.mount;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.NativeData;
import dev.strictpath.internal.sys.PosixSpawn;
import dev.strictpath.internal.sys.Syscall;
import dev.strictpath.internal.sys.Unavailable;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Mounts and unmounts with {@code fusermount3}, which has the privilege to do so. */
final class Fusermount {
  /**
   * Waits for the end of its input, which is also the JVM's end, and unmounts if the mount is still
   * there. The option auto_unmount does not work for every user in every version.
   */
  private static final String WATCHDOG =
      """
      trap '' HUP INT QUIT TERM PIPE
      read -r line
      while read -r line; do
        case $line in *" $2 "*) exec "$0" -u -z -- "$1" ;; esac
      done < /proc/self/mountinfo
      """;

  private static final int AF_UNIX = 1;
  private static final int SOCK_STREAM = 1;
  private static final int MSG_CMSG_CLOEXEC = 0x40000000;

  private final String program;
  private final Path mountPoint;

  /** What the mount table calls this mount, and no later one at the same place. */
  private final String name = "strictpath-" + UUID.randomUUID().toString().substring(0, 8);

  private final Process watchdog;

  /** Starts the watchdog, so that no mount is ever without one. */
  Fusermount(Path mountPoint) throws IOException {
    this.mountPoint = mountPoint;
    try {
      Syscall.bind();
    } catch (Unavailable e) {
      throw MountPoint.failure(mountPoint, "FUSE needs native calls, but " + e.getMessage());
    }
    program =
        find("fusermount3")
            .orElseThrow(
                () ->
                    MountPoint.failure(
                        mountPoint, "FUSE needs fusermount3; install the package fuse3"));
    watchdog = watch();
  }

  /** Mounts, and returns the descriptor of {@code /dev/fuse} that the requests come from. */
  Descriptor mount() throws IOException {
    ByteBuffer ends = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
    check(Syscall.SOCKETPAIR.call(AF_UNIX, SOCK_STREAM | Linux.O_CLOEXEC, 0, ends));
    try (Descriptor ours = Descriptor.of(ends.getInt(0))) {
      int pid;
      try (Descriptor theirs = Descriptor.of(ends.getInt(4))) {
        pid = spawn(theirs.number());
      }
      try {
        return receive(ours.number());
      } finally {
        Syscall.WAIT4.call(pid, 0, 0, 0);
      }
    }
  }

  /** Takes the mount out of the tree at once, even if it is in use. */
  void unmount() throws IOException {
    // Someone may have killed the first watchdog.
    if (finish(watchdog).isPresent()) {
      Optional<String> complaint = finish(watch());
      if (complaint.isPresent()) {
        throw new FileSystemException(
            Printable.escape(mountPoint.toString()), null, "cannot unmount: " + complaint.get());
      }
    }
  }

  /** {@link ProcessBuilder} cannot hand over a socket. This one carries the complaints too. */
  private int spawn(int socket) throws IOException {
    String options = "nosuid,nodev,subtype=strictpath,fsname=" + name;
    List<byte[]> arguments =
        Stream.of(program, "-o", options, "--", mountPoint.toString())
            .map(word -> word.getBytes(RawNames.ENCODING))
            .toList();
    List<byte[]> environment = List.of("_FUSE_COMMFD=0".getBytes(US_ASCII));
    try (PosixSpawn child =
        new PosixSpawn(arguments, environment, new int[] {socket, socket, socket})) {
      return check(child.start());
    }
  }

  private Descriptor receive(int socket) throws IOException {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    try (NativeData data = new NativeData(1024)) {
      long text = data.add(new byte[256]);
      long control = data.add(0L, 0L, 0L); // struct cmsghdr, and one descriptor
      long header = data.add(0L, 0L, data.add(text, 256L), 1L, control, 0L, 0L); // struct msghdr
      while (true) {
        data.at(header, 56).putLong(40, 24);
        byte[] bytes = new byte[check(Syscall.RECVMSG.call(socket, header, MSG_CMSG_CLOEXEC))];
        if (data.at(header, 56).getLong(40) > 0) {
          return Descriptor.of(data.at(control, 24).getInt(16));
        } else if (bytes.length == 0) {
          throw MountPoint.failure(mountPoint, "FUSE cannot be used: " + line(said.toByteArray()));
        }
        data.at(text, 256).get(bytes);
        said.write(bytes);
      }
    }
  }

  /** In a session of its own, it outlives a signal to the JVM's whole group. */
  private Process watch() throws IOException {
    List<String> command = new ArrayList<>(find("setsid").stream().toList());
    command.addAll(List.of("/bin/sh", "-c", WATCHDOG, program, mountPoint.toString(), name));
    ProcessBuilder builder = new ProcessBuilder(command).directory(new File("/"));
    builder.environment().clear();
    return builder.redirectErrorStream(true).start();
  }

  /** Has a watchdog act, and returns what it said if it failed. */
  private static Optional<String> finish(Process process) throws IOException {
    process.getOutputStream().close();
    try (InputStream output = process.getInputStream()) {
      byte[] said = output.readAllBytes();
      return process.onExit().join().exitValue() == 0 ? Optional.empty() : Optional.of(line(said));
    }
  }

  private static Optional<String> find(String program) {
    String path = requireNonNullElse(System.getenv("PATH"), "") + ":/usr/bin:/bin";
    return Stream.of(path.split(":", -1))
        .map(directory -> new File(directory, program))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::getPath)
        .findFirst();
  }

  private static String line(byte[] said) {
    return Printable.escape(new String(said, RawNames.ENCODING).strip().replace("\n", "; "));
  }

  private int check(int result) throws FileSystemException {
    if (result < 0) {
      throw MountPoint.failure(mountPoint, "fusermount3 failed: " + Syscall.describe(-result));
    }
    return result;
  }
}
