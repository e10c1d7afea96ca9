package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Site;
import java.io.IOException;
import java.nio.file.Path;

/** Creates and reads links. */
public final class Linking {
  private Linking() {}

  /** Makes {@code link} a symbolic link to {@code target}, stored relative. */
  public static void createSymbolic(Operand link, Operand target) throws IOException {
    new Call(Operation.CREATE_LINK, link, target)
        .run(
            call -> {
              Site site = call.creatable();
              Links.createVerbatim(site, call.linkText(site));
            });
  }

  /**
   * Creates a symbolic link that stores {@code target} as it is. The caller checks where it leads.
   */
  public static void createVerbatim(Operand link, String target) throws IOException {
    createVerbatim(link, () -> link.scope().root().platform().path(target));
  }

  /** As {@link #createVerbatim(Operand, String)}, for a target that need not be text. */
  public static void createVerbatim(Operand link, IoCallable<Path> target) throws IOException {
    new Call(Operation.CREATE_LINK, link)
        .run(
            call -> {
              Site site = call.creatable();
              Path text = target.call();
              link.scope().admission().admitLink(site.location(), text);
              Links.createVerbatim(site, text);
            });
  }

  /** Makes {@code link} a second name for {@code existing}. */
  public static void createHard(Operand link, Operand existing) throws IOException {
    new Call(Operation.CREATE_LINK, link, existing).run(call -> call.linkHard(call.creatable()));
  }

  /** Returns a link's target as it is stored. */
  public static Path read(Operand link) throws IOException {
    return new Call(Operation.INSPECT, link).get(call -> Links.read(call.entry()));
  }
}
