package dev.strictpath.overlay;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sets an entry's details in the draft. They are only noted, so no content is copied for them. */
class DraftView implements BasicFileAttributeView {
  final Draft draft;
  private final Path location;

  private DraftView(Draft draft, Path location) {
    this.draft = draft;
    this.location = location;
  }

  static DraftView of(Draft draft, Path location) {
    if (draft.platform.isStore()) {
      throw new UnsupportedOperationException("an object store cannot set times or owners");
    }
    if (draft.platform.hasPermissions()) {
      return new Posix(draft, location);
    }
    return draft.platform.hasFlags() ? new Dos(draft, location) : new DraftView(draft, location);
  }

  @Override
  public String name() {
    return "basic";
  }

  @Override
  public BasicFileAttributes readAttributes() throws IOException {
    return draft.reading(() -> draft.merged.attributes(location));
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    change(
        set -> {
          set.modified = Details.first(modified, set.modified);
          set.accessed = Details.first(accessed, set.accessed);
          set.created = Details.first(created, set.created);
        });
  }

  final void change(Consumer<Details> change) throws IOException {
    draft.update(
        () -> {
          if (draft.layer().find(location).lower() != null) { // a rewritten file becomes its own
            draft.account.requireOwnership(draft.merged.attributes(location).details);
          }
          draft.layer().set(location, change);
          draft.layer().hold(location).changed = Instant.now();
        });
  }

  private static final class Posix extends DraftView implements PosixFileAttributeView {
    Posix(Draft draft, Path location) {
      super(draft, location);
    }

    @Override
    public String name() {
      return "posix";
    }

    @Override
    public PosixFileAttributes readAttributes() throws IOException {
      return (PosixFileAttributes) super.readAttributes();
    }

    @Override
    public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
      Set<PosixFilePermission> copy = Set.copyOf(permissions);
      change(set -> set.permissions = copy);
    }

    @Override
    public UserPrincipal getOwner() throws IOException {
      return readAttributes().owner();
    }

    @Override
    public void setOwner(UserPrincipal owner) throws IOException {
      draft.account.requireMayGive(probe -> probe.setOwner(owner));
      change(set -> set.owner = owner);
    }

    @Override
    public void setGroup(GroupPrincipal group) throws IOException {
      draft.account.requireMayGive(probe -> probe.setGroup(group));
      change(set -> set.group = group);
    }
  }

  private static final class Dos extends DraftView implements DosFileAttributeView {
    Dos(Draft draft, Path location) {
      super(draft, location);
    }

    @Override
    public String name() {
      return "dos";
    }

    @Override
    public DosFileAttributes readAttributes() throws IOException {
      return (DosFileAttributes) super.readAttributes();
    }

    @Override
    public void setReadOnly(boolean value) throws IOException {
      change(set -> set.readOnly = value);
    }

    @Override
    public void setHidden(boolean value) throws IOException {
      change(set -> set.hidden = value);
    }

    @Override
    public void setSystem(boolean value) throws IOException {
      change(set -> set.system = value);
    }

    @Override
    public void setArchive(boolean value) throws IOException {
      change(set -> set.archive = value);
    }
  }
}
