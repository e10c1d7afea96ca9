package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.Selection;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A directory that the host watches. The host goes on watching wherever the directory is moved, so
 * its events count only while the directory is still in its place.
 */
public final class Watch {
  private final WatchKey key;
  private final Site site;
  private final Selection visible;
  private final @Nullable Object identity;

  private Watch(WatchKey key, Site site, Selection visible, @Nullable Object identity) {
    this.key = key;
    this.site = site;
    this.visible = visible;
    this.identity = identity;
  }

  /** Has {@code service}, one of the root's own file system, watch {@code directory}. */
  public static Watch of(
      Operand directory,
      WatchService service,
      WatchEvent.Kind<?>[] events,
      WatchEvent.Modifier... modifiers)
      throws IOException {
    for (WatchEvent.Modifier modifier : modifiers) {
      if (modifier.name().equals("FILE_TREE")) { // its events would be paths, past the policy
        throw new UnsupportedOperationException("a whole tree cannot be watched");
      }
    }
    return new Call(Operation.LIST, directory)
        .get(
            call -> {
              Site site = call.target();
              Selection visible =
                  directory.scope().admission().visible(site.location(), Selection.children());
              try (Directory open = site.tree().open(site.location());
                  Pin itself = open.pin(site.location().getFileSystem().getPath("."))) {
                Object identity = itself.attributes().fileKey();
                return new Watch(open.watch(service, events, modifiers), site, visible, identity);
              }
            });
  }

  /** Returns the host's key, which names the host location. Take its events from {@link #poll}. */
  public WatchKey key() {
    return key;
  }

  /**
   * Returns the pending events that may be seen. If the directory has left its place, that ends the
   * watch, and they may be from anywhere.
   */
  public List<WatchEvent<?>> poll() {
    List<WatchEvent<?>> events = new ArrayList<>(key.pollEvents());
    if (!holds(() -> Attributes.isAt(site, identity))) {
      key.cancel();
      return List.of();
    }
    events.removeIf(event -> event.context() instanceof Path name && !isVisible(name));
    return events;
  }

  private boolean isVisible(Path name) {
    Selection entry = visible.child(site.location(), name);
    Site below = new Site(site.tree(), site.location().resolve(name));
    return entry.reported()
        && (!entry.needsDirectory()
            || holds(() -> Attributes.kind(below, true) == EntryKind.DIRECTORY));
  }

  private static boolean holds(IoCallable<Boolean> test) {
    try {
      return test.call();
    } catch (IOException cannotTell) {
      return false;
    }
  }
}
