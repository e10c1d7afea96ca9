package dev.strictpath.roots;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Child;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AppDirectoriesTest {
  @TempDir Path temp;

  @Test
  void findsTheDirectoryBesideAJarWithAnAwkwardPath() throws IOException {
    Path jar = Files.createDirectory(temp.toRealPath().resolve("é +%41 #")).resolve("app.jar");
    String entry = Portable.class.getName().replace('.', '/') + ".class";
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar));
        InputStream in = Portable.class.getResourceAsStream("/" + entry)) {
      out.putNextEntry(new ZipEntry(entry));
      in.transferTo(out);
    }
    Child.Result result =
        Child.run(
            Child.java(
                "-cp",
                jar + File.pathSeparator + Child.classPathWithout("test-classes"),
                Portable.class.getName()));
    assertThat(jar.resolveSibling("config/f")).as(result.output()).exists();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file:%s",
        "jar:file:%s!/BOOT-INF/classes!/",
        "jar:nested:%s/!BOOT-INF/classes/!/",
        "jar:nested:%s/!BOOT-INF/lib/a.jar!/"
      })
  void readsEachLoadersSpelling(String url) throws IOException {
    Path jar = put(temp.toRealPath().resolve("é + 100%/app.jar"), "");
    assertThat(AppDirectories.locate(url.formatted(jar.toUri().getRawPath()))).isEqualTo(jar);
    assertThat(AppDirectories.locate(url.formatted(jar))).isEqualTo(jar);
  }

  @Test
  void theVariableOverridesAndAClassWithNoLocationIsAnError() throws IOException {
    assertThat(
            AppDirectories.beside(
                String.class, "config", "DIR", Machines.of("Linux", "DIR=/chosen")))
        .hasToString("/chosen");
    assertThatThrownBy(
            () ->
                AppDirectories.beside(String.class, "config", "DIR", Machines.of("Linux", "DIR=")))
        .hasMessageContaining("DIR is empty");
    assertThatThrownBy(
            () -> AppDirectories.beside(String.class, "config", "DIR", Machines.of("Linux", "")))
        .hasMessageContaining("not loaded from");
    assertRefused(Kind.INVALID_NAME, () -> AppDirectories.beside(Portable.class, "../x"));
  }

  public static final class Portable {
    private Portable() {}

    public static void main(String[] args) throws IOException {
      AppDirectories.beside(Portable.class, "config").join("f").createFile();
    }
  }
}
