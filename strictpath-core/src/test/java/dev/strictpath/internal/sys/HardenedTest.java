package dev.strictpath.internal.sys;

import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.LevelReports.USES_JNA;
import static dev.strictpath.testing.LevelReports.assertKept;
import static dev.strictpath.testing.LevelReports.assertKeptOnlyWithoutJna;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.testing.Child;
import dev.strictpath.testing.Libc;
import dev.strictpath.testing.app.LogsInABoundary;
import dev.strictpath.testing.app.OwnLogManager;
import dev.strictpath.testing.app.Recovering;
import dev.strictpath.testing.app.Redeploy;
import dev.strictpath.testing.app.Report;
import dev.strictpath.testing.app.Starved;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code KERNEL} level in locked-down containers, short of resources, and redeployed. */
@EnabledOnOs(OS.LINUX)
class HardenedTest {
  @TempDir Path temp;

  @BeforeEach
  void folders() throws IOException {
    shell(temp, "mkdir root home tmp work lib; touch root/f");
  }

  @ParameterizedTest
  @ValueSource(strings = {"noexec", "ro"})
  void aLockedHomeAndTemporaryDirectoryMatterOnlyToJna(String option) throws IOException {
    assertKeptOnlyWithoutJna(
        run(locked(option, "home", "tmp")), "read-only, full or noexec", "jna.tmpdir");
  }

  @ParameterizedTest
  @ValueSource(strings = {"home", "tmp"})
  void eitherOfThemIsEnough(String locked) throws IOException {
    assertKept(run(locked("noexec", locked)));
  }

  @Test
  void bothRemediesWork() throws IOException {
    Path lib = temp.resolve("lib");
    assertKept(run(locked("noexec", "home", "tmp"), "-Djna.tmpdir=" + lib));
    install(lib, UnaryOperator.identity());
    assertKept(run(locked("noexec", "home", "tmp"), "-Djna.boot.library.path=" + lib));
  }

  @Test
  void anInstalledLibraryStaysUsableByTheApplicationsOwnJna() throws IOException {
    install(temp.resolve("lib"), UnaryOperator.identity());
    assertKept(
        run(
            jvm(AlsoUsesJna.class),
            "-Djna.boot.library.path=" + temp.resolve("lib"),
            "-Djna.noclasspath=true"));
  }

  @Test
  void aNativeLibraryOfAnotherVersionMeansTheNextLevel() throws IOException {
    install(temp.resolve("lib"), code -> code.replaceAll("\0\\d(\\.\\d\\.\\d\0)", "\0" + "1$1"));
    assertKeptOnlyWithoutJna(
        run(jvm(Report.class), "-Djna.boot.library.path=" + temp.resolve("lib")),
        "incompatible JNA native library");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Djna.nosys=false", "-Djna.boot.library.path=missing"})
  void aLibraryThatIsNotInstalledAfterAllIsUnpackedWhereItCanRun(String option) throws IOException {
    assertKept(run(locked("noexec", "tmp"), option));
  }

  @Test
  void filesThatLookLikeJnasOwnAreLeftAlone() throws IOException {
    shell(temp, "touch tmp/jnanotes tmp/jnanotes.x");
    assertKept(run(jvm(Report.class)));
    assertThat(temp.resolve("tmp").toFile().list()).containsOnly("jnanotes", "jnanotes.x");
  }

  @Test
  void theFirstBoundaryCanBeOpenedWhileLoggingStarts() throws IOException {
    ProcessBuilder jvm = jvm(LogsInABoundary.class);
    jvm.command().addAll(0, List.of("timeout", "-s", "KILL", "60"));
    assertKept(
        run(
            jvm,
            "-Droot=" + temp.resolve("root"),
            "-Djava.util.logging.config.class=" + LogsInABoundary.class.getName()));
  }

  @Test
  void theApplicationsLogManagerIsStillFound() throws IOException {
    assertThat(
            run(
                jvm(OwnLogManager.class),
                "-cp",
                Path.of("target/test-classes").toAbsolutePath().toString(),
                "-Dlibrary=" + Child.libraryWith("/slf4j-", "/jna-", "test-classes")))
        .isEqualTo("KERNEL works\nESCAPE\nthe manager is the application's\n");
  }

  @Test
  void theLibraryCanBeOnTheBootClassPath() throws IOException {
    assertKept(
        run(jvm(Report.class), "-Xbootclasspath/a:" + Child.libraryWith("/slf4j-", "/jna-")));
  }

  @Test
  void aUserWithNoHomeGetsNoCacheFolder() throws IOException {
    assertKept(run(jvm(Report.class), "-Duser.home=?"));
    assertThat(temp.resolve("work")).isEmptyDirectory();
    assertThat(temp.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void noProcessIsStartedAndNoPropertyStaysSet() throws IOException {
    assertThat(run(jvm(AlsoUsesJna.class), "-Dquiet=true", "-Xlog:class+load"))
        .contains("KERNEL works", "set: null null")
        .doesNotContain("java.lang.ProcessImpl");
  }

  @Test
  void aShortageOfDescriptorsIsAnErrorAndIsNotRemembered() throws IOException {
    // From jars, as in production: a class in a folder needs a descriptor to load.
    String library = Child.library();
    Path jar = temp.resolve("library.jar");
    if (!library.endsWith(".jar")) {
      ToolProvider.findFirst("jar")
          .orElseThrow()
          .run(System.out, System.err, "cf", jar.toString(), "-C", library, ".");
    }
    ProcessBuilder jvm = jvm(Starved.class);
    jvm.command().addAll(0, List.of("sh", "-c", "ulimit -n 128; exec \"$@\"", "sh"));
    assertThat(run(jvm, "-cp", jar + ":" + Child.libraryWith("/slf4j-", "/jna-", "test-classes")))
        .contains("Too many open files", "starved: KERNEL", "KERNEL works")
        .doesNotContain("DIRECTORY_HANDLE");
  }

  @Test
  void aJnaThatFailedToStartIsTriedAgain() throws IOException {
    assumeTrue(USES_JNA);
    assertThat(run(jvm(Recovering.class), "-Djna.tmpdir=" + temp.resolve("later")))
        .contains("at first DIRECTORY_HANDLE", "KERNEL works");
  }

  @Test
  void aRedeployedApplicationLeavesNothingBehind() throws IOException {
    ProcessBuilder jvm = jvm(Redeploy.class);
    jvm.command().add(Child.libraryWith("/slf4j-", "/jna-", "test-classes"));
    assertThat(run(jvm, "-cp", Path.of("target/test-classes").toAbsolutePath().toString()))
        .isEqualTo(
            "KERNEL works\nESCAPE\n".repeat(3) + "0 loaders and 0 native libraries are left\n");
  }

  /** Uses JNA after the library has, or with {@code -Dquiet} shows what its JNA would be told. */
  public static final class AlsoUsesJna {
    private AlsoUsesJna() {}

    public static void main(String[] args) throws IOException {
      Report.main(args);
      if (Boolean.getBoolean("quiet")) {
        System.out.println(
            "set: "
                + System.getProperty("jna.tmpdir")
                + " "
                + System.getProperty("jna.platform.library.path"));
      } else {
        Libc.CALLS.prctl(0, 0, null, 0, 0);
      }
    }
  }

  private static void install(Path directory, UnaryOperator<String> change) throws IOException {
    String resource = "/com/sun/jna/" + com.sun.jna.Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
    try (InputStream in = Libc.class.getResourceAsStream(resource)) {
      String code = change.apply(new String(in.readAllBytes(), ISO_8859_1));
      Files.writeString(directory.resolve("libjnidispatch.so"), code, ISO_8859_1);
    }
  }

  private ProcessBuilder locked(String option, String... folders) throws IOException {
    ProcessBuilder jvm = jvm(Report.class);
    String mounts =
        "for d in %s; do mount -t tmpfs -o %s none $d; done"
            .formatted(String.join(" ", folders), option);
    jvm.command().addAll(0, Child.withMounts(temp, mounts));
    return jvm;
  }

  private ProcessBuilder jvm(Class<?> main) {
    ProcessBuilder jvm = Child.main(main, temp.resolve("root"));
    jvm.command()
        .addAll(
            1,
            List.of(
                "-Duser.home=" + temp.resolve("home"), "-Djava.io.tmpdir=" + temp.resolve("tmp")));
    jvm.environment().remove("XDG_CACHE_HOME");
    return jvm.directory(temp.resolve("work").toFile());
  }

  /** The options go last, so that they override. */
  private static String run(ProcessBuilder jvm, String... options) throws IOException {
    jvm.command().addAll(jvm.command().indexOf("-cp") + 2, List.of(options));
    return Child.run(jvm).output();
  }
}
