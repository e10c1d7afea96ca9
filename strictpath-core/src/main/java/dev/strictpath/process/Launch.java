package dev.strictpath.process;

import static java.util.Objects.requireNonNullElseGet;

import dev.strictpath.internal.io.kernel.KernelProbe;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.policy.GateRules;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.PosixSpawn;
import dev.strictpath.process.Landlock.Access;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One start of a program, from the checks to the running process. */
final class Launch {
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final Recipe recipe;
  private final List<Grant> grants = new ArrayList<>();
  private final PrivateMounts mounts;
  private final int abi;
  private final SystemFiles system;
  private final List<byte[]> command = new ArrayList<>();
  private String searchPath = "";
  private @Nullable ConfinedProcess process;

  /** Makes the checks that need no mount. */
  private Launch(Recipe recipe, int highestAbi, boolean mayMount) throws IOException {
    this.recipe = recipe;
    for (Grant.Request request : recipe.requests()) {
      grants.add(Grant.of(request));
    }
    Grant root = grants.get(0);
    String obstacle =
        KernelProbe.obstacle(root.scope().isOnHost() ? root.location() : Path.of("/"));
    if (obstacle != null) {
      throw new StartFailure("Landlock cannot be used: " + obstacle);
    }
    abi = Landlock.abi(highestAbi);
    system = SystemFiles.current();
    Overlaps.check(grants, system);
    mounts = new PrivateMounts(recipe, List.copyOf(grants), mayMount);
  }

  /**
   * Starts the program as a kernel would whose Landlock ABI is at most {@code highestAbi}, and
   * which has FUSE only if it {@code mayMount}.
   */
  static Process start(Recipe recipe, int highestAbi, boolean mayMount) throws IOException {
    try {
      Launch launch = new Launch(recipe, highestAbi, mayMount);
      try {
        launch.locate();
        return launch.start();
      } finally {
        if (launch.process == null) {
          launch.mounts.close();
        }
      }
    } catch (StartFailure e) {
      throw new IOException(
          "Cannot run program \"" + Printable.escape(recipe.program()) + "\": " + e.getMessage());
    }
  }

  /** Works out where the program will find its root, itself and its arguments. */
  private void locate() throws IOException {
    for (int i = 0; i < grants.size(); i++) {
      Grant grant = grants.get(i);
      grants.set(i, mounts.place(grant, i == 0 ? "its root" : "an added path", grant.obstacle()));
    }
    SearchPath search =
        new SearchPath(
            grants.get(0).location(),
            file -> system.hold(file) || grants.stream().anyMatch(g -> g.holds(file)));
    searchPath = requireNonNullElseGet(recipe.variables().get("PATH"), search::byDefault);
    command.add(Native.text(search.find(recipe.program(), searchPath)));
    for (Argument argument : recipe.arguments()) {
      command.add(argument.bytes(grants));
    }
  }

  private Process start() throws IOException {
    warnOfAnOldKernel();
    ConfinedProcess.prepare();
    boolean network = recipe.allowsNetwork();
    boolean writes = grants.stream().anyMatch(Grant::writable);
    Streams.Plan plan = recipe.streams();
    // Landlock would let it change them by their real paths, beside the mount.
    boolean fixed =
        grants.stream().anyMatch(g -> GateRules.fixPermissions(g.admission(), g.path().location()))
            || Stream.of(plan.input(), plan.output(), plan.error())
                .anyMatch(Endpoint::fixesPermissions);
    long[] filter = SyscallFilter.of(abi, network, writes, writes && !fixed);
    try (Descriptors open = new Descriptors()) {
      Landlock landlock = new Landlock(abi, network, open);
      try (RestrictedThread thread =
          new RestrictedThread(landlock, filter, !network, () -> system.allow(landlock, network))) {
        return start(thread, landlock, open);
      }
    }
  }

  private Process start(RestrictedThread thread, Landlock landlock, Descriptors open)
      throws IOException {
    Home home = new Home();
    Streams streams = new Streams();
    try {
      landlock.allow(open.hold(home.location(), Linux.O_DIRECTORY).number(), Access.WRITE);
      // The rule and the working directory come from one descriptor, so they are one directory.
      int root = allow(grants.get(0), Linux.O_DIRECTORY, landlock, open);
      for (Grant grant : grants.subList(1, grants.size())) {
        allow(grant, 0, landlock, open);
      }
      streams.open(recipe.streams(), landlock, open, mounts);
      Gate gate = new Gate(open);
      try (PosixSpawn child = gate.child(command, variables(home), streams.descriptors(), root)) {
        process = ConfinedProcess.watch(thread.spawn(child), streams, home, mounts);
      }
      thread.awaitEnd();
      streams.emptyFiles();
      gate.open();
      return process;
    } catch (IOException | RuntimeException | Error e) {
      if (process != null) {
        process.abandon();
      } else {
        streams.settle(true);
        home.remove(() -> false);
      }
      throw e;
    }
  }

  private static int allow(Grant grant, int flags, Landlock landlock, Descriptors open)
      throws IOException {
    int held = grant.hold(open, flags).number();
    // A read-only mount refuses by itself, and with the right error.
    landlock.allow(held, grant.writable() || grant.isMounted() ? Access.WRITE : Access.READ);
    return held;
  }

  private List<byte[]> variables(Home home) {
    Map<String, byte[]> all = new LinkedHashMap<>();
    all.put("PATH", Native.text(searchPath));
    all.put("HOME", RawNames.bytes(home.location()));
    all.put("TMPDIR", RawNames.bytes(home.location()));
    recipe.variables().forEach((name, value) -> all.put(name, Native.text(value)));
    List<byte[]> variables = new ArrayList<>();
    all.forEach((name, value) -> variables.add(Native.join(Native.text(name + "="), value)));
    return variables;
  }

  private void warnOfAnOldKernel() {
    if (abi < Landlock.SCOPES && !WARNED.getAndSet(true)) {
      Warnings.warn(
          "Under Landlock ABI "
              + abi
              + ", a confined program can send signals to its user's other processes, this JVM"
              + " among them. Linux 6.12 stops that.");
    }
  }
}
