package dev.strictpath.internal.engine;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Copy;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Move;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Links for a client whose callers write their targets, and whose links must stay inside the root
 * for programs that follow them unconfined.
 *
 * <p>A link made here is relative, and has {@code ..} only at its start, where it climbs through
 * real directories. So only taking the link to a shallower place can make it lead out.
 */
public final class ContainedLinks {
  /**
   * A link's target.
   *
   * @param absolute whether it starts at the root, instead of at the link's directory
   * @param names the way from there
   */
  public record Target(boolean absolute, List<Name> names) {}

  private ContainedLinks() {}

  /** Makes {@code link} a symbolic link that leads where {@code target} does in its scope. */
  public static void create(Operand link, Target target) throws IOException {
    create(link, () -> LinkText.toStore(link.scope(), link.place().entry(), target));
  }

  /** Makes a link that stores {@code target}, which the caller has found to be of the safe form. */
  public static void create(Operand link, IoCallable<Path> target) throws IOException {
    Scope scope = link.scope();
    new Call(Operation.CREATE_LINK, link)
        .run(
            call ->
                locked(
                    call,
                    link,
                    link,
                    () -> {
                      Site site = call.creatable();
                      Path text = target.call();
                      LinkText.requireInside(scope, site.location(), text);
                      scope.admission().admitLink(site.location(), text);
                      Links.createVerbatim(site, text);
                    }));
  }

  /** Returns a link's target, or refuses one that could tell where the root is. */
  public static Target read(Operand link) throws IOException {
    Scope scope = link.scope();
    return new Call(Operation.INSPECT, link)
        .get(
            call -> {
              Site site = call.entry();
              Path text = Links.read(site);
              List<Path> names = RawNames.split(text);
              List<Path> inside =
                  text.getRoot() == null ? null : scope.root().strip(text.getRoot(), names);
              Target target =
                  new Target(text.getRoot() != null, Name.allOf(requireNonNullElse(inside, names)));
              LinkText.checkShown(link, text, target);
              return target;
            });
  }

  /** As {@link Linking#createHard}, but refuses a symbolic link that would then lead out. */
  public static void createHard(Operand link, Operand existing) throws IOException {
    new Call(Operation.CREATE_LINK, link, existing)
        .run(
            call ->
                locked(
                    call,
                    link,
                    existing,
                    () -> {
                      Site site = call.creatable();
                      LinkText.checkAgain(
                          existing.scope().site(existing.location()),
                          link.scope(),
                          site.location());
                      call.linkHard(site);
                    }));
  }

  /** As {@link Structure#copy}, but refuses a link that would then lead out. */
  public static void copy(Operand from, Operand to, CopyOption... options) throws IOException {
    Set<CopyOption> all = Options.forCopy(options);
    new Call(Operation.COPY, from, to)
        .run(
            call -> {
              Site source = all.contains(NOFOLLOW_LINKS) ? call.entry() : call.target();
              Site target = call.destination(source, all);
              if (Attributes.kind(source, true) != EntryKind.LINK) {
                Set<CopyOption> noLink = new HashSet<>(all);
                noLink.remove(NOFOLLOW_LINKS); // so one that appears now is refused
                Copy.copy(source, target, noLink);
                return;
              }
              locked(
                  call,
                  from,
                  to,
                  () -> {
                    LinkText.checkAgain(source, to.scope(), target.location());
                    Copy.copy(source, target, all);
                  });
            });
  }

  /** As {@link Structure#move}, but refuses if a link that moves would come to lead out. */
  public static void move(Operand from, Operand to, CopyOption... options) throws IOException {
    Set<CopyOption> all = Options.forMove(options);
    boolean arrives =
        !from.scope()
            .site(from.scope().root().location())
            .isSame(to.scope().site(to.scope().root().location()));
    new Call(Operation.MOVE, from, to)
        .run(
            call -> {
              Site source = call.removable(true);
              Site target = call.destination(source, all);
              try (LinkLock lock = new LinkLock(call, from, to)) {
                LinkText.checkMove(source, to.scope(), target.location(), arrives);
                // A long copy must not hold up the others, and a regular file has no link in it.
                Move.move(source, target, all, lock::release);
              }
            });
  }

  @SuppressWarnings("try")
  private static void locked(Call call, Operand one, Operand other, IoRunnable step)
      throws IOException {
    try (LinkLock unused = new LinkLock(call, one, other)) {
      step.run();
    }
  }
}
