package dev.strictpath.process;

import dev.strictpath.internal.sys.Linux;
import java.util.stream.LongStream;

/** The seccomp filter, which refuses the ways out that Landlock does not see. */
final class SyscallFilter {
  /**
   * A later call could be one more way to change a file, so it is answered as an old kernel would.
   */
  private static final int LAST_KNOWN = 471;

  /** Each has its number on x86-64 and on arm64, where -1 means that there is no such call. */
  private static final int[][] NEVER = {
    {425, 425},
    {426, 426},
    {427, 427}, // io_uring, whose operations pass no filter
    {248, 217},
    {249, 218},
    {250, 219}, // the user's keyrings
    {29, 194},
    {30, 196},
    {31, 195}, // System V shared memory
    {64, 190},
    {65, 193},
    {66, 191},
    {220, 192}, // and semaphores
    {68, 186},
    {69, 189},
    {70, 188},
    {71, 187}, // and messages
    {240, 180},
    {241, 181}, // mq_open, mq_unlink
    {321, 280},
    {298, 241},
    {103, 116}, // bpf, perf_event_open, syslog
  };

  private static final int[][] PERMISSIONS = {
    {90, -1}, {91, 52}, {268, 53}, {452, 452}, // chmod
    {92, -1}, {93, 55}, {94, -1}, {260, 54}, // chown
    {188, 5}, {189, 6}, {190, 7}, {463, 463}, // setxattr
    {197, 14}, {198, 15}, {199, 16}, {466, 466}, // removexattr
    {469, 469}, // file_setattr
  };

  private static final int[][] TIMES = {{132, -1}, {235, -1}, {261, -1}, {280, 88}};

  /** TIOCSTI and TIOCLINUX, which type into the terminal. */
  private static final int[] TYPING = {0x5412, 0x541C};

  /** These set a file's flags, project, generation, checksums or encryption through a reader. */
  private static final int[] FILE_FLAGS = {
    0x40086602, 0x401C5820, 0x40087602, 0x40086604, 0x40806685, 0x800C6613
  };

  private static final Test SOCKET = call(41, 198);
  private static final Test SOCKETPAIR = call(53, 199);
  private static final Test IOCTL = call(16, 29);
  private static final Test SETRLIMIT = call(160, 164);
  private static final Test PRLIMIT = call(302, 261);

  /** Any request of that file system, which makes and deletes subvolumes through a reader. */
  private static final Test BTRFS = new Test(argument(1, 0).offset, 0xFF00, 0x9400);

  private static final int AF_UNIX = 1;
  private static final int AF_INET = 2;
  private static final int AF_INET6 = 10;
  private static final int AF_NETLINK = 16;
  private static final int SOCK_STREAM = 1;
  private static final int SOCK_SEQPACKET = 5;

  // The instructions of classic BPF, and what a filter can answer.
  private static final int LOAD = 0x20;
  private static final int AND = 0x54;
  private static final int IF_EQUAL = 0x15;
  private static final int IF_ABOVE = 0x25;
  private static final int RETURN = 0x06;
  private static final int KILL = 0x80000000;
  private static final int FAIL = 0x00050000;
  private static final int ALLOW = 0x7FFF0000;

  /** That 32 bits of {@code struct seccomp_data}, under a mask, have a value. */
  private record Test(int offset, int mask, int value) {}

  private final LongStream.Builder program = LongStream.builder();

  private SyscallFilter() {}

  /** Returns the instructions. The first rule that fits a call answers it. */
  static long[] of(int abi, boolean allowsNetwork, boolean allowsTimes, boolean allowsPermissions) {
    SyscallFilter filter = new SyscallFilter();
    filter.requireKnownCall();
    filter.refuse(NEVER);
    if (!allowsTimes) {
      filter.refuse(TIMES);
    }
    if (!allowsPermissions) {
      filter.refuse(PERMISSIONS);
      filter.refuseIoctls(FILE_FLAGS);
      filter.rule(FAIL | Linux.EPERM, IOCTL, BTRFS);
    }
    filter.refuseIoctls(TYPING);
    filter.keepTheMark();
    filter.limitSockets(abi >= Landlock.NAMED_SOCKETS, allowsNetwork);
    filter.rule(ALLOW);
    return filter.program.build().toArray();
  }

  /** A 32-bit call has other numbers, and would pass every rule. */
  private void requireKnownCall() {
    add(LOAD, 4, 0, 0);
    add(IF_EQUAL, Linux.ARM ? 0xC00000B7 : 0xC000003E, 1, 0); // AUDIT_ARCH_*
    add(RETURN, KILL, 0, 0);
    add(LOAD, 0, 0, 0);
    add(IF_ABOVE, LAST_KNOWN, 0, 1);
    add(RETURN, FAIL | Linux.ENOSYS, 0, 0);
  }

  private void refuse(int[][] calls) {
    add(LOAD, 0, 0, 0);
    for (int i = 0; i < calls.length; i++) {
      int later = calls.length - 1 - i;
      add(IF_EQUAL, calls[i][Linux.ARM ? 1 : 0], later, later == 0 ? 1 : 0);
    }
    add(RETURN, FAIL | Linux.EPERM, 0, 0);
  }

  private void refuseIoctls(int[] requests) {
    for (int request : requests) {
      rule(FAIL | Linux.EPERM, IOCTL, argument(1, request));
    }
  }

  /** A program may change its own limits, but for the one that {@link Descendants} knows it by. */
  private void keepTheMark() {
    Test itself = argument(0, 0);
    Test upperHalfOfNull = new Test(argument(2, 0).offset + 4, -1, 0);
    rule(FAIL | Linux.EPERM, SETRLIMIT, argument(0, Descendants.RLIMIT_LOCKS));
    rule(ALLOW, PRLIMIT, argument(2, 0), upperHalfOfNull);
    rule(FAIL | Linux.EPERM, PRLIMIT, argument(1, Descendants.RLIMIT_LOCKS));
    rule(ALLOW, PRLIMIT, itself);
    rule(FAIL | Linux.EPERM, PRLIMIT);
  }

  private void limitSockets(boolean unixIsConfined, boolean allowsNetwork) {
    Test unix = argument(0, AF_UNIX);
    if (unixIsConfined) {
      rule(ALLOW, SOCKET, unix);
      rule(ALLOW, SOCKETPAIR, unix);
    } else {
      // Of a connected pair, only a datagram socket can be turned to another address.
      for (int type : new int[] {SOCK_STREAM, SOCK_SEQPACKET}) {
        rule(ALLOW, SOCKETPAIR, unix, new Test(argument(1, 0).offset, 0xF, type));
      }
    }
    if (allowsNetwork) {
      rule(ALLOW, SOCKET, argument(0, AF_INET));
      rule(ALLOW, SOCKET, argument(0, AF_INET6));
      rule(ALLOW, SOCKET, argument(0, AF_NETLINK), argument(2, 0)); // getaddrinfo asks for routes
    }
    rule(FAIL | Linux.EACCES, SOCKET);
    rule(FAIL | Linux.EACCES, SOCKETPAIR);
  }

  /** Gives {@code answer} if all the tests hold. */
  private void rule(int answer, Test... tests) {
    int left = 0;
    for (Test test : tests) {
      left += test.mask == -1 ? 2 : 3;
    }
    for (Test test : tests) {
      add(LOAD, test.offset, 0, 0);
      if (test.mask != -1) {
        add(AND, test.mask, 0, 0);
      }
      left -= test.mask == -1 ? 2 : 3;
      add(IF_EQUAL, test.value, 0, left + 1);
    }
    add(RETURN, answer, 0, 0);
  }

  /** Adds a {@code struct sock_filter}. A jump gives how many instructions to skip. */
  private void add(int code, int constant, int ifTrue, int ifFalse) {
    program.add(code | (long) ifTrue << 16 | (long) ifFalse << 24 | (long) constant << 32);
  }

  private static Test call(int x86, int arm) {
    return new Test(0, -1, Linux.ARM ? arm : x86);
  }

  /** Tests the lower half, which is all that the kernel reads of an {@code int}. */
  private static Test argument(int index, int value) {
    return new Test(16 + 8 * index, -1, value);
  }
}
