package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The SFTP service on loopback, and OpenSSH's clients set up for it. */
abstract class SftpFixture {
  int quota = 100_000;
  int operationsPerMinute = 100_000;

  record Result(int status, String output) {}

  @TempDir Path temp;
  final List<String> console = new ArrayList<>();
  Path local;
  Path home;
  SftpService service;
  String port;
  String password;

  @BeforeEach
  void start() throws IOException {
    boolean installed = isOnPath("sftp") && isOnPath("ssh");
    assertThat(installed || !Boolean.getBoolean("requireTools"))
        .as("OpenSSH is installed")
        .isTrue();
    assumeTrue(installed, "OpenSSH's client is not installed");
    local = Files.createDirectories(temp.resolve("local"));
    home = temp.resolve("data/uploads/user1");
    service =
        SftpService.start(
            new FileService.Settings(
                "127.0.0.1", 0, temp.resolve("data"), quota, operationsPerMinute),
            console::add);
    port = console.get(console.size() - 1).replaceFirst(".*:", "");
    password = console.toString().replaceFirst(".*user1, password (\\w+).*", "$1");
  }

  @AfterEach
  void stop() throws IOException {
    if (service != null) {
      service.close();
    }
  }

  String sftp(String... commands) throws Exception {
    Result result = attempt(commands);
    assertThat(result.status()).as(result.output()).isZero();
    return result.output();
  }

  Result attempt(String... commands) throws Exception {
    return openSsh(
        "sftp",
        "-b",
        Files.write(temp.resolve("batch"), List.of(commands)).toString(),
        "user1@127.0.0.1");
  }

  /** Runs a client that reads none of the machine's settings or keys. */
  Result openSsh(String program, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(program, "-F", temp.resolve("settings").toString(), "-oBatchMode=no"));
    command.addAll(List.of(arguments));
    return run(command);
  }

  /**
   * Runs a command in the local folder, with the file {@code settings} and the password ready for
   * it.
   */
  Result run(List<String> command) throws Exception {
    Path askPass = Files.writeString(temp.resolve("ask"), "#!/bin/sh\necho " + password + "\n");
    Files.setPosixFilePermissions(askPass, PosixFilePermissions.fromString("rwx------"));
    Files.write(
        temp.resolve("settings"),
        List.of(
            "Port " + port,
            "PubkeyAuthentication no",
            "IdentityAgent none",
            "NumberOfPasswordPrompts 1",
            "HostKeyAlias service",
            "StrictHostKeyChecking accept-new",
            "GlobalKnownHostsFile none",
            "UserKnownHostsFile " + temp.resolve("known")));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(local.toFile())
            .redirectErrorStream(true)
            .redirectOutput(temp.resolve("output").toFile());
    builder
        .environment()
        .putAll(Map.of("SSH_ASKPASS", askPass.toString(), "SSH_ASKPASS_REQUIRE", "force"));
    Process process = builder.start();
    process.getOutputStream().close();
    try {
      return new Result(
          process.waitFor(), new String(Files.readAllBytes(temp.resolve("output")), UTF_8));
    } finally { // after a timeout
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  static boolean isOnPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(":", -1))
        .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
  }
}
