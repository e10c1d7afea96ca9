package dev.strictpath.process;

import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import dev.strictpath.process.Landlock.Access;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What programs need in order to start. {@code /usr} and {@code /etc} are not given whole, since
 * applications and secrets are kept in both: {@code /usr/src/app}, {@code /usr/local/etc}.
 */
final class SystemFiles {
  /** A directory, and names in it. A name that ends in {@code *} stands for all that start so. */
  private static final String PROGRAMS =
      """
      / bin sbin lib lib32 lib64 libx32
      /usr bin sbin lib lib32 lib64 libx32 libexec share include
      /usr/local bin sbin lib lib64 libexec share include
      /nix store
      /etc ld.so.cache ld-musl* passwd group nsswitch.conf localtime timezone locale.alias
      /etc gitconfig gitattributes fonts ImageMagick* magic mime.types terminfo
      /etc python3* java* perl crypto-policies
      /etc/ssl openssl.cnf
      /dev random urandom
      /proc cpuinfo meminfo
      /sys/devices/system cpu
      """;

  private static final String NETWORK =
      """
      /etc resolv.conf hosts host.conf gai.conf services protocols
      /etc/ssl certs cert.pem
      /etc/pki ca-trust java
      /etc/pki/tls certs
      /etc/ca-certificates extracted
      """;

  private static final String SINKS = "/dev null zero full";

  /** Finding them takes longer than a start, and a package may be installed at any time. */
  private static final long FRESH = TimeUnit.SECONDS.toNanos(1);

  private static volatile @Nullable SystemFiles latest;

  /** One rule, in the form in which a start uses it. */
  private static final class Entry {
    final Path location;
    final byte[] bytes;
    final Access access;

    Entry(Path location, Access access) {
      this.location = location;
      this.access = access;
      bytes = RawNames.bytes(location);
    }
  }

  private final List<Entry> programs = entries(PROGRAMS, false);
  private final List<Entry> network = entries(NETWORK, false);
  private final List<Entry> sinks = entries(SINKS, true);
  private final long found = System.nanoTime();

  private SystemFiles() {}

  static SystemFiles current() {
    SystemFiles files = latest;
    if (files == null || System.nanoTime() - files.found > FRESH) {
      files = new SystemFiles();
      latest = files;
    }
    return files;
  }

  /** Tells whether every program may read what is at this canonical location. */
  boolean hold(Path location) {
    return programs.stream().anyMatch(entry -> location.startsWith(entry.location));
  }

  /** Returns the tops of what every program may read at or below {@code location}. */
  List<Path> sharedWith(Path location) {
    if (!location.getFileSystem().equals(FileSystems.getDefault())) {
      return List.of();
    }
    List<Path> shared = new ArrayList<>();
    for (Entry entry : programs) {
      if (location.startsWith(entry.location)) {
        shared.add(location);
      } else if (entry.location.startsWith(location)) {
        shared.add(entry.location);
      }
    }
    return shared;
  }

  void allow(Landlock landlock, boolean withNetwork) throws IOException {
    allow(landlock, programs);
    allow(landlock, sinks);
    allow(landlock, withNetwork ? network : List.of());
  }

  /** Lets a program open its terminal by name, to ask for a password or to page its output. */
  static void allowTerminal(Landlock landlock) throws IOException {
    allow(landlock, List.of(new Entry(Path.of("/dev/tty"), Access.DEVICE)));
  }

  /** Allows each that is there. A program can do without one that is gone or out of reach. */
  private static void allow(Landlock landlock, List<Entry> entries) throws IOException {
    for (Entry entry : entries) {
      int held = Syscall.OPENAT.call(Linux.AT_FDCWD, entry.bytes, Linux.O_PATH | Linux.O_CLOEXEC);
      if (held >= 0) {
        try {
          landlock.allow(held, entry.access);
        } finally {
          Syscall.CLOSE.call(held);
        }
      } else if (held != -Linux.ENOENT && held != -Linux.EACCES) {
        Native.check(held, "opening " + entry.location);
      }
    }
  }

  private static List<Entry> entries(String table, boolean devices) {
    List<Entry> entries = new ArrayList<>();
    for (Path location : find(table)) {
      Access reading = Files.isDirectory(location) ? Access.READ : Access.READ_FILES;
      entries.add(new Entry(location, devices ? Access.DEVICE : reading));
    }
    return entries;
  }

  /** Returns where the entries of {@code table} lead, less those that lie in another. */
  private static List<Path> find(String table) {
    List<Path> found = new ArrayList<>();
    for (String line : table.lines().toList()) {
      List<String> words = List.of(line.split(" ", -1));
      for (String name : names(words.get(0), words.subList(1, words.size()))) {
        File file = new File(words.get(0), name);
        try {
          if (file.exists()) {
            found.add(file.toPath().toRealPath());
          }
        } catch (IOException e) {
          // It has just gone.
        }
      }
    }
    return found.stream()
        .distinct()
        .filter(path -> found.stream().noneMatch(p -> !p.equals(path) && path.startsWith(p)))
        .toList();
  }

  private static List<String> names(String directory, List<String> patterns) {
    List<String> names = new ArrayList<>();
    String[] all = null;
    for (String pattern : patterns) {
      if (!pattern.endsWith("*")) {
        names.add(pattern);
        continue;
      }
      all = all == null ? new File(directory).list() : all;
      for (String name : all == null ? new String[0] : all) {
        if (name.regionMatches(0, pattern, 0, pattern.length() - 1)) {
          names.add(name);
        }
      }
    }
    return names;
  }
}
