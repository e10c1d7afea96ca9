package dev.strictpath.examples.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The SFTP service on loopback, with OpenSSH's own clients. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class SftpServiceTest extends SftpFixture {
  @Test
  void aTreeGoesUpAndComesBack() throws Exception {
    Path script =
        Files.writeString(
            Files.createDirectories(local.resolve("tree/é d")).resolve("run"), "x".repeat(70_000));
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("r-xr-x---"));
    Files.setLastModifiedTime(script, FileTime.fromMillis(1_500_000_000_000L));
    sftp("put -pr tree", "rename tree moved", "get -pr moved back");
    for (Path copy : List.of(home.resolve("moved/é d/run"), local.resolve("back/é d/run"))) {
      assertThat(copy).hasSameBinaryContentAs(script);
      assertThat(Files.getPosixFilePermissions(copy))
          .isEqualTo(Files.getPosixFilePermissions(script));
      assertThat(Files.getLastModifiedTime(copy)).isEqualTo(Files.getLastModifiedTime(script));
    }
    assertThat(sftp("ls -l moved", "pwd", "rm moved/*/run", "rmdir 'moved/é d'", "chmod 0 moved"))
        .contains("drwx", "directory: /")
        .doesNotContain(temp.toString());
    assertThat(home.resolve("moved")).isEmptyDirectory();
    assertThat(Files.getPosixFilePermissions(home.resolve("moved"))).hasSize(3);
  }

  @Test
  void oddNamesAndLateTimesComeBackAsTheyWent() throws Exception {
    String script =
        "mkdir tree; cd tree; for n in 'M\\374ller' 'M\\366ller' 'a\\\\b'; do n=$(printf \"$n\"); printf %s \"$n\" > \"$n\"; done";
    assumeTrue(
        run(List.of("sh", "-ec", script)).status() == 0, "this file system takes only UTF-8 names");
    FileTime late = FileTime.from(Instant.parse("2040-01-01T00:00:00Z"));
    Files.setLastModifiedTime(Files.createFile(local.resolve("tree/late")), late);
    sftp("mkdir notes", "mkdir 'notes '", "cd 'notes '", "put -pr tree", "get -pr tree back");
    for (Path copy : List.of(home.resolve("notes /tree"), local.resolve("back"))) {
      try (Stream<Path> files = Files.list(local.resolve("tree"))) {
        assertThat(files)
            .hasSize(4)
            .allSatisfy(
                file -> assertThat(copy.resolve(file.getFileName())).hasSameBinaryContentAs(file));
      }
      assertThat(Files.getLastModifiedTime(copy.resolve("late"))).isEqualTo(late);
    }
  }

  @Test
  void anUploadResumesAndStopsAtTheQuota() throws Exception {
    byte[] bytes = new byte[60_000];
    new Random(1).nextBytes(bytes);
    Files.write(local.resolve("f"), Arrays.copyOf(bytes, 25_000));
    sftp("put f");
    Files.write(local.resolve("f"), bytes);
    assertThat(sftp("reput f", "df")).containsPattern(" 97 +58 +39 +39 +59%");
    assertThat(home.resolve("f")).hasBinaryContent(bytes);
    assertThat(attempt("put f g").status()).isNotZero();
    assertThat(Files.size(home.resolve("g"))).isLessThanOrEqualTo(quota - bytes.length);
    sftp("rm f", "put f g");
    assertThat(home.resolve("g")).hasBinaryContent(bytes);
  }

  @Test
  void linksWorkAndLeadNowhereElse() throws Exception {
    Files.writeString(
        Files.createDirectories(home.resolveSibling("user2")).resolve("secret"), "secret");
    Files.writeString(local.resolve("f"), "F");
    sftp(
        "mkdir d",
        "put f",
        "ln -s /f d/absolute",
        "ln -s ../../user2/secret d/out",
        "get d/absolute got",
        "ls -l d");
    sftp("ln -s later dangling", "put f dangling");
    assertThat(home.resolve("later")).hasContent("F");
    assertThat(local.resolve("got")).hasContent("F");
    assertThat(Files.readSymbolicLink(home.resolve("d/absolute"))).hasToString("../f");
    assertThat(Files.readSymbolicLink(home.resolve("d/out"))).hasToString("../user2/secret");
    for (String refused :
        List.of("get d/out", "get ../user2/secret", "rename d/out out", "chown 0 f", "ln f hard")) {
      assertThat(attempt(refused).status()).as(refused).isNotZero();
    }

    assertThat(local.toFile().list()).containsExactlyInAnyOrder("f", "got");
  }

  @Test
  void thereIsNoShellNoForwardingAndNoOtherWayIn() throws Exception {
    assertThat(openSsh("ssh", "user1@127.0.0.1", "true").output()).contains("exec request failed");
    assertThat(openSsh("ssh", "-T", "user1@127.0.0.1").output()).contains("shell request failed");
    assertThat(openSsh("ssh", "-W", "127.0.0.1:" + port, "user1@127.0.0.1").output())
        .contains("forwarding failed");
    assertThat(
            openSsh(
                    "ssh",
                    "-N",
                    "-oExitOnForwardFailure=yes",
                    "-R",
                    "0:127.0.0.1:" + port,
                    "user1@127.0.0.1")
                .output())
        .contains("forwarding failed");
    assertThat(openSsh("ssh", "user2@127.0.0.1").output()).contains("Permission denied (password)");
    password = "nobody";
    assertThat(openSsh("ssh", "nobody@127.0.0.1").output())
        .contains("Permission denied (password)");
  }

  @Test
  void theHostKeyIsKeptAndADamagedOneIsNotReplaced() throws Exception {
    sftp("pwd");
    String first = password;
    service.close();
    start();
    password = first;
    sftp("pwd"); // the client refuses a key that has changed
    Path key = temp.resolve("data/config/sftp-host-key");
    assertThat(Files.getPosixFilePermissions(key)).hasSize(2);
    service.close();
    Files.writeString(key, "damaged");
    assertThatThrownBy(this::start).hasMessageContaining("cannot read the host key");
    assertThat(key).hasContent("damaged");
  }

  @Test
  void theWebServiceInTheSameProcessSharesTheCountAndKeepsLinksInside() throws Exception {
    Files.write(local.resolve("f"), new byte[60_000]);
    try (Running web = new Running(temp.resolve("data"), 100_000)) {
      web.passwords.put("user1", password);
      assertThat(web.send("user1", "PUT /api/files/w", "x".repeat(30_000)).statusCode())
          .isEqualTo(204);
      sftp("put f", "mkdir a", "mkdir a/b", "ln -s /w a/b/l");
      assertThat(web.send("user1", "GET /api/files/", "").body()).contains("\"used\":90000");
      assertThat(web.send("user1", "PUT /api/files/more", "x".repeat(30_000)).statusCode())
          .isEqualTo(413);
      assertThat(web.send("user1", "GET /api/files/a/b/l", "").body()).hasSize(30_000);
      assertThat(web.send("user1", "PATCH /api/files/a/b", "{'to': '/b'}").body())
          .contains("outside the root");
    }
  }
}
