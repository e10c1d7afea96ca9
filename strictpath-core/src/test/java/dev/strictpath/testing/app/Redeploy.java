package dev.strictpath.testing.app;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/**
 * A container: it runs an application in a class loader of its own three times, and counts what is
 * left. The arguments are a root, and the application's class path.
 */
public final class Redeploy {
  private Redeploy() {}

  /** Uses what has a cleaner or a native part, and keeps it in a static field. */
  public static final class Application {
    private static final List<Object> KEPT = new ArrayList<>();

    private Application() {}

    public static void start(String root) throws IOException {
      Report.main(new String[] {root});
      PathBoundary<Object> boundary = PathBoundary.of(Path.of(root));
      PathBoundary<Object> limited =
          boundary.restrict(Policy.builder().deny("**/.env").maxTotalSize(1000).build());
      limited.join("f").copyTo(boundary.join("copy"));
      Files.move(limited.join("copy").toPath(), limited.join("moved").toPath());
      try (Overlay<Object> draft = Overlay.over(limited)) {
        draft.boundary().join("moved").moveTo(draft.boundary().join("drafted"));
        draft.boundary().join("drafted").writeString("new");
        draft.rollBack(draft.snapshot());
        KEPT.addAll(new HashSet<>(draft.changes()));
        draft.commit();
      }
      limited.join("drafted").delete();
      try (InputStream in = boundary.join("f").newInputStream();
          WatchService watcher = boundary.asFileSystem().newWatchService()) {
        KEPT.addAll(List.of(boundary, in, watcher));
      }
    }
  }

  public static void main(String[] args) throws Exception {
    List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      loaders.add(deploy(args[0], args[1]));
    }
    for (int i = 0; i < 100 && (alive(loaders) > 0 || libraries() > 0); i++) {
      System.gc();
      Thread.sleep(20);
    }
    System.out.printf("%d loaders and %d native libraries are left%n", alive(loaders), libraries());
  }

  private static long alive(List<WeakReference<ClassLoader>> loaders) {
    return loaders.stream().filter(loader -> !loader.refersTo(null)).count();
  }

  private static long libraries() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.matches(".* r-xp .*/jna\\d+\\.tmp.*"))
        .count();
  }

  private static WeakReference<ClassLoader> deploy(String root, String classPath) throws Exception {
    List<URL> urls = new ArrayList<>();
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      loader
          .loadClass(Redeploy.class.getName() + "$Application")
          .getMethod("start", String.class)
          .invoke(null, root);
      return new WeakReference<>(loader);
    } finally {
      Thread.currentThread().setContextClassLoader(null);
    }
  }
}
