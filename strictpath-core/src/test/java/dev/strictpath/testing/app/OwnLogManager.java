package dev.strictpath.testing.app;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.LogManager;

/** Starts as an executable jar does: only the context loader sees the application's manager. */
public final class OwnLogManager {
  public static final class Own extends LogManager {}

  private OwnLogManager() {}

  public static void main(String[] args) throws Exception {
    List<URL> library = new ArrayList<>();
    for (String entry : System.getProperty("library").split(File.pathSeparator, -1)) {
      library.add(new File(entry).toURI().toURL());
    }
    // The system loader is asked first, so the manager goes by a name that only this one knows.
    ClassLoader application =
        new URLClassLoader(library.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            return name.equals("own") ? Own.class : super.findClass(name);
          }
        };
    System.setProperty("java.util.logging.manager", "own");
    Thread.currentThread().setContextClassLoader(application);
    application
        .loadClass(Report.class.getName())
        .getMethod("main", String[].class)
        .invoke(null, (Object) args);
    boolean own = LogManager.getLogManager() instanceof Own;
    System.out.println("the manager is " + (own ? "the application's" : "the JDK's"));
  }
}
