package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.Enforcement;
import dev.strictpath.NameRules;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.StaleHandles;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.InputParser;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.RateLimit;
import dev.strictpath.internal.policy.Rules;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Resolver;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that a boundary is, shared by the paths it hands out.
 *
 * @param root the directory that paths are kept in
 * @param view what happens to a path that leads above it
 * @param parser the rules for input
 * @param admission the tree, and the policies in force
 * @param id what the two views of this boundary share
 */
public record Scope(
    Root root, View view, InputParser parser, Admission admission, ScopeIdentity id) {
  /** How much of refused input a message repeats. */
  private static final int SHOWN = 200;

  /** What a join makes of its text. */
  public enum Join {
    /** A path, followed to its end. */
    FOLLOW,
    /** A path whose last name is not followed. */
    NO_FOLLOW,
    /** Exactly one name, followed. */
    ONE_NAME,
    /** A path of the sender's, of which only the last name is taken, and followed. */
    BASE_NAME,
    /** As {@link #BASE_NAME}, but not followed. */
    NEW_NAME
  }

  /** Makes a boundary that is no view of another. */
  public Scope(Root root, View view, InputParser parser, Admission admission) {
    this(root, view, parser, admission, new ScopeIdentity(null));
  }

  /** Takes an existing directory as the root. */
  public static Scope open(
      Path directory, View view, NameRules rules, Enforcement minimum, Tree.Wrapper wrapper)
      throws IOException {
    Root root = Levels.root(directory);
    Tree tree = wrapper.around(Levels.choose(root.anchor(), minimum));
    return new Scope(
        root, view, new InputParser(root.platform(), rules), new Admission(tree, List.of()));
  }

  /** As {@link #open}, for a root that {@link #current} finds again. */
  public static Scope openMoving(
      Path directory, View view, NameRules rules, Enforcement minimum, Tree.Wrapper wrapper)
      throws IOException {
    if (Platform.isInStore(directory)) {
      return open(directory, view, rules, minimum, wrapper); // which has no link to be re-pointed
    }
    Path absolute = directory.toAbsolutePath();
    return new MovingRoot(absolute, () -> open(absolute, view, rules, minimum, wrapper)).find();
  }

  /** Returns the scope that a join of {@code untrusted} from the boundary starts in. */
  public Scope current(String untrusted) throws IOException {
    MovingRoot moving = id.moving;
    if (moving == null) {
      return this;
    }
    try {
      Scope found = moving.find();
      return found.view == view ? found : found.as(view);
    } catch (IOException e) {
      IOException cause =
          e instanceof NoSuchFileException
              ? new NoSuchFileException(null, null, "the root directory no longer exists")
              : e;
      throw Failures.rebuild(cause, Operation.JOIN, show(top(), untrusted), null, root.anchor());
    }
  }

  /** As {@link #current(String)}, for callers that have no checked exception. */
  public Scope current() {
    try {
      return current(".");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the identity of the boundary, wherever its root is. */
  public ScopeIdentity stableId() {
    return id.moving == null ? id : id.moving.identity();
  }

  /** Returns text that is equal, within this process, for the scopes of one directory. */
  public String rootIdentity() {
    return System.identityHashCode(tree().namespace()) + ":" + root.location();
  }

  /** Returns the other view of the same root. */
  public Scope as(View other) {
    return new Scope(root, other, parser, admission, id);
  }

  /** Returns this scope with input in the host's own syntax, as far as the name rules allow. */
  public Scope withHostSyntax() {
    return new Scope(root, view, parser.withHostSyntax(), admission, id);
  }

  /**
   * Returns this scope for a client that acts on what it reads. Its changes still reach a cache.
   */
  @SuppressWarnings("ReferenceEquality") // a record's equals would keep the class loader
  public Scope uncached() {
    Tree plain = tree().uncached();
    return plain == tree()
        ? this
        : new Scope(root, view, parser, new Admission(plain, admission.restrictions()));
  }

  /** Returns this scope under one more policy. */
  public Scope restrict(Rules rules) throws IOException {
    RateLimit rate = rules.rate().get(); // one count, wherever the root moves
    MovingRoot.Step step =
        scope ->
            new Scope(
                scope.root,
                view,
                scope.parser,
                scope.admission.and(scope.root.location(), rules, rate));
    try {
      return id.moving == null ? step.apply(this) : id.moving.then(step).find();
    } catch (IOException e) {
      throw Failures.rebuild(e, Operation.LIST, show(root.location()), null, root.anchor());
    }
  }

  /** Returns the place of the root itself. */
  public Place top() {
    return Place.at(root.location());
  }

  /** Returns how operations are confined. */
  public Enforcement enforcement() {
    return tree().enforcement();
  }

  /** Tells whether the files are the kernel's own, and not those of a draft or a provider. */
  public boolean isOnHost() {
    return root.platform().isHost() && !isDraft();
  }

  /** Tells whether its entries are other than those that its locations have. */
  public boolean isDraft() {
    return !tree().namespace().equals(root.anchor().getFileSystem());
  }

  /** Parses and resolves untrusted text, starting at {@code base}. */
  public Place join(Place base, String untrusted, Join how) throws IOException {
    try {
      Input input =
          switch (how) {
            case FOLLOW, NO_FOLLOW -> parser.parse(untrusted);
            case ONE_NAME -> parser.parseName(untrusted);
            case BASE_NAME, NEW_NAME -> parser.parseBaseName(untrusted);
          };
      return admitted(base, input, how != Join.NO_FOLLOW && how != Join.NEW_NAME);
    } catch (IOException e) {
      throw failedJoin(e, base, untrusted, show(base, untrusted));
    }
  }

  /** Resolves untrusted names, starting at {@code base}. Failures name them as {@code label}. */
  public Operand join(Place base, List<Name> names, boolean followLast, Object label)
      throws IOException {
    try {
      return new Operand(this, admitted(base, parser.parse(names), followLast), label);
    } catch (IOException e) {
      String untrusted = names.stream().map(Name::text).collect(Collectors.joining("/"));
      throw failedJoin(e, base, untrusted, shortened(label.toString()));
    }
  }

  Scope narrow(Path directory) {
    Scope narrowed = new Scope(root.narrow(directory), view, parser, admission);
    if (id.moving == null) {
      return narrowed;
    }
    // Under another root the same names are taken as they are, so a link on them is refused.
    Path way = root.location().relativize(directory);
    return narrowed.in(
        new ScopeIdentity(
            id.moving.then(scope -> scope.narrow(scope.root.location().resolve(way)))));
  }

  Scope in(ScopeIdentity other) {
    return new Scope(root, view, parser, admission, other);
  }

  Tree tree() {
    return admission.tree();
  }

  Site site(Path location) {
    return new Site(tree(), location);
  }

  /** Returns the place that reading or writing {@code place} reaches now. */
  Place follow(Place place) throws IOException {
    Path location = place.location();
    if (place.followed() || isRoot(location) || tree().shortcuts().isCanonical(location, false)) {
      return place;
    }
    try (Cursor cursor = admission.cursor()) {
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

  private Place admitted(Place base, Input input, boolean followLast) throws IOException {
    Place place =
        root.platform().isRemote()
            ? Interrupts.deferred(() -> resolve(base, input, followLast))
            : StaleHandles.retried(() -> resolve(base, input, followLast), () -> way(base, input));
    admission.admit(Operation.JOIN, place.location());
    boolean stays = input.text().isEmpty() && !input.isAbsolute();
    if (input.endsInDots() || (stays && base.ending() == Place.Ending.DOTS)) {
      return place.byDots();
    }
    return stays && base.namesDirectory() ? Place.directory(place.location()) : place;
  }

  private IOException failedJoin(IOException e, Place base, String untrusted, String shown) {
    IOException failure = Failures.rebuild(e, Operation.JOIN, shown, null, root.anchor());
    if (failure instanceof PathRejectedException) {
      Audit.report(
          admission.at(base.location()),
          Operation.JOIN,
          restriction -> {
            String start = restriction.show(base.location());
            return (start.isEmpty() ? "" : start + "/") + show(top(), untrusted);
          },
          null,
          failure);
    }
    return failure;
  }

  Place resolve(Place base, Input input, boolean followLast) throws IOException {
    boolean absolute = input.isAbsolute();
    Path start = absolute ? root.location() : follow(base).location();
    Place place = absolute && view == View.STRICT ? null : shortcut(start, input, followLast);
    if (place != null) {
      return place;
    }
    try (Cursor cursor = admission.cursor()) {
      return new Resolver(root, view, cursor).resolve(start, input, followLast);
    }
  }

  /**
   * Returns what the resolver would from {@code start}, where the tree can tell sooner, or null.
   */
  private @Nullable Place shortcut(Path start, Input input, boolean followLast) throws Refusal {
    Shortcuts shortcuts = tree().shortcuts();
    if (!input.climbs()) {
      Path location = input.below(start, root.platform());
      if (shortcuts.isCanonical(location, input.directory())) {
        return input.directory()
            ? Place.directory(location)
            : followLast ? Place.at(location) : Place.unfollowed(location);
      }
    }
    return shortcuts.resolve(root, start, input, followLast, admission::mayPass);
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
    text = shortened(text);
    return isRoot(base.location()) || text.startsWith("/")
        ? text
        : show(base.location()) + "/" + text;
  }

  private static String shortened(String text) {
    return text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
  }
}
