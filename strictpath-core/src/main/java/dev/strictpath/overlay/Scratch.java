package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.BoundaryOptions;
import dev.strictpath.Enforcement;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.SoftCanonicalizer;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A private directory for the content of the draft's files. Each file there is named by a number,
 * and the user's names are only in memory, so no name is reserved.
 */
final class Scratch {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  static final String PREFIX = "strictpath-overlay-";

  /** A regular file, so that no path below it can be used or made. */
  static final String DEAD_END = "an-overlay-has-no-host-paths";

  /** The content of one file. */
  final class Blob {
    final Site site;

    /** Whether it began as a copy of another file, and the checksum that it had then. */
    boolean isCopy;

    long checksum;

    /** How many nodes and snapshots have it. Content that is shared is copied, not written. */
    int holders;

    private Blob(Site site) {
      this.site = site;
    }

    void count(int change) {
      holders += change;
      release(this);
    }
  }

  final Account account;
  private final Operand directory;
  private final Set<Blob> blobs = new HashSet<>();
  private long count;

  /** Set once a commit has failed and could not be taken back, so that its log must stay. */
  boolean holdsRenames;

  /** Makes one under the root of {@code scope}, for a draft of {@code base}. */
  Scratch(Scope scope, Site base) throws IOException {
    if (isInside(scope, base)) {
      throw new FileSystemException(
          null,
          null,
          "the scratch directory is inside the base, which an overlay must not change; give it one outside");
    }
    directory =
        new Operand(scope, scope.top()).join(PREFIX + UUID.randomUUID(), Scope.Join.ONE_NAME);
    boolean posix = scope.root().platform().hasPermissions();
    Structure.createDirectory(
        directory,
        Permissions.atCreation(posix ? PosixFilePermissions.fromString("rwx------") : null));
    try (Undo undo = new Undo(directory.location(), this::remove)) {
      ReversibleSteps.unchecked(
          Operation.WRITE,
          directory,
          () -> Open.write(site(DEAD_END), new byte[0], Set.of(CREATE_NEW, WRITE)));
      ReversibleSteps.unchecked(Operation.WRITE, directory, () -> Owner.claim(top()));
      account =
          ReversibleSteps.get(Operation.WRITE, directory, () -> new Account(site("probe"), base));
      undo.cancel();
    }
  }

  /** Makes one in the system's temporary directory, or in another if the base holds that. */
  static Scratch temporary(Site base) throws IOException {
    BoundaryOptions options = BoundaryOptions.defaults().withNameRules(NameRules.NATIVE);
    Scope scope =
        Door.scope(PathBoundary.of(Path.of(System.getProperty("java.io.tmpdir")), options));
    if (isInside(scope, base)) {
      try {
        scope = Door.scope(PathBoundary.of(Path.of("/var/tmp"), options));
      } catch (IOException e) {
        // So the first one is refused, with the reason.
      }
    }
    return new Scratch(scope, base);
  }

  /** Returns one that an earlier overlay has left, as an entry of its parent. */
  static Operand at(Path directory) throws IOException {
    BoundaryOptions options = BoundaryOptions.defaults().withNameRules(NameRules.NATIVE);
    Path real = SoftCanonicalizer.canonicalize(directory);
    Scope scope = Door.scope(PathBoundary.of(requireNonNullElse(real.getParent(), real), options));
    Path name = real.getFileName();
    return new Operand(scope, scope.top())
        .join(name == null ? "" : name.toString(), Scope.Join.NO_FOLLOW);
  }

  private static boolean isInside(Scope scope, Site base) {
    Path location = scope.root().location();
    return location.getFileSystem().equals(base.location().getFileSystem())
        && location.startsWith(base.location());
  }

  Enforcement enforcement() {
    return directory.scope().enforcement();
  }

  Site site(String name) {
    return new Site(directory.scope().admission().tree(), directory.location().resolve(name));
  }

  Site top() {
    return directory.site();
  }

  Directory open() throws IOException {
    return top().tree().open(top().location());
  }

  /** Returns a path that ends in {@code names}, and at which nothing is or can be made. */
  Path deadEnd(List<Path> names) {
    Path path = directory.outward().resolve(DEAD_END).resolve("root");
    try {
      for (Path name : names) {
        path = path.resolve(name.toString().replace('\\', '_').replace(':', '_'));
      }
    } catch (InvalidPathException e) {
      // The way so far leads nowhere as well.
    }
    return path;
  }

  /** Makes a blob that is empty, or a copy of the file at {@code model}. */
  Blob create(@Nullable Site model, @Nullable FileTime modified) throws IOException {
    Blob blob = new Blob(site(Long.toString(++count)));
    blobs.add(blob);
    try (Undo undo = new Undo(blob.site.name(), () -> release(blob))) {
      try (OutputStream out =
              new ChannelOutput(
                  Open.channel(blob.site, OpenMode.of(Set.of(CREATE_NEW, WRITE), 0)));
          InputStream in = model == null ? InputStream.nullInputStream() : Base.read(model)) {
        blob.isCopy = model != null;
        blob.checksum = Fingerprint.copy(in, out);
      }
      setTime(blob, modified);
      undo.cancel();
    }
    return blob;
  }

  void setTime(Blob blob, @Nullable FileTime modified) throws IOException {
    if (modified != null && !Platform.of(blob.site.location()).isStore()) {
      Attributes.change(blob.site, false, view -> view.setTimes(modified, null, null));
    }
  }

  /** Deletes a blob, unless anything has it. */
  void release(Blob blob) {
    if (blob.holders == 0 && blobs.remove(blob)) {
      try {
        Delete.own(blob.site);
      } catch (IOException e) {
        LOG.debug("a scratch file stays until its overlay is closed");
      }
    }
  }

  void releaseAll() {
    try (Directory open = open()) {
      for (Blob blob : blobs) {
        open.delete(blob.site.name());
      }
    } catch (IOException e) {
      LOG.debug("scratch files stay until their overlay is closed");
    }
    blobs.clear();
  }

  /** Deletes it all, except for the log of a commit that could not be taken back. */
  void remove() throws IOException {
    Owner.leave(top());
    ReversibleSteps.unchecked(
        Operation.DELETE,
        directory,
        () -> {
          if (holdsRenames) {
            releaseAll();
          } else if (Attributes.kind(top(), true) != EntryKind.MISSING) {
            Delete.tree(top());
          }
        });
  }
}
