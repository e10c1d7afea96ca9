package dev.strictpath.examples.bench;

import dev.strictpath.Enforcement;
import dev.strictpath.PathBoundary;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.resolve.Cursor;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;

/** A tree whose shortcuts can be switched off one at a time, to see what each of them saves. */
record Declining(Tree tree, Shortcuts shortcuts) implements Tree {
  /** The methods of {@link Shortcuts} that decline at present. */
  static volatile String name = "";

  static PathBoundary<Object> under(PathBoundary<Object> boundary) throws IOException {
    Scope scope = Door.scope(boundary);
    Tree tree = scope.admission().tree();
    Shortcuts shortcuts =
        (Shortcuts)
            Proxy.newProxyInstance(
                Shortcuts.class.getClassLoader(),
                new Class<?>[] {Shortcuts.class},
                (proxy, method, arguments) ->
                    method.invoke(
                        name.contains(method.getName()) ? Shortcuts.NONE : tree.shortcuts(),
                        arguments));
    return Door.boundary(
        new Scope(
            scope.root(),
            scope.view(),
            scope.parser(),
            new Admission(new Declining(tree, shortcuts), List.of())));
  }

  @Override
  public Enforcement enforcement() {
    return tree.enforcement();
  }

  @Override
  public Path anchor() {
    return tree.anchor();
  }

  @Override
  public Directory open(Path location) throws IOException {
    return tree.open(location);
  }

  @Override
  public Cursor cursor() {
    return tree.cursor();
  }
}
