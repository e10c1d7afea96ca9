package dev.strictpath.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Judges where a link leads for a program that follows it unconfined. */
final class LinkText {
  private LinkText() {}

  /**
   * Refuses to move {@code source} to {@code target} if a link at or below it would then lead out.
   */
  static void checkMove(Site source, Scope scope, Path target, boolean fromAnotherRoot)
      throws IOException {
    Walk.Visitor check =
        (location, found) -> {
          if (found != EntryKind.LINK) {
            return;
          }
          // Only its depth matters, and the names may be of another file system.
          Path there =
              Root.namesBetween(source.location(), location).stream()
                  .reduce(target, (parent, name) -> parent.resolve("_"));
          Path text = Links.textFor(new Site(source.tree(), location), there);
          if ((fromAnotherRoot || text.getRoot() == null)
              && (leadsOut(scope.root(), there, text) || climbsAfterName(text))) {
            throw wouldLeadOut();
          }
        };
    boolean lifted = fromAnotherRoot || target.getNameCount() < source.location().getNameCount();
    boolean sameDirectory =
        Root.isSame(
            requireNonNull(source.location().getParent()), requireNonNull(target.getParent()));
    if (!lifted && sameDirectory) {
      return;
    }
    EntryKind kind = Attributes.kind(source, true);
    if (lifted) {
      check.visit(source.location(), kind);
      Walk.below(source, check);
    }
    if (kind == EntryKind.LINK && !sameDirectory) {
      requireInside(scope, target, Links.textFor(source, target));
    }
  }

  /** Refuses to show the {@code text} of {@code link} if it could tell where the root is. */
  static void checkShown(Operand link, Path text, ContainedLinks.Target shown) throws IOException {
    Path entry = link.place().entry();
    boolean out =
        leadsOut(link.scope().root(), entry, text)
            || (climbsAfterName(text) && escapesNow(link.scope(), entry));
    if (out && !isHarmless(link, shown)) {
      throw new Refusal(Kind.ESCAPE, "the link leads outside the root");
    }
  }

  /** Returns what to store: the target as it is if that is safe, and else the way to its place. */
  static Path toStore(Scope scope, Path link, ContainedLinks.Target target) throws IOException {
    if (!target.absolute() && target.names().isEmpty()) {
      throw new Refusal(Kind.INVALID_NAME, "the link has no target");
    }
    Platform platform = scope.root().platform();
    List<Name> names = target.names();
    int climbed = names.lastIndexOf(Name.PARENT) + 1;

    if (!target.absolute()
        && names.subList(0, climbed).stream()
            .allMatch(name -> name.equals(Name.PARENT) || name.equals(Name.SELF))) {
      Path text = platform.path("");
      for (Name name : names) {
        text =
            name.equals(Name.SELF)
                ? text.resolve(".")
                : scope.parser().parse(List.of(name)).below(text, platform);
      }
      if (!leadsOut(scope.root(), link, text)) {
        return text;
      }
    }
    Place start = target.absolute() ? scope.top() : Place.at(requireNonNull(link.getParent()));
    Path base =
        scope.resolve(start, scope.parser().parse(names.subList(0, climbed)), true).location();
    return Links.textBetween(
        link, scope.parser().parse(names.subList(climbed, names.size())).below(base, platform));
  }

  /**
   * Refuses to make {@code entry} again at {@code copy}, if it is a link that would lead out there.
   */
  static void checkAgain(Site entry, Scope scope, Path copy) throws IOException {
    if (Attributes.kind(entry, true) == EntryKind.LINK) {
      Path text = Links.textFor(entry, copy);
      if (leadsOut(scope.root(), copy, text)) {
        throw wouldLeadOut();
      }
      requireInside(scope, copy, text);
    }
  }

  /** Follows relative {@code text} as the kernel would, through the links that are there now. */
  static void requireInside(Scope scope, Path link, Path text) throws IOException {
    if (text.getRoot() != null) {
      return; // it leads to the same place wherever the link is
    }
    try {
      Input input = scope.parser().parse(Name.allOf(RawNames.split(text)));
      Place end =
          scope.as(View.STRICT).resolve(Place.at(requireNonNull(link.getParent())), input, true);
      scope.admission().requireAccess(end.location(), true);
    } catch (NotDirectoryException leadsNowhere) {
      // The kernel stops there too.
    } catch (Refusal e) {
      if (e.kind() != Kind.LINK_LOOP) {
        throw e;
      }
    }
  }

  /** Tells whether {@code text} at {@code link} passes the root, if no other link is on its way. */
  private static boolean leadsOut(Root root, Path link, Path text) {
    List<Path> names = RawNames.split(text);
    int depth = link.getNameCount() - 1 - root.location().getNameCount();
    if (text.getRoot() != null) {
      names = root.strip(text.getRoot(), names);
      depth = 0;
    }
    if (names == null) {
      return true;
    }
    for (Path name : names) {
      depth +=
          switch (name.toString()) {
            case ".." -> -1;
            case "." -> 0;
            default -> 1;
          };
      if (depth < 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * A virtual root clamps such a target, so it may be shown unless it spells part of the host's
   * path.
   */
  private static boolean isHarmless(Operand link, ContainedLinks.Target target) throws IOException {
    Scope scope = link.scope();
    if (scope.view() != View.VIRTUAL) {
      return false;
    }
    List<Name> host = new ArrayList<>(Name.allOf(RawNames.split(scope.root().location())));
    host.addAll(Name.allOf(RawNames.split(scope.root().alias().normalize())));
    return Collections.disjoint(host, target.names())
        || Attributes.kind(
                scope.site(scope.follow(Place.unfollowed(link.place().entry())).location()), true)
            != EntryKind.MISSING;
  }

  private static Refusal wouldLeadOut() {
    return new Refusal(Kind.ESCAPE, "a link would lead outside the root from there");
  }

  /** Such a {@code ..} leads wherever the name before it does, which the text alone cannot tell. */
  private static boolean climbsAfterName(Path text) {
    return RawNames.split(text).stream()
        .map(Path::toString)
        .dropWhile(name -> name.equals("..") || name.equals("."))
        .anyMatch(".."::equals);
  }

  private static boolean escapesNow(Scope scope, Path link) {
    try {
      scope.as(View.STRICT).follow(Place.unfollowed(link));
      return false;
    } catch (IOException e) {
      return e instanceof Refusal refusal && refusal.kind() == Kind.ESCAPE;
    }
  }
}
