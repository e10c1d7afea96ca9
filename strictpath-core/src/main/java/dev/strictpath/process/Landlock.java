package dev.strictpath.process;

import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** A Landlock ruleset. It refuses all that its ABI can refuse, except what is allowed. */
final class Landlock {
  /** The first ABI that stops a program from emptying a file outside. */
  static final int OLDEST = 3;

  /** The first ABI that keeps signals, and abstract sockets, inside. */
  static final int SCOPES = 6;

  /** The first ABI that keeps a program from the named sockets outside. */
  static final int NAMED_SOCKETS = 9;

  private static final long EXECUTE = 1;
  private static final long WRITE_FILE = 1 << 1;
  private static final long READ_FILE = 1 << 2;
  private static final long READ_DIR = 1 << 3;
  private static final long MAKE_CHAR = 1 << 6;
  private static final long MAKE_BLOCK = 1 << 11;
  private static final long TRUNCATE = 1 << 14;
  private static final long IOCTL_DEV = 1 << 15;
  private static final long RESOLVE_UNIX = 1 << 16;

  /** The rights that a rule for anything but a directory can have. */
  private static final long OF_A_FILE =
      EXECUTE | WRITE_FILE | READ_FILE | TRUNCATE | IOCTL_DEV | RESOLVE_UNIX;

  /** What an ABI can refuse that the one before could not. */
  private record Abi(int version, long files, long network, long scopes) {}

  private static final List<Abi> ABIS =
      List.of(
          new Abi(OLDEST, (TRUNCATE << 1) - 1, 0, 0), // Linux 6.2: read, write, create, remove
          new Abi(4, 0, 0b0011, 0), // 6.7: bind and connect over TCP
          new Abi(5, IOCTL_DEV, 0, 0), // 6.10
          new Abi(SCOPES, 0, 0, 0b11), // 6.12
          new Abi(NAMED_SOCKETS, RESOLVE_UNIX, 0, 0), // 7.1
          new Abi(10, 0, 0b1100, 0)); // bind and send over UDP

  /** What a rule allows. */
  enum Access {
    READ(EXECUTE | READ_FILE | READ_DIR),
    READ_FILES(EXECUTE | READ_FILE),
    INPUT(READ_FILE | IOCTL_DEV),
    OUTPUT(WRITE_FILE | TRUNCATE | IOCTL_DEV),
    DEVICE(READ_FILE | WRITE_FILE | TRUNCATE | IOCTL_DEV),
    /** All but making a device, which would open a disk. */
    WRITE(~(MAKE_CHAR | MAKE_BLOCK));

    private final long rights;

    Access(long rights) {
      this.rights = rights;
    }
  }

  private final Descriptor ruleset;
  private final long handled;

  Landlock(int abi, boolean allowsNetwork, Descriptors open) throws IOException {
    long files = 0;
    long network = 0;
    long scopes = 0;
    for (Abi step : ABIS) {
      if (step.version <= abi) {
        files |= step.files;
        network |= allowsNetwork ? 0 : step.network;
        scopes |= step.scopes;
      }
    }
    handled = files;
    byte[] attributes = Native.words(files, network, scopes);
    ruleset =
        open.add(
            Native.check(
                Syscall.LANDLOCK_CREATE_RULESET.call(attributes, attributes.length, 0),
                "landlock_create_ruleset"));
  }

  /** Returns the kernel's ABI, but no more than {@code cap}. Throws if that is too old. */
  static int abi(int cap) throws IOException {
    int abi = Math.min(cap, Syscall.LANDLOCK_CREATE_RULESET.call(0, 0, 1));
    if (abi <= 0) {
      throw new StartFailure(
          "Landlock is not available ("
              + Syscall.describe(abi == 0 ? Linux.ENOSYS : -abi)
              + "); it needs Linux 6.2 or later, landlock in the kernel's lsm= list, and a seccomp"
              + " profile that allows the landlock calls");
    } else if (abi < OLDEST) {
      throw new StartFailure(
          "this kernel has Landlock ABI %d, under which a program can empty any file; ABI %d needs Linux 6.2"
              .formatted(abi, OLDEST));
    }
    return abi;
  }

  /** Allows {@code access} to the held file, or to all below the held directory. */
  void allow(int descriptor, Access access) throws IOException {
    int result = add(descriptor, access.rights);
    if (result == -Linux.EINVAL) {
      result = add(descriptor, access.rights & OF_A_FILE);
    }
    Native.check(result, "landlock_add_rule");
  }

  /** Allows {@code access} unless it is a directory. A pipe or a socket needs no rule. */
  void allowIfFile(Descriptor held, Access access) {
    if (!Files.isDirectory(held.path())) {
      add(held.number(), access.rights);
    }
  }

  /** Puts the rules in force for this thread, and for all that it starts. */
  int restrictThisThread() {
    return Syscall.LANDLOCK_RESTRICT_SELF.call(ruleset.number(), 0);
  }

  private int add(int descriptor, long rights) {
    int pathBeneath = 1;
    return Syscall.LANDLOCK_ADD_RULE.call(
        ruleset.number(), pathBeneath, Native.words(rights & handled, descriptor), 0);
  }
}
