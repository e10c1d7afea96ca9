package dev.strictpath.testing;

import dev.strictpath.PathBoundary;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.resolve.Cursor;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.channels.SeekableByteChannel;
import java.util.List;

/** Runs a hook before each step that an operation takes through the seam. */
public record Seam(Hook hook, boolean fallible, boolean shortcuts) {
  public interface Hook {
    void before(String step) throws IOException;
  }

  public Seam(Hook hook) {
    this(hook, false, true);
  }

  /** Stops only at calls that can fail, a channel's too, which is then no {@code FileChannel}. */
  public Seam atFallibleCalls() {
    return new Seam(hook, true, false);
  }

  /** Has every shortcut of the tree decline, so that each operation takes the ordinary way. */
  public Seam withoutShortcuts() {
    return new Seam(hook, fallible, false);
  }

  public PathBoundary<Object> under(PathBoundary<Object> boundary) {
    Scope scope = Door.operand(boundary.root()).scope();
    return Door.boundary(
        new Scope(
            scope.root(),
            scope.view(),
            scope.parser(),
            new Admission(
                (Tree) watch(Tree.class, scope.admission().tree()),
                scope.admission().restrictions())));
  }

  private Object watch(Class<?> type, Object target) {
    if (target == null) {
      return null;
    }
    return List.of(Tree.class, Shortcuts.class, Directory.class, Pin.class, Cursor.class)
                .contains(type)
            || (fallible && type == SeekableByteChannel.class)
        ? Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new Watcher(this, target))
        : target;
  }

  private record Watcher(Seam seam, Object target) implements InvocationHandler {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
      if (!seam.shortcuts && method.getReturnType() == Shortcuts.class) {
        return Shortcuts.NONE;
      }
      if ((!seam.fallible || method.getExceptionTypes().length > 0)
          && !List.of(
                  "anchor", "enforcement", "family", "namespace", "outward", "shortcuts", "close")
              .contains(method.getName())) {
        seam.hook.before(method.getName());
      }
      for (int i = 0; arguments != null && i < arguments.length; i++) {
        if (arguments[i] instanceof Proxy other) {
          arguments[i] = ((Watcher) Proxy.getInvocationHandler(other)).target;
        }
      }
      try {
        return seam.watch(method.getReturnType(), method.invoke(target, arguments));
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    }
  }
}
