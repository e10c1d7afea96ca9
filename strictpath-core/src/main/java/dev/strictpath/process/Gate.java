package dev.strictpath.process;

import dev.strictpath.internal.sys.PosixSpawn;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Holds a new child back until it may run the program, which {@code posix_spawn} cannot do. The
 * child starts as {@code /bin/sh} with a script of this class. The program's arguments and
 * variables are never part of that script: they are values that it passes on in quotes.
 */
final class Gate {
  /**
   * Descriptor 3 is the gate and 4 is the root. The variables arrive under neutral names, so that
   * one such as {@code LD_PRELOAD} cannot act before the gate opens. The shell keeps a copy of 3
   * that closes when the program starts, and the trap reports on it that the program did not.
   */
  private static final String SCRIPT =
      """
      trap 'echo >&3' EXIT
      read -r go <&3 && cd -P /proc/self/fd/4 && [ . -ef /proc/self/fd/4 ] || exit 125
      exec 4<&-
      set -- %s "$@"
      unset go PWD OLDPWD SHLVL %s
      export %s
      shift %s
      { exec "$@"; } 3<&-
      """;

  /** The shell's own arguments, for each number of variables that has been used. */
  private static final Map<Integer, List<byte[]>> SHELLS = new ConcurrentHashMap<>();

  private final Descriptors.Pair ends;

  Gate(Descriptors open) throws IOException {
    ends = open.sockets();
  }

  /**
   * Prepares the child. {@code variables} is not empty, and {@code streams} are its first three.
   */
  PosixSpawn child(List<byte[]> command, List<byte[]> variables, int[] streams, int root) {
    List<byte[]> environment = new ArrayList<>();
    for (byte[] variable : variables) {
      environment.add(Native.join(Native.text("v" + (environment.size() + 1) + "="), variable));
    }
    List<byte[]> arguments = new ArrayList<>(SHELLS.computeIfAbsent(variables.size(), Gate::shell));
    arguments.addAll(command);

    int[] descriptors = {streams[0], streams[1], streams[2], ends.second().number(), root};
    return new PosixSpawn(arguments, environment, descriptors);
  }

  /** Lets the child go on, and waits up to a second until it has become the program. */
  void open() throws StartFailure {
    int gate = ends.first().number();
    ends.second().close();
    boolean opened = Syscall.WRITE.call(gate, new byte[] {'\n'}, 1) == 1;
    // Not for ever: bash runs a script that has no "#!" itself, and so keeps its copy.
    byte[] pollIn = Native.words(gate | 1L << 32);
    boolean answered = opened && Syscall.PPOLL.call(pollIn, 1, Native.words(1, 0), 0, 0) == 1;
    if (!opened || (answered && Syscall.READ.call(gate, Native.struct(1), 1) != 0)) {
      throw new StartFailure(
          "it could not be executed in the root. If it is a script, its interpreter may be missing,"
              + " or installed where a confined program needs alsoReading. Or /bin/sh refuses to pass on a variable, such as OPTIND");
    }
  }

  private static List<byte[]> shell(int variables) {
    StringBuilder values = new StringBuilder();
    StringBuilder names = new StringBuilder();
    StringBuilder positions = new StringBuilder();
    for (int i = 1; i <= variables; i++) {
      values.append(" \"$v").append(i).append('"');
      names.append(" v").append(i);
      positions.append(" \"${").append(i).append("}\"");
    }
    String script = SCRIPT.formatted(values, names, positions, variables);
    return Stream.of("/bin/sh", "-c", script, "strictpath").map(Native::text).toList();
  }
}
