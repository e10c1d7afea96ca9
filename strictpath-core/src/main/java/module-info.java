/** Keeps untrusted paths inside a directory. Start at {@link dev.strictpath.PathBoundary}. */
@SuppressWarnings("requires-automatic") // java-diff-utils has its name in its manifest
module dev.strictpath {
  requires org.slf4j;
  requires static com.fasterxml.jackson.annotation;
  requires static com.github.benmanes.caffeine;
  requires static com.google.errorprone.annotations;
  requires static io.github.javadiffutils;
  requires static java.sql;
  requires static org.apache.commons.compress;
  requires static org.jspecify;
  requires static org.tukaani.xz;
  requires static org.xerial.sqlitejdbc;

  exports dev.strictpath;
  exports dev.strictpath.archive;
  exports dev.strictpath.http;
  exports dev.strictpath.mount;
  exports dev.strictpath.overlay;
  exports dev.strictpath.process;
  exports dev.strictpath.roots;
  exports dev.strictpath.sqlite;

  // Jackson calls a method of ValidatedPath that is not public, and may be on the class path.
  opens dev.strictpath;

  provides java.nio.file.spi.FileSystemProvider with
      dev.strictpath.internal.nio.ViewProvider;
}
