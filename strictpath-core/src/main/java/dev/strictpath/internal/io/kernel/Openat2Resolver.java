package dev.strictpath.internal.io.kernel;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.sys.Linux;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut for a path with a few links or {@code ..}: where the resolver takes one name at a
 * time, this takes each run of plain names in one {@code openat2}. It gives up on anything that
 * would have to be refused or clamped, and on any error.
 *
 * <p>Invariant: {@code settled} is at or below the root, and {@code here} is that with plain names
 * after it. The kernel is never given {@code ..} and follows no link, so it stays in the root.
 *
 * <p>Letting the kernel follow the links, with {@code RESOLVE_BENEATH}, would hide them from the
 * rules. It is also slower, since the result's name then has to be read from {@code /proc}.
 */
final class Openat2Resolver {
  /** Each open starts from the top, so a long way costs less in the resolver. */
  private static final int MOST_OPENS = 16;

  private static final int LONGEST_TARGET = 255;
  private static final Path ITSELF = Path.of("");
  private static final Path SELF = Path.of(".");
  private static final Path PARENT = Path.of("..");

  private final Root root;
  private final Predicate<Path> mayPass;
  private final Deque<Path> pending = new ArrayDeque<>();
  private Path settled;
  private Path here;
  private int opens;

  Openat2Resolver(Root root, Path start, Predicate<Path> mayPass) {

    this.root = root;
    this.mayPass = mayPass;
    settled = start;
    here = start;
  }

  @Nullable Place resolve(Input input, boolean followLast) throws Refusal {
    pending.addAll(input.names(root.platform()));
    if (pending.isEmpty() || pending.getLast().equals(PARENT)) {
      return null;
    }
    Path entry = null;
    for (boolean blocked = !input.climbs(); opens < MOST_OPENS; blocked = false) {
      while (!pending.isEmpty() && !pending.peek().equals(PARENT)) {
        here = here.resolve(pending.pop());
      }
      if (!pending.isEmpty()) {
        if (here.equals(root.location())) {
          return null;
        }
        if (climb()) {
          continue;
        }
      } else if (!blocked && isCanonical(here, input.directory())) {
        if (entry != null) {
          return new Place(here, entry, true, Place.Ending.NAME);
        }
        return input.directory()
            ? Place.directory(here)
            : followLast ? Place.at(here) : Place.unfollowed(here);
      }
      if (!followLast) {
        return null; // reading a last link would change its access time
      }
      String target = backToLink();
      if (target == null || !mayPass.test(here)) {
        return null;
      }
      if (pending.isEmpty()) { // the link is the last name
        if (input.directory() || target.endsWith("/") || target.endsWith(".")) {
          return null; // only the resolver keeps track of such endings
        }
        entry = entry == null ? here : entry;
      }
      if (!follow(root.platform().path(target))) {
        return null;
      }
    }
    return null;
  }

  /** Takes one {@code ..}, if this is a directory that may be searched, or is missing. */
  private boolean climb() {
    // After the first open, what is settled has been searched on the way to a name in it.
    boolean known = opens > 0 && here.equals(settled);
    if (!(known || isCanonical(here.resolve(SELF), true)) || !mayPass.test(here)) {
      return false;
    }
    pending.pop();
    settle(requireNonNull(here.getParent()));
    return true;
  }

  /**
   * Goes back to the first link after what is settled, and returns its target. The longest start of
   * the path that opens ends at that link, or just before it if it is the last name.
   */
  private @Nullable String backToLink() {
    int opened = -Linux.ELOOP;
    while (opened == -Linux.ELOOP && !here.equals(settled) && opens++ < MOST_OPENS) {
      pending.push(requireNonNull(here.getFileName()));
      here = requireNonNull(here.getParent());
      opened = Kernel.open(Linux.AT_FDCWD, here, Linux.O_PATH | Linux.O_NOFOLLOW);
    }
    if (opened < 0) {
      return null;
    }
    try (Descriptor held = new Descriptor(opened)) {
      String target = here.equals(settled) ? null : readLink(held, ITSELF);
      if (target != null) {
        return target;
      }
      Path name = pending.pop();
      here = here.resolve(name);
      return readLink(held, name);
    }
  }

  /** Puts a target in place of the link that is here, unless it starts outside the root. */
  private boolean follow(Path target) {
    List<Path> names = RawNames.split(target);
    if (target.isAbsolute()) {
      names = root.strip(target.getRoot(), names);
    }
    if (names == null || (names.isEmpty() && pending.isEmpty())) {
      return false;
    }
    settle(target.isAbsolute() ? root.location() : requireNonNull(here.getParent()));
    for (int i = names.size() - 1; i >= 0; i--) {
      if (!names.get(i).equals(SELF)) {
        pending.push(names.get(i));
      }
    }
    return true;
  }

  private void settle(Path directory) {
    settled = directory;
    here = directory;
  }

  private boolean isCanonical(Path location, boolean directory) {
    opens++;
    return KernelShortcuts.INSTANCE.isCanonical(location, directory);
  }

  /** Returns null for a target that is not text, or is long enough for a name in it to be too. */
  private static @Nullable String readLink(Descriptor directory, Path name) {
    byte[] bytes = new byte[LONGEST_TARGET + 1];
    int length = Kernel.readLink(directory.number(), name, bytes);
    if (length <= 0 || length > LONGEST_TARGET) {
      return null;
    }
    String target = new String(bytes, 0, length, RawNames.ENCODING);
    return RawNames.isExact(target) ? target : null;
  }
}
