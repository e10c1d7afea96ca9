package dev.strictpath.internal.io.plain;

import java.io.IOException;

/** Finds the library that a kind of storage needs, before any class that uses it is loaded. */
public final class OptionalLibrary {
  private OptionalLibrary() {}

  /** Fails, saying that {@code feature} needs {@code artifact}, unless {@code type} is there. */
  public static void require(String feature, String artifact, String type) throws IOException {
    try {
      Class<?> found = Class.forName(type, false, OptionalLibrary.class.getClassLoader());
      OptionalLibrary.class.getModule().addReads(found.getModule()); // it may be on the class path
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw new IOException(
          feature
              + " needs "
              + artifact
              + "; add it to the dependencies, and on the module path require its module",
          e);
    }
  }
}
