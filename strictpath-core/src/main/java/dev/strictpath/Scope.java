package dev.strictpath;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.Levels;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Stale;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.InputParser;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Filter;
import dev.strictpath.internal.policy.FilteredCursor;
import dev.strictpath.internal.quota.MeteredTree;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Resolver;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a boundary is, shared by the paths it hands out: a root, a view of it, its tree, and the
 * policies in force, oldest first.
 */
record Scope(Root root, View view, InputParser parser, Tree tree, List<Restriction> restrictions) {
  /** How much of refused input a message repeats. */
  private static final int SHOWN = 200;

  enum Join {
    FOLLOW,
    NO_FOLLOW,
    ONE_NAME
  }

  static Scope open(Path directory, BoundaryOptions options, View view) throws IOException {
    Root root = Root.of(directory);
    Tree tree = Levels.choose(root.anchor(), options.minimumEnforcement);
    return new Scope(
        root, view, new InputParser(root.platform(), options.nameRules), tree, List.of());
  }

  static Scope create(Path directory, BoundaryOptions options, View view) throws IOException {
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    return open(directory, options, view);
  }

  Scope as(View other) {
    return new Scope(root, other, parser, tree, restrictions);
  }

  Scope narrow(Path directory) {
    return new Scope(root.narrow(directory), view, parser, tree, restrictions);
  }

  Scope restrict(Policy policy) throws IOException {
    List<Restriction> all = new ArrayList<>(restrictions);
    all.add(new Restriction(root.location(), policy));
    try {
      Tree metered =
          policy.limits.areSet() ? MeteredTree.of(tree, root.location(), policy.limits) : tree;
      return new Scope(root, view, parser, metered, List.copyOf(all));
    } catch (IOException e) {
      throw Failures.rebuild(e, Operation.LIST, show(root.location()), null, root.anchor());
    }
  }

  Place top() {
    return Place.at(root.location());
  }

  Site site(Path location) {
    return new Site(tree, location);
  }

  /** Parses and resolves untrusted text, starting at {@code base}. */
  Place join(Place base, String untrusted, Join how) throws IOException {
    try {
      Input input = how == Join.ONE_NAME ? parser.parseName(untrusted) : parser.parse(untrusted);
      Place place =
          Stale.retried(() -> resolve(base, input, how != Join.NO_FOLLOW), () -> way(base, input));
      if (!restrictions.isEmpty()) {
        new Admission(this).admit(Operation.JOIN, place.location());
      }
      return place;
    } catch (IOException e) {
      IOException failure =
          Failures.rebuild(e, Operation.JOIN, show(base, untrusted), null, root.anchor());
      if (failure instanceof PathRejectedException) {
        Audit.report(
            restrictions,
            restriction -> {
              String start = restriction.show(base.location());
              return new AuditEvent(
                  Operation.JOIN,
                  (start.isEmpty() ? "" : start + "/") + show(top(), untrusted),
                  null,
                  failure);
            });
      }
      throw failure;
    }
  }

  /** Returns the place that reading or writing {@code place} reaches now. */
  Place follow(Place place) throws IOException {
    Path location = place.location();
    if (place.followed() || isRoot(location) || tree.isCanonical(location, false)) {
      return place;
    }
    try (Cursor cursor = cursor()) {
      return new Resolver(root, view, cursor).follow(location);
    }
  }

  boolean isRoot(Path location) {
    return location.equals(root.location());
  }

  /** Returns {@code location} as messages show it. */
  String show(Path location) {
    String relative = root.relativePath(location);
    return view == View.VIRTUAL ? "/" + relative : relative.isEmpty() ? "." : relative;
  }

  private Place resolve(Place base, Input input, boolean followLast) throws IOException {
    boolean absolute = input.isAbsolute();
    Path start = absolute ? root.location() : follow(base).location();
    if (!input.climbs() && (!absolute || view == View.VIRTUAL)) {
      Path location = start.resolve(root.platform().path(input.text()));
      if (tree.isCanonical(location, input.directory())) {
        if (input.directory() || (input.text().isEmpty() && base.namesDirectory())) {
          return Place.directory(location);
        }
        return followLast ? Place.at(location) : Place.unfollowed(location);
      }
    }
    try (Cursor cursor = cursor()) {
      return new Resolver(root, view, cursor).resolve(start, input, followLast);
    }
  }

  /** Returns where the input leads as far as it only goes down, if it meets no link. */
  private List<Site> way(Place base, Input input) {
    Path location = input.isAbsolute() ? root.location() : base.location();
    try {
      for (Path name : input.names(root.platform())) {
        if (name.toString().equals("..")) {
          break;
        }
        location = location.resolve(name);
      }
    } catch (Refusal e) {
      // The resolver refuses that name too.
    }
    return List.of(site(location));
  }

  private Cursor cursor() {
    Admission admission = new Admission(this);
    Filter filter = admission.filterAt(root.anchor());
    return filter.isSelective()
        ? new FilteredCursor(tree.cursor(), filter, admission::isVolume)
        : tree.cursor();
  }

  private String show(Place base, String untrusted) {
    String text = untrusted;
    if (view == View.STRICT) {
      // Input may spell the root out. Whoever reads the message need not be who sent the input.
      for (Path spelling : List.of(root.location(), root.alias(), root.anchor())) {
        if (spelling.getNameCount() > 0 && text.startsWith(spelling.toString())) {
          text = "<root>" + text.substring(spelling.toString().length());
        }
      }
    }
    if (text.length() > SHOWN) {
      text = text.substring(0, SHOWN) + "...";
    }
    return isRoot(base.location()) || text.startsWith("/")
        ? text
        : show(base.location()) + "/" + text;
  }
}
