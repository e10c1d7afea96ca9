package dev.strictpath.internal.engine;

import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.LevelReports.DEBUG;
import static dev.strictpath.testing.LevelReports.USES_JNA;
import static dev.strictpath.testing.LevelReports.assertDropped;
import static dev.strictpath.testing.LevelReports.assertKept;
import static dev.strictpath.testing.LevelReports.assertKeptOnlyWithoutJna;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.Enforcement;
import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualRoot;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.NoSecureStreams;
import dev.strictpath.testing.app.Report;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Which level is chosen, and what the user is told, in JVMs started as applications start them. */
@EnabledOnOs(OS.LINUX)
class LevelsTest {

  @TempDir Path temp;

  @Test
  void kernelIsTheDefaultAndTheChoiceIsLoggedOnce() throws IOException {
    assertThat(report(DEBUG))
        .contains("KERNEL works", "DEBUG dev.strictpath - refused (ESCAPE) ../\\u000a: join")
        .containsOnlyOnce("enforcement is KERNEL")
        .doesNotContain("WARN");
  }

  @Test
  void jnaIsLoadedOnlyBeforeJdk22() throws IOException {
    assertThat(report("-Xlog:class+load").contains(" com.sun.jna.")).isEqualTo(USES_JNA);
  }

  @Test
  void jnaIsNeededOnlyBeforeJdk22() throws IOException {
    assertKeptOnlyWithoutJna(
        report("-cp", Child.classPathWithout("/jna-")), "add net.java.dev.jna:jna");
  }

  @Test
  void javaLoggingIsNeededOnlyBeforeJdk22() throws IOException {
    assertKeptOnlyWithoutJna(report("--limit-modules", "java.base"), "--add-modules java.logging");
  }

  @Test
  void onTheModulePathJnaIsFoundIfItIsThere() throws IOException {
    assertKept(onModulePath("/jna-"));
    assertKeptOnlyWithoutJna(onModulePath("/no-such-jar"), "JNA is not on the class path");
  }

  @Test
  void aMissingProcMeansTheNextLevel() throws IOException {
    ProcessBuilder jvm = Child.main(Report.class, temp);
    jvm.command().addAll(0, Child.withMounts(temp, "mount -t tmpfs none /proc"));
    jvm.environment().put("LD_LIBRARY_PATH", System.getProperty("java.home") + "/lib");
    assertDropped(Child.run(jvm).output(), "/proc/self/fd is not available; mount /proc");
  }

  @Test
  void anUncheckedArchitectureMeansTheNextLevel() throws IOException {
    assertDropped(report("-Dos.arch=riscv64"), "Linux on riscv64", "x86-64 or arm64");
  }

  @Test
  void theWarningNeedsNoLoggingProvider() throws IOException {
    assertThat(report("-Dos.arch=riscv64", "-cp", Child.classPathWithout("/slf4j-simple-")))
        .containsOnlyOnce("StrictPath's enforcement is DIRECTORY_HANDLE");
  }

  @Test
  void aDiskThatGetsOnlyRecheckIsLoggedOnceOnAnySystem() throws IOException {
    assumeTrue(Runtime.version().feature() == 17, "the imitation is of JDK 17");
    ProcessBuilder jvm = Child.main(NoSecureStreams.class, temp);
    assertThat(Child.run(jvm).output())
        .containsOnlyOnce("WARN dev.strictpath - StrictPath's enforcement is RECHECK")
        .contains("SecureDirectoryStream", "-Dstrictpath.enforcement=recheck", "RECHECK works");
    jvm.command().add(1, "-Dstrictpath.enforcement=recheck");
    assertThat(Child.run(jvm).output()).isEqualTo("RECHECK works\nESCAPE\n");
  }

  @Test
  void aLevelThatWasAskedForGivesNoWarning() throws IOException {
    assertThat(report("-Dos.arch=riscv64", "-Dstrictpath.enforcement=directory_handle"))
        .isEqualTo("DIRECTORY_HANDLE works\nESCAPE\n");
  }

  @Test
  void anUnreadableRootDoesNotLowerTheLevel() throws IOException {
    shell(temp, "mkdir drop; chmod 300 drop");
    ProcessBuilder jvm = Child.main(Report.class, temp.resolve("drop"));
    jvm.command().addAll(1, List.of(DEBUG, "-Dstrictpath.enforcement=directory_handle"));
    jvm.command().addAll(0, Child.unprivileged());
    assertThat(Child.run(jvm).output())
        .contains("enforcement is DIRECTORY_HANDLE", "permission denied");
  }

  @Test
  void deniedNativeAccessMeansTheNextLevel() throws IOException {
    assumeTrue(Runtime.version().feature() >= 24);
    ProcessBuilder jvm = Child.main(Report.class, temp);
    assertThat(jvm.command().remove("--enable-native-access=ALL-UNNAMED")).isTrue();
    jvm.command().add(1, "--illegal-native-access=deny");
    assertDropped(Child.run(jvm).output(), "start it with --enable-native-access=ALL-UNNAMED");
  }

  @Test
  void theLevelCanBeCappedAndRequired() throws IOException {
    Checks.assumeSecureStreams();
    BoundaryOptions handles =
        BoundaryOptions.defaults().withMinimumEnforcement(Enforcement.DIRECTORY_HANDLE);
    try {
      System.setProperty("strictpath.enforcement", "directory_handle");
      assertThat(VirtualRoot.of(temp, handles).enforcement())
          .isEqualTo(Enforcement.DIRECTORY_HANDLE);
      System.setProperty("strictpath.enforcement", "recheck");
      assertThatThrownBy(() -> PathBoundary.of(temp, handles))
          .isInstanceOf(FileSystemException.class)
          .hasMessage(
              "DIRECTORY_HANDLE is required, but enforcement is RECHECK: strictpath.enforcement caps the level");
      System.setProperty("strictpath.enforcement", "kernal");
      assertThatThrownBy(() -> PathBoundary.of(temp))
          .hasMessageContaining("must be kernel, directory_handle or recheck");
    } finally {
      System.clearProperty("strictpath.enforcement");
    }
  }

  private String onModulePath(String jna) throws IOException {
    return report(
        "-p",
        Child.libraryWith("/slf4j-", jna),
        "--add-modules",
        "dev.strictpath",
        "--enable-native-access=dev.strictpath",
        "-cp",
        "target/test-classes");
  }

  private String report(String... options) throws IOException {
    ProcessBuilder jvm = Child.main(Report.class, temp);
    jvm.command().addAll(jvm.command().indexOf(Report.class.getName()), List.of(options));
    return Child.run(jvm).output();
  }

  @Test
  void aProgramThatUsesNoFeatureLoadsNone() throws IOException {
    assertThat(report("-Xlog:class+load").lines().filter(line -> line.contains(" dev.strictpath.")))
        .isNotEmpty()
        .noneMatch(
            Pattern.compile(
                    " dev.strictpath.(archive|http|mount|overlay|process|roots|sqlite|internal.(cache|door|formats|undo|nio|io.(store|plain)))\\.")
                .asPredicate());
  }
}
