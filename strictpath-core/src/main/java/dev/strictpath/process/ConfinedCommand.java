package dev.strictpath.process;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.strictpath.PathBoundary;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Runs another program so that the kernel keeps it, and all that it starts, inside a boundary. It
 * needs Linux 6.2 or later with Landlock, and no privileges.
 *
 * <pre>{@code
 * Process ffmpeg =
 *     ConfinedCommand.in(uploads, "ffmpeg").args("-i").arg(input).arg(output).inheritIO().start();
 * }</pre>
 *
 * <p>The program starts in the root. It can read and write there, unless the boundary is read-only,
 * and in a directory of its own, which is its {@code HOME} and {@code TMPDIR} and is removed when
 * it exits. It can read the system's programs, libraries and {@code /usr/share}, and the few files
 * in {@code /etc} that they need. It has no network, no variables but those two and {@code PATH},
 * and none of the JVM's open files. No shell interprets its arguments.
 *
 * <p>It cannot use {@code /tmp}, {@code /dev/shm} or its own entry in {@code /proc}. So Python's
 * {@code multiprocessing} fails, and {@code java} needs {@code -Djava.io.tmpdir}. For names that
 * are not ASCII, many programs need {@code environment("LANG", "C.UTF-8")}.
 *
 * <p>Landlock cannot express a draft, a store, or any rule but {@code readOnly}. The program gets
 * such a boundary as a private {@link dev.strictpath.mount.Mount}, at a temporary path, until it
 * exits. Under {@code denyPermissionChanges}, its {@code chmod} and {@code chown} fail everywhere.
 *
 * <p>A command is immutable: each method returns a new one, and one can be started many times.
 *
 * <h2>What the kernel does not stop</h2>
 *
 * <ul>
 *   <li>The program can learn of a file outside whose path it guesses: that it exists, its size,
 *       times, extended attributes and link target. With inotify it sees the names of files that
 *       others use in a directory. It cannot read or list anything there.
 *   <li>If the root or anything added is writable, the program can change the permissions, owner,
 *       times and extended attributes of a file outside or in a read-only boundary, as far as the
 *       JVM's user can. So do not run the JVM as root. Where nothing is writable those calls fail
 *       even in its {@code HOME}, and so do {@code touch}, {@code gzip} and {@code git init}.
 *   <li>The real directory behind a mount is outside too. The program cannot read or write there,
 *       but both points above hold for it, even for a draft's base and for a denied name.
 *   <li>Before Linux 6.12 (Landlock ABI 6) it can send signals to its user's other processes. The
 *       first start on such a kernel logs a warning.
 *   <li>Its time, memory and disk space are not limited, and it can lower the priority of its
 *       user's other processes.
 *   <li>It can leave any name, link or FIFO in the root. Read what it made through the boundary.
 * </ul>
 */
@CheckReturnValue
@SuppressWarnings("exports") // the annotations are not needed to compile against this
public final class ConfinedCommand {
  private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private final Recipe recipe;

  private ConfinedCommand(Recipe recipe) {
    this.recipe = recipe;
  }

  /**
   * Returns a command that runs {@code program} in the root of {@code boundary}. A name is looked
   * up in the program's own {@code PATH}, and a relative path starts at the root. A program that is
   * installed outside the system's directories needs {@link #alsoReading(PathBoundary)}.
   */
  public static ConfinedCommand in(PathBoundary<?> boundary, String program) {
    requireNonNull(boundary);
    if (Native.text(program).length == 0) {
      throw new IllegalArgumentException("the program's name is empty");
    }
    List<Grant.Request> root = List.of(new Grant.Request(boundary::root, true));
    return new ConfinedCommand(
        new Recipe(program, List.of(), root, Map.of(), false, false, Streams.Plan.PIPES));
  }

  /**
   * As {@link #in(PathBoundary, String)}. The program sees the host's paths, and is not clamped.
   */
  public static ConfinedCommand in(VirtualRoot<?> root, String program) {
    return in(root.toStrict(), program);
  }

  /**
   * Adds arguments as they are. The program may read one as an option, so pass a path with {@link
   * #arg(ValidatedPath)}.
   *
   * @throws IllegalArgumentException if one has a NUL, or a character that the locale cannot encode
   */
  public ConfinedCommand args(String... arguments) {
    return args(List.of(arguments));
  }

  /** As {@link #args(String...)}. */
  public ConfinedCommand args(List<String> arguments) {
    return new ConfinedCommand(recipe.and(arguments.stream().map(Argument::of).toList()));
  }

  /**
   * Adds a path as {@code ./name}, or as an absolute path if it is under something that was added.
   * Neither can be read as an option or a URL. A program can still have patterns of its own, such
   * as ffmpeg's {@code %d}. {@link #start} refuses a path that the program cannot reach.
   */
  public ConfinedCommand arg(ValidatedPath<?> path) {
    return arg("", path);
  }

  /** Adds one argument that is {@code prefix}, such as {@code --output=}, and then the path. */
  public ConfinedCommand arg(String prefix, ValidatedPath<?> path) {
    return new ConfinedCommand(recipe.and(List.of(Argument.of(prefix, requireNonNull(path)))));
  }

  /** Lets the program read and run all under another root. */
  public ConfinedCommand alsoReading(PathBoundary<?> boundary) {
    return also(boundary::root, false);
  }

  /** As {@link #alsoReading(PathBoundary)}. */
  public ConfinedCommand alsoReading(VirtualRoot<?> root) {
    return also(root::root, false);
  }

  /** Lets the program read and run one existing file, or all under one existing directory. */
  public ConfinedCommand alsoReading(ValidatedPath<?> path) {
    requireNonNull(path);
    return also(() -> path, false);
  }

  /** Lets the program read and write under another root. A read-only boundary stays read-only. */
  public ConfinedCommand alsoWriting(PathBoundary<?> boundary) {
    return also(boundary::root, true);
  }

  /** As {@link #alsoWriting(PathBoundary)}. */
  public ConfinedCommand alsoWriting(VirtualRoot<?> root) {
    return also(root::root, true);
  }

  /** As {@link #alsoWriting(PathBoundary)}, for one existing file or directory. */
  public ConfinedCommand alsoWriting(ValidatedPath<?> path) {
    requireNonNull(path);
    return also(() -> path, true);
  }

  /**
   * Sets a variable, which may be one of the three that the program has anyway.
   *
   * @throws IllegalArgumentException if the name is not made of ASCII letters, digits and {@code
   *     _}, starts with a digit, or the value could not be an {@linkplain #args argument}
   */
  public ConfinedCommand environment(String name, String value) {
    if (!VARIABLE.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "\"" + Printable.escape(name) + "\" is not the name of a variable, such as MY_NAME_1");
    }
    byte[] unused = Native.text(value);
    return new ConfinedCommand(recipe.and(name, value));
  }

  /**
   * Lets the program use IPv4 and IPv6, and read the resolver's settings and the system's
   * certificates. It can then reach whatever the JVM can, local services included.
   */
  public ConfinedCommand allowNetwork() {
    return new ConfinedCommand(recipe.withNetwork());
  }

  /**
   * Lets the program make and follow links that lead out of its mounts, as a Python virtual
   * environment needs. It still reaches nothing outside, but the links stay when it has gone.
   * Without a mount, links are always left as they are.
   */
  public ConfinedCommand allowOutsideLinks() {
    return new ConfinedCommand(recipe.withOutsideLinks());
  }

  /** As {@link ProcessBuilder#redirectInput(Redirect)}. A file in it is yours, and not confined. */
  public ConfinedCommand redirectInput(Redirect source) {
    return with(Endpoint.of(source, false), streams().output(), streams().error());
  }

  /** Has the program read its input from a file, which need not be under its root. */
  public ConfinedCommand redirectInput(ValidatedPath<?> file) {
    return with(Endpoint.of(file), streams().output(), streams().error());
  }

  /**
   * As {@link ProcessBuilder#redirectOutput(Redirect)}. A file in it is yours, and not confined.
   */
  public ConfinedCommand redirectOutput(Redirect target) {
    return with(streams().input(), Endpoint.of(target, true), streams().error());
  }

  /** Has the program's output create or replace a file, which need not be under its root. */
  public ConfinedCommand redirectOutput(ValidatedPath<?> file) {
    return with(streams().input(), Endpoint.of(file), streams().error());
  }

  /** As {@link #redirectOutput(Redirect)}, for the program's errors. */
  public ConfinedCommand redirectError(Redirect target) {
    return with(streams().input(), streams().output(), Endpoint.of(target, true));
  }

  /** As {@link #redirectOutput(ValidatedPath)}, for the program's errors. */
  public ConfinedCommand redirectError(ValidatedPath<?> file) {
    return with(streams().input(), streams().output(), Endpoint.of(file));
  }

  /** Sets whether the program's errors go wherever its output does. */
  public ConfinedCommand redirectErrorStream(boolean merged) {
    return new ConfinedCommand(
        recipe.with(
            new Streams.Plan(streams().input(), streams().output(), streams().error(), merged)));
  }

  /** Gives the program the JVM's three streams, and its terminal. It cannot type into that. */
  public ConfinedCommand inheritIO() {
    return with(Endpoint.INHERIT, Endpoint.INHERIT, Endpoint.INHERIT);
  }

  /**
   * Starts the program. The process behaves as one of {@link ProcessBuilder}, except that {@link
   * Process#destroyForcibly} kills every process that descends from it, even after it has exited
   * itself. {@link Process#destroy} asks only the program to end, and leaves its output open. A
   * 32-bit program is killed at its first system call.
   *
   * @throws IOException if the program is not found, or cannot be confined as asked: the system is
   *     not Linux, it lacks Landlock ABI 3, it cannot block the network, a boundary needs a mount
   *     and FUSE cannot be used, or one path that it is given leads around the rules of another
   */
  public Process start() throws IOException {
    return start(Integer.MAX_VALUE);
  }

  /** Starts it as a kernel would whose Landlock ABI is at most {@code highestAbi}. */
  Process start(int highestAbi) throws IOException {
    return Launch.start(recipe, highestAbi, true);
  }

  /** Starts it as a system would that has no FUSE. */
  Process startWithoutMounts() throws IOException {
    return Launch.start(recipe, Integer.MAX_VALUE, false);
  }

  private ConfinedCommand also(Supplier<ValidatedPath<?>> path, boolean writes) {
    return new ConfinedCommand(recipe.and(new Grant.Request(path, writes)));
  }

  private Streams.Plan streams() {
    return recipe.streams();
  }

  private ConfinedCommand with(Endpoint input, Endpoint output, Endpoint error) {
    return new ConfinedCommand(
        recipe.with(new Streams.Plan(input, output, error, streams().merged())));
  }
}
