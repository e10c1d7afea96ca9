package dev.strictpath.process;

import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.common.jimfs.Jimfs;
import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Area;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Programs under what Landlock cannot express. {@link MountedProgramTest} runs these. */
class MountedProgramCases extends Confined {
  private static final Policy NO_ENV = Policy.builder().deny("**/.env").build();

  @AfterEach
  void noMountIsLeft() throws IOException {
    assertThat(Files.readAllLines(Path.of("/proc/self/mountinfo")))
        .noneMatch(line -> line.contains("strictpath-mount-"));
  }

  @Test
  void aProgramWorksInADraftAndCannotReachTheRealDirectory() throws IOException {
    put(root.resolve(".env"), "key");
    shell(root, "printf '#!/bin/sh\\necho new > \"$1\"' > tool; chmod +x tool");
    try (Overlay<Area> draft = Overlay.over(boundary.restrict(NO_ENV))) {
      PathBoundary<Area> given = draft.boundary();

      output(ConfinedCommand.in(given, "./tool").arg(given.join("-made")));
      String script = "pwd; cat .env \"$1/.env\" \"$1/tool\"; echo > \"$1/real\"; ls \"$1\" ..";
      List<String> lines = run(sh(given, script).args(root.toString())).output().lines().toList();

      assertThat(lines.subList(1, lines.size())).hasSize(6).allMatch(l -> l.endsWith("denied"));
      assertThat(Path.of(lines.get(0))).doesNotExist();
      assertThat(root.toFile().list()).containsExactlyInAnyOrder(".env", "tool");
      draft.commit();
    }
    assertThat(root.resolve("-made")).hasContent("new");
  }

  @Test
  void anAddedPathIsGivenAloneAndUnderItsRules() throws IOException {
    put(outside.resolve("in/.env"), "key");
    put(outside.resolve("in/f"), "a");
    PathBoundary<Area> other = PathBoundary.<Area>of(outside).restrict(NO_ENV);
    String script = "cat \"$1/f\" \"$1/.env\" \"$1/../secret\"; chmod 600 \"$1/f\"; rm -f \"$1/f\"";

    String output = run(sh(script).arg(other.join("in")).alsoReading(other.join("in"))).output();

    assertThat(output)
        .startsWith("acat")
        .doesNotContain("key", "decoy")
        .containsPattern("chmod.*Read-only.*\nrm.*Read-only");
    assertThat(outside.resolve("in/f")).hasContent("a");
  }

  @Test
  void anotherFileSystemIsMountedAndSoAreItsRedirects() throws Exception {
    try (FileSystem memory = Jimfs.newFileSystem()) {
      PathBoundary<Area> other = PathBoundary.create(memory.getPath("files"));
      other.join("in").writeString("b\na\n");

      output(sh(other, "sort \"$1\" > sorted").arg(other.join("in")));
      sh("cat")
          .redirectInput(other.join("sorted"))
          .redirectOutput(other.join("in"))
          .start()
          .waitFor();

      assertThat(other.join("in").readString()).isEqualTo("a\nb\n");
    }
  }

  @Test
  void aQuotaHoldsOnARedirect() throws Exception {
    PathBoundary<Area> small =
        PathBoundary.<Area>of(outside).restrict(Policy.builder().maxFileSize(3).build());

    assertThat(sh("echo a; echo large").redirectOutput(small.join("b")).start().waitFor())
        .isNotZero();

    assertThat(outside.resolve("b")).hasContent("a");
  }

  @Test
  void fixedPermissionsCannotBeChangedByTheRealPathEither() throws IOException {
    Path file = put(root.resolve("f"), "a");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    PathBoundary<Area> fixed = boundary.restrict(Policy.builder().denyPermissionChanges().build());
    String script = "chmod 777 f \"$1\" /dev/stdin";

    run(sh(fixed, script).args(file.toString()));
    run(sh(PathBoundary.of(outside), script).args(file.toString()).redirectInput(fixed.join("f")));

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void linksLeadOutOnlyIfAllowedAndThenReachNothing() throws IOException {
    ConfinedCommand link =
        sh(boundary.restrict(NO_ENV), "ln -s \"$1\" l && cat l").args(outside + "/secret");

    assertThat(run(link).output()).contains("not permitted");
    assertThat(root).isEmptyDirectory();
    assertThat(run(link.allowOutsideLinks()).output()).contains("cat: l: Permission denied");
    assertThat(Files.readSymbolicLink(root.resolve("l"))).isEqualTo(outside.resolve("secret"));
  }

  @Test
  void aSecondWayToTheSameFilesStopsTheStart() throws IOException {
    Files.createDirectory(root.resolve("sub"));
    PathBoundary<Area> guarded = boundary.restrict(NO_ENV);
    try (Overlay<Area> draft = Overlay.over(boundary)) {
      for (ConfinedCommand command :
          List.of(
              sh(guarded, ":").alsoReading(boundary),
              sh(guarded, ":").alsoReading(boundary.join("sub")),
              sh(guarded, ":").alsoReading(PathBoundary.of(top)),
              sh(guarded, ":").alsoReading(draft.boundary()),
              sh(draft.boundary(), ":").alsoWriting(boundary.join("sub")),
              sh(draft.boundary(), ":").alsoWriting(PathBoundary.of(top)))) {
        assertThatIOException().isThrownBy(command::start).withMessageContaining("leads around");
      }
      assertThatIOException()
          .isThrownBy(
              sh(":").alsoReading(PathBoundary.of(Path.of("/usr/bin")).restrict(NO_ENV))::start)
          .withMessageContaining("the system's files");

      output(sh(guarded, ":").alsoReading(guarded.join("sub")));
      output(sh(draft.boundary(), ":").alsoReading(boundary));
    }
  }

  @Test
  void aStartThatFailsLeavesNoMount() throws IOException {
    assertThatIOException()
        .isThrownBy(ConfinedCommand.in(boundary.restrict(NO_ENV), "./none")::start)
        .withMessageContaining("no executable file");
  }
}
