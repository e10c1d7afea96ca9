package dev.strictpath.internal.sys;

import java.util.Arrays;
import java.util.List;

/** One call of {@code posix_spawn(3)}, which one thread prepares and another can make. */
public final class PosixSpawn implements AutoCloseable {
  /** More than {@code posix_spawn_file_actions_t} takes, which is 80 bytes in glibc and musl. */
  private static final int ACTIONS = 256;

  private final NativeData data;
  private final long pid;
  private final long actions;
  private final long[] words;
  private int error;

  /**
   * Prepares to run the first of {@code arguments}.
   *
   * @param descriptors what the child gets as 0, 1 and so on. None is below their count
   */
  public PosixSpawn(List<byte[]> arguments, List<byte[]> environment, int[] descriptors) {
    data = new NativeData(Math.toIntExact(2 * ACTIONS + room(arguments) + room(environment)));
    pid = data.add(0L);
    actions = data.add(new byte[ACTIONS]);
    long[] argv = strings(arguments);
    words = new long[] {pid, argv[0], actions, 0, data.add(argv), data.add(strings(environment))};
    error = call("posix_spawn_file_actions_init", actions);
    for (int i = 0; i < descriptors.length && error == 0; i++) {
      error = call("posix_spawn_file_actions_adddup2", actions, descriptors[i], i);
    }
  }

  /** Starts the program from this thread, and returns its process ID or {@code -errno}. */
  public int start() {
    if (error == 0) {
      error = call("posix_spawn", words);
    }
    return error == 0 ? data.at(pid, Integer.BYTES).getInt() : -error;
  }

  @Override
  public void close() {
    call("posix_spawn_file_actions_destroy", actions);
    data.close();
  }

  /** Returns the address of each, and a null pointer. */
  private long[] strings(List<byte[]> strings) {
    long[] addresses = new long[strings.size() + 1];
    for (int i = 0; i < strings.size(); i++) {
      addresses[i] = data.add(strings.get(i));
    }
    return addresses;
  }

  private static long room(List<byte[]> strings) {
    return strings.stream().mapToLong(string -> string.length + 2L * Long.BYTES).sum();
  }

  private static int call(String name, long... words) {
    return Syscall.binding().function(name, Arrays.copyOf(words, 6));
  }
}
