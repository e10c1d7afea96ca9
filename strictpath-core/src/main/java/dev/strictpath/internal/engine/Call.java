package dev.strictpath.internal.engine;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.io.NewFile;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.SmallFile;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.CaseVariants;
import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.StaleHandles;
import dev.strictpath.internal.ops.TrailingSlashes;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.Restriction;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One operation on its way from a client to the confined IO. Under a policy, every operation passes
 * through {@link #get} and takes its sites from here, so this is the one place where policies
 * apply. Only the steps of a change that was admitted go by {@link ReversibleSteps} instead.
 */
final class Call {
  interface Body<T extends @Nullable Object> {
    T run(Call call) throws IOException;
  }

  interface Action {
    void run(Call call) throws IOException;
  }

  interface Shortcut<T> {
    @Nullable T take(Shortcuts shortcuts, Path location) throws IOException;
  }

  private final Operation operation;
  private final @Nullable Operand other;
  private Operand subject;

  /** The policies that hold at either end, each once. */
  private Collection<Restriction> restrictions;

  private boolean repeatable = true;
  private @Nullable Closeable transaction;

  Call(Operation operation, Operand subject) {
    this(operation, subject, null);
  }

  Call(Operation operation, Operand subject, @Nullable Operand other) {
    this.operation = operation;
    this.subject = subject;
    this.other = other;
    restrictions = subject.scope().admission().at(subject.place().entry());
    if (other != null) {
      restrictions = union(restrictions, other.scope().admission().at(other.place().entry()));
    }
  }

  <T extends @Nullable Object> T get(Body<T> body) throws IOException {
    try {
      count(restrictions);
      T result = Interrupts.deferred(() -> StaleHandles.retried(() -> asOne(body), this::sites));
      report(null);
      return result;
    } catch (IOException e) {
      throw failed(e);
    } catch (RuntimeException e) {
      if (e instanceof UnsupportedOperationException && isRemote()) {
        throw failed(
            new FileSystemException(
                null, null, requireNonNullElse(e.getMessage(), "this file system cannot do it")));
      }
      report(e);
      throw e;
    }
  }

  /**
   * Counts the operation on all below both ends, for a client whose steps are then only audited.
   */
  void countOnly() throws IOException {
    try {
      restrictions = subject.scope().admission().atOrBelow(subject.location());
      if (other != null) {
        restrictions = union(restrictions, other.scope().admission().atOrBelow(other.location()));
      }
      count(restrictions);
    } catch (Refusal e) {
      throw failed(e);
    }
  }

  /** Reports a failure, and returns it as the caller may see it. */
  IOException failed(IOException e) {
    IOException explained = explain(e);
    report(explained);
    return explained;
  }

  void run(Action action) throws IOException {
    get(
        call -> {
          action.run(call);
          return true;
        });
  }

  /**
   * Notes that the operation goes on to read its caller's stream. It can then not be repeated, and
   * must not keep others waiting.
   */
  void usesStream() throws IOException {
    repeatable = false;
    end();
  }

  /**
   * Tells the tree that the steps from here on are one operation, unless another tree has a part.
   */
  void begin() {
    if (other == null || subject.site().sharesFileSystemWith(other.site())) {
      transaction = subject.scope().tree().begin(operation);
    }
  }

  void end() throws IOException {
    if (transaction != null) {
      transaction.close();
    }
  }

  /** Returns the shortcuts for a site that this call has admitted. */
  Shortcuts shortcuts() {
    return subject.scope().tree().shortcuts();
  }

  /**
   * Offers plain input from the root to a shortcut before it is joined, or returns null. An open
   * that meets no link has done all that the join would. Under a policy, which must see both, it
   * declines.
   */
  static <T> @Nullable T beforeJoin(Scope scope, Input input, Shortcut<T> shortcut)
      throws IOException {
    if (!scope.admission().restrictions().isEmpty()
        || input.isAbsolute()
        || input.climbs()
        || input.directory()) {
      return null;
    }
    Path location = input.below(scope.root().location(), scope.root().platform());
    return scope.isRoot(location) || NewNames.areSuspect(scope, location)
        ? null
        : shortcut.take(scope.tree().shortcuts(), location);
  }

  /** Copies a small regular file to a free name between two admitted sites, or returns false. */
  static boolean copyAtOnce(Site source, Site target) throws IOException {
    Shortcuts there = target.tree().shortcuts();
    SmallFile file =
        there == Shortcuts.NONE ? null : source.tree().shortcuts().read(source.location());
    return file != null
        && there.create(
            target.location(), new NewFile(ByteBuffer.wrap(file.bytes()), file.mode(), null));
  }

  /** Returns where the subject leads. */
  Site target() throws IOException {
    return admitted(subject.scope().follow(subject.place()));
  }

  /**
   * Returns {@code target}, where the subject leads, unless that is past a link to be left alone.
   */
  Site unlessLink(Site target, boolean follow) throws FileSystemException {
    if (!follow && !target.location().equals(subject.place().inspected())) {
      throw new FileSystemException(
          null, null, "it is a link, and the options say not to follow one");
    }
    return target;
  }

  /** Returns {@code site}, all below which the operation is to visit. */
  Site withAllBelow(Site site) throws Refusal {
    meet(subject.scope().admission().atOrBelow(site.location()));
    return site;
  }

  /** Returns the subject's own entry: the link, if its last name was one. */
  Site entry() throws IOException {
    Place place = subject.place();
    return place.inspected().equals(place.location()) && place.namesDirectory()
        ? target()
        : admitted(place.entry());
  }

  /** Returns the directory above the subject's location, or the root itself. */
  Site parent() throws IOException {
    return admitted(subject.parent().orElse(subject).location());
  }

  /** Returns the subject's entry, which is to be removed; if {@code whole}, with all below it. */
  Site removable(boolean whole) throws IOException {
    Site site = admitted(notRoot(subject));
    TrailingSlashes.checkRemoval(subject.place(), site);
    if (whole) {
      subject.scope().admission().admitRemoval(site);
    }
    return site;
  }

  /** Returns the other path's entry, which {@code source} is to be copied or moved to. */
  Site destination(Site source, Set<CopyOption> options) throws IOException {
    Operand target = requireNonNull(other);
    Admission admission = target.scope().admission();
    Path entry = notRoot(target);
    Path asked = target.place().asked();
    if (operation == Operation.MOVE
        && asked != null
        && source.isSame(target.scope().site(entry))
        && CaseVariants.isRespelling(entry, asked)) {
      entry = entry.resolveSibling(asked);
    }
    admission.admitArrival(subject.scope().admission(), source, entry, operation == Operation.MOVE);
    NewNames.check(target.scope(), entry);
    if (operation == Operation.MOVE) {
      NewNames.checkBelow(subject.scope(), source, target.scope());
    }
    if (options.contains(COPY_ATTRIBUTES)) {
      admission.requirePermissionChanges(entry);
    }
    Site site = target.scope().site(entry);
    TrailingSlashes.checkArrival(target.place(), source, site, options);
    return site;
  }

  /** Returns what a symbolic link at {@code link} is to store, to lead to the other path. */
  Path linkText(Site link) throws IOException {
    Path reached = reachedEnd();
    Path end = requireNonNull(other).place().location();
    Path text = Links.textBetween(link.location(), end);
    for (Admission admission : bothEnds()) {
      admission.requireAccess(end, true);
      admission.requireAccess(reached, true);
      admission.admitLink(link.location(), text);
    }
    return text;
  }

  /** Makes {@code link} a second name for the other path. */
  void linkHard(Site link) throws IOException {
    Path reached = reachedEnd();
    Operand end = requireNonNull(other);
    // Linux links a symbolic link itself. Other systems follow it, so they get its checked target.
    boolean itself = !end.place().followed() && end.scope().root().platform().linksLinks();
    Site existing = end.scope().site(itself ? end.place().location() : reached);
    for (Admission admission : bothEnds()) {
      admission.admitHardLink(link.location(), existing.location());
    }
    TrailingSlashes.checkUse(end.place(), existing);
    boolean symbolic = itself && Attributes.kind(existing, true) == EntryKind.LINK;
    for (Admission admission : symbolic ? bothEnds() : List.<Admission>of()) {
      admission.admitLinkAgain(existing, link.location(), false);
    }
    Links.createHard(link, existing.location(), symbolic);
  }

  /** Admits the permissions that the caller chose for a new entry, and returns them. */
  @Nullable Set<PosixFilePermission> chosen(@Nullable Set<PosixFilePermission> permissions)
      throws Refusal {
    if (permissions != null) {
      subject.scope().admission().requirePermissionChanges(subject.location());
    }
    return permissions;
  }

  /** Returns where the subject leads if that is a directory, which is then as good as listed. */
  Optional<Site> directory() throws IOException {
    Site site = subject.scope().site(subject.scope().follow(subject.place()).location());
    meet(subject.scope().admission().at(site.location()));
    subject.scope().admission().admit(Operation.LIST, site.location());
    return Attributes.kind(site, false) == EntryKind.DIRECTORY
        ? Optional.of(site)
        : Optional.empty();
  }

  /** Returns the subject's entry, which must not exist yet. */
  Site creatable() throws IOException {
    Site site = admitted(subject.place().entry());
    if (subject.scope().isRoot(site.location())) {
      throw new FileAlreadyExistsException(null);
    }
    if (operation != Operation.CREATE_DIRECTORY) {
      TrailingSlashes.checkCreation(subject.place(), site);
    }
    return site;
  }

  /** Makes {@code name}, in the subject's directory, the subject from now on, and admits it. */
  Site turnTo(Path name) throws IOException {
    subject = new Operand(subject.scope(), Place.at(subject.location().resolveSibling(name)));
    return creatable();
  }

  /** Returns what the operation is asked of. */
  Operand subject() {
    return subject;
  }

  /** Returns where the subject leads, for content: never the root, even if that has gone. */
  Site file() throws IOException {
    Place place = subject.scope().follow(subject.place());
    Site site = admitted(place);
    if (subject.scope().isRoot(site.location())) {
      throw new IsDirectory();
    }
    if (operation == Operation.WRITE) {
      TrailingSlashes.checkWriting(place, site);
    }
    return site;
  }

  private <T extends @Nullable Object> T asOne(Body<T> body) throws IOException {
    begin();
    T result;
    try {
      result = body.run(this);
    } catch (IOException | RuntimeException | Error e) {
      end(); // if the tree has failed, that is the cause, and takes the place of e
      throw e;
    }
    try (Undo close =
        new Undo(subject.location(), result instanceof Closeable open ? open::close : () -> {})) {
      end();
      close.cancel();
    }
    return result;
  }

  private Site admitted(Place place) throws IOException {
    Site site = admitted(place.location());
    TrailingSlashes.checkUse(place, site);
    return site;
  }

  private Site admitted(Path location) throws IOException {
    meet(subject.scope().admission().at(location));
    subject.scope().admission().admit(operation, location);
    switch (operation) {
      case WRITE, CREATE_DIRECTORY, CREATE_LINK -> NewNames.check(subject.scope(), location);
      default -> {}
    }
    return subject.scope().site(location);
  }

  /** A link or a walk can lead to where more policies hold than at the subject. */
  private void meet(List<Restriction> there) throws Refusal {
    if (!restrictions.containsAll(there)) {
      List<Restriction> more = new ArrayList<>(there);
      more.removeAll(restrictions);
      restrictions = union(restrictions, more);
      count(more);
    }
  }

  private void count(Collection<Restriction> limits) throws Refusal {
    if (operation != Operation.JOIN && !limits.isEmpty()) {
      Restriction.count(limits);
    }
  }

  /** Returns where a link's other end leads, which must be under the link's root as well. */
  private Path reachedEnd() throws IOException {
    Operand end = requireNonNull(other);
    Path reached = end.scope().follow(end.place()).location();
    Path root = subject.scope().root().location();
    if (!end.site().sharesFileSystemWith(subject.site())
        || !reached.startsWith(root)
        || !end.place().location().startsWith(root)) {
      throw new Refusal(Kind.ESCAPE, "both ends of a link must be under the same root");
    }
    return reached;
  }

  private List<Site> sites() {
    if (!repeatable) {
      return List.of();
    }
    return Stream.concat(Stream.of(subject), Stream.ofNullable(other))
        .flatMap(
            end ->
                Stream.of(end.place().entry(), end.place().location())
                    .distinct()
                    .map(end.scope()::site))
        .toList();
  }

  private boolean isRemote() {
    return subject.scope().root().platform().isRemote()
        || (other != null && other.scope().root().platform().isRemote());
  }

  private List<Admission> bothEnds() {
    return List.of(subject.scope().admission(), requireNonNull(other).scope().admission());
  }

  private static Path notRoot(Operand path) throws Refusal {
    if (path.scope().isRoot(path.place().entry())) {
      throw new Refusal(Kind.DENIED, "the root cannot be deleted, moved or replaced");
    }
    return path.place().entry();
  }

  private static Collection<Restriction> union(
      Collection<Restriction> some, Collection<Restriction> more) {
    return more.isEmpty() ? some : Stream.concat(some.stream(), more.stream()).distinct().toList();
  }

  private void report(@Nullable Exception failure) {
    if (!restrictions.isEmpty()
        && (operation != Operation.JOIN || failure instanceof PathRejectedException)) {
      // Deleting or moving a link is about the link; anything else is about where it led.
      boolean itself = operation == Operation.DELETE || operation == Operation.MOVE;
      Path path = itself ? subject.place().entry() : subject.location();
      Audit.report(
          restrictions,
          operation,
          restriction -> restriction.show(path),
          other == null ? null : other.place().entry(),
          failure);
    }
  }

  private IOException explain(IOException e) {
    if (e instanceof SourceFailure failure) {
      return failure.original();
    }
    IOException cause =
        e instanceof NoSuchFileException && isGone(subject.scope().root().location())
            ? new NoSuchFileException(null, null, "the root directory no longer exists" + remedy())
            : e;
    // A link's other end is not what exists or is refused, so it is not shown.
    String second = other == null || operation == Operation.CREATE_LINK ? null : other.show();
    return Failures.rebuild(
        cause, operation, subject.show(), second, subject.scope().root().anchor());
  }

  /** A deployment re-points a link such as {@code current}, and later deletes where it led. */
  private String remedy() {
    Root root = subject.scope().root();
    return subject.scope().id().moving == null
            && !root.alias().normalize().equals(root.location())
            && isGone(root.anchor())
        ? "; the root was a link, and to follow it when it changes, use BoundaryOptions.withRootResolvedPerJoin(true)"
        : "";
  }

  @SuppressWarnings("try")
  private boolean isGone(Path root) {
    try (Closeable unused = subject.scope().tree().begin(Operation.INSPECT)) {
      return Attributes.kind(subject.scope().site(root), true) == EntryKind.MISSING;
    } catch (IOException e) {
      return false;
    }
  }
}
