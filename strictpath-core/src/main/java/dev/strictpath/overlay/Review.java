package dev.strictpath.overlay;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.formats.GitPatch;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the draft's changes into a patch. The caller holds the draft's lock. */
final class Review {
  /** The modes that Git gives a new entry under the usual umasks. */
  private static final Set<Integer> USUAL = Set.of(0644, 0664, 0755, 0775);

  private record Remark(String text, Path location) {}

  private record Sides(GitPatch.@Nullable Side before, GitPatch.@Nullable Side after) {}

  private final Draft draft;
  private final Scope scope;
  private final List<Remark> remarks = new ArrayList<>();
  private final Set<Path> parents = new HashSet<>();

  /** {@code scope} is the base's. */
  Review(Draft draft, Scope scope) {
    this.draft = draft;
    this.scope = scope;
  }

  void write(GitPatch patch) throws IOException {
    for (Difference.Item item : Difference.items(draft, scope)) {
      Operand path = new Operand(scope, Place.unfollowed(item.location()));
      Sides sides = ReversibleSteps.get(Operation.READ, path, () -> read(item));
      if (sides.before != null || sides.after != null) {
        patch.add(name(item.location()), sides.before, sides.after);
      }
    }
    for (Remark remark : remarks) {
      patch.remark(remark.text, name(remark.location));
    }
  }

  private Sides read(Difference.Item item) throws IOException {
    Path location = item.location();
    Node node = item.after() == EntryKind.MISSING ? null : draft.layer().find(location).node();
    if (node != null
        && node.kind != EntryKind.DIRECTORY
        && node.content == null
        && draft.grafts.hasLostOrigin(node)) {
      remarks.add(new Remark("its content has gone from the base", location));
      return new Sides(null, null);
    }
    BasicFileAttributes old =
        item.before() == EntryKind.MISSING ? null : draft.base.attributes(location);
    BasicFileAttributes fresh =
        item.after() == EntryKind.MISSING ? null : draft.merged.attributes(location);
    remarkOn(item, old, fresh, node != null && node.set.modified != null);
    Site lower = draft.base.site(location);
    if (old != null
        && fresh != null
        && old.isRegularFile()
        && fresh.isRegularFile()
        && old.size() == fresh.size()
        && (draft.merged.content(location).isSame(lower)
            || Difference.haveSameContent(lower, draft.merged.content(location)))) {
      return new Sides(side(old, new byte[0]), side(fresh, new byte[0]));
    }
    boolean sealed = scope.admission().seals(location);
    return new Sides(
        switch (item.before()) {
          case FILE -> side(old, sealed ? null : content(lower, old));
          case LINK -> new GitPatch.Side(GitPatch.LINK, Base.bytes(Links.read(lower)));
          default -> null;
        },
        switch (item.after()) {
          case FILE -> side(fresh, sealed ? null : content(draft.merged.content(location), fresh));
          case LINK ->
              new GitPatch.Side(GitPatch.LINK, Base.bytes(draft.merged.linkText(location)));
          default -> null;
        });
  }

  /** Git knows neither directories nor special files, and of the details only one bit. */
  private void remarkOn(
      Difference.Item item,
      @Nullable BasicFileAttributes old,
      @Nullable BasicFileAttributes fresh,
      boolean timeIsSet)
      throws IOException {
    Path location = item.location();
    List<String> texts = new ArrayList<>();
    int mode = fresh == null ? 0 : Fingerprint.mode(fresh);
    if (old != null && fresh != null && item.before() == item.after()) {
      int was = Fingerprint.mode(old);
      if (was != mode && !(fresh.isRegularFile() && isUsualChange(was, mode))) {
        texts.add("mode " + octal(was) + " becomes " + octal(mode));
      }
      Details other = Details.of(old);
      other.permissions = Details.of(fresh).permissions;
      if (!other.givesAccessAs(Details.of(fresh))) {
        texts.add("other owner or flags");
      }
      if (timeIsSet && !old.lastModifiedTime().equals(fresh.lastModifiedTime())) {
        texts.add("other modification time");
      }
    } else {
      if (item.before() == EntryKind.DIRECTORY && isEmptyInBase(location)) {
        texts.add("deleted empty directory");
      }
      Path directory = location.getParent();
      if (fresh == null && directory != null && parents.add(directory) && isLeftEmpty(directory)) {
        remarks.add(new Remark("directory that is left empty", directory));
      }
      if (item.after() == EntryKind.DIRECTORY && isEmptyInDraft(location)) {
        texts.add("new empty directory");
      }
      if (fresh != null
          && !fresh.isSymbolicLink()
          && draft.platform.hasPermissions()
          && !USUAL.contains(mode)) {
        texts.add("new with mode " + octal(mode));
      }
    }
    if (item.before() == EntryKind.SPECIAL || item.after() == EntryKind.SPECIAL) {
      texts.add("special file " + item.change().kind().toString().toLowerCase(Locale.ROOT));
    }
    texts.forEach(text -> remarks.add(new Remark(text, location)));
  }

  private static boolean isUsualChange(int was, int mode) {
    return USUAL.contains(was) && USUAL.contains(mode) && (was ^ mode) == 0111;
  }

  private static String octal(int mode) {
    return Integer.toOctalString(mode | 010000).substring(1);
  }

  private boolean isLeftEmpty(Path directory) throws IOException {
    return !directory.equals(scope.root().location())
        && draft.merged.kindIfAny(directory) == EntryKind.DIRECTORY
        && isEmptyInDraft(directory);
  }

  private boolean isEmptyInBase(Path directory) throws IOException {
    try {
      return draft.base.isEmpty(directory);
    } catch (AccessDeniedException e) {
      return false;
    }
  }

  private boolean isEmptyInDraft(Path directory) throws IOException {
    try {
      return draft.merged.isEmpty(directory);
    } catch (AccessDeniedException e) {
      remarks.add(new Remark("directory that cannot be listed", directory));
      return false;
    }
  }

  private static GitPatch.Side side(@Nullable BasicFileAttributes file, byte @Nullable [] content) {
    boolean executable = file != null && (Fingerprint.mode(file) & 0100) != 0;
    return new GitPatch.Side(executable ? GitPatch.EXECUTABLE : GitPatch.FILE, content);
  }

  private static byte @Nullable [] content(Site file, @Nullable BasicFileAttributes attributes)
      throws IOException {
    if (attributes == null || attributes.size() > GitPatch.MAX_BYTES) {
      return null;
    }
    try (InputStream in = Base.read(file)) {
      byte[] bytes = in.readNBytes(GitPatch.MAX_BYTES + 1);
      return bytes.length > GitPatch.MAX_BYTES ? null : bytes;
    } catch (AccessDeniedException e) {
      return null;
    }
  }

  private byte[] name(Path location) {
    ByteArrayOutputStream path = new ByteArrayOutputStream();
    for (Path name : Root.namesBetween(scope.root().location(), location)) {
      if (path.size() > 0) {
        path.write('/');
      }
      path.writeBytes(Base.bytes(name));
    }
    return path.size() == 0 ? new byte[] {'.'} : path.toByteArray();
  }
}
