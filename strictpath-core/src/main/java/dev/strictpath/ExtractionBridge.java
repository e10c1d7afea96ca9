package dev.strictpath;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.Bridge;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Move;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** This package's end of the {@link Bridge}. */
final class ExtractionBridge extends Bridge {
  @Override
  public <M> StrictPath<M> asDestination(ValidatedPath<M> path) throws IOException {
    Scope from = path.scope;
    Scope scope =
        new Scope(
            from.root(),
            View.STRICT,
            from.parser().withHostSyntax(),
            from.tree(),
            from.restrictions().stream().map(Restriction::withoutRateLimit).toList());
    return new Call(Operation.INSPECT, path)
        .get(call -> new StrictPath<>(scope, Place.at(call.target().location())));
  }

  @Override
  public void createVerbatimLink(ValidatedPath<?> link, String target) throws IOException {
    new Call(Operation.CREATE_LINK, link)
        .run(
            call -> {
              Site site = call.creatable();
              Path text = link.scope.root().platform().path(target);
              new Admission(link.scope).admitLink(site.location(), text);
              Links.createVerbatim(site, text);
            });
  }

  @Override
  public Aside moveAside(ValidatedPath<?> path) throws IOException {
    Call move = new Call(Operation.MOVE, path);
    return move.get(
        call -> {
          Site entry = call.removable(true);
          Site aside =
              path.scope.site(
                  entry.location().resolveSibling(TemporaryNames.beside(entry.location())));
          Move.move(entry, aside, Set.of());
          return new Aside(
              () -> move.run(again -> Move.move(aside, entry, Set.of())),
              () -> new Call(Operation.DELETE, path).run(again -> Delete.entry(aside)));
        });
  }
}
