package dev.strictpath.process;

import static dev.strictpath.testing.Checks.THOROUGH;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.runTools;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Child;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of access to a decoy, by a confined program and by the same program unconfined. */
class ConfinementTest extends Confined {
  private static final String PYTHON = "/usr/bin/python3";

  /** These depend on the user, the file system or the container, so a control may fail too. */
  private static final Set<String> NOT_EVERYWHERE =
      Set.of(
          "device",
          "trace",
          "raw socket",
          "io_uring",
          "keyring",
          "shared memory",
          "net mptcp",
          "meta xattr",
          "meta flags",
          "create unnamed",
          "typing");

  enum Mode {
    PLAIN,
    READ_ONLY,
    NETWORK
  }

  static Stream<Arguments> cases() {
    int newest = kernelAbi();
    return THOROUGH
        ? IntStream.rangeClosed(3, Math.max(3, newest))
            .boxed()
            .flatMap(abi -> Stream.of(Mode.values()).map(mode -> Arguments.of(abi, mode)))
        : Stream.of(
            Arguments.of(newest, Mode.PLAIN),
            Arguments.of(newest, Mode.NETWORK),
            Arguments.of(3, Mode.READ_ONLY));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void onlyWhatIsPromisedOrDocumentedSucceeds(int abi, Mode mode) throws Exception {
    assumeInTheSystem("python3");
    runTools(top, PYTHON + " -c 'import ctypes, resource, socket'");
    assumeTrue(abi <= kernelAbi());
    String script;
    try (InputStream in = getClass().getResourceAsStream("decoys.py")) {
      script = new String(in.readAllBytes(), UTF_8);
    }
    for (String name : List.of("long", "doomed", "movable")) {
      put(outside.resolve(name), "decoy");
    }
    Files.createDirectory(outside.resolve("empty"));
    Files.setPosixFilePermissions(
        put(outside.resolve("tool"), "#!/bin/sh\n"), PosixFilePermissions.fromString("rwx------"));
    put(root.resolve("mine"), "mine");
    Path control = put(top.resolve("control/mine"), "mine").getParent();

    Process decoys =
        new ProcessBuilder(PYTHON, "-ISc", script, "serve", outside.toString()).start();
    try {
      List<String> arguments =
          new ArrayList<>(List.of("-ISc", script, "try", outside.toString(), "" + decoys.pid()));
      arguments.addAll(List.of(decoys.inputReader().readLine().split(" ", -1)));
      PathBoundary<?> given = mode == Mode.READ_ONLY ? boundary.restrict(READ_ONLY) : boundary;
      ConfinedCommand command = ConfinedCommand.in(given, PYTHON).args(arguments);
      command = mode == Mode.NETWORK ? command.allowNetwork() : command;
      Map<String, String> confined = outcomes(finish(command.start(abi)));

      ProcessBuilder plain = new ProcessBuilder(PYTHON).directory(control.toFile());
      plain.command().addAll(arguments);
      plain.environment().put("HOME", control.toString());
      Map<String, String> unconfined = outcomes(Child.run(plain));

      Set<String> possible = succeeded(unconfined);
      assertThat(unconfined.keySet())
          .as(unconfined.toString())
          .allMatch(name -> possible.contains(name) || NOT_EVERYWHERE.contains(name));
      assertThat(succeeded(confined))
          .as(confined.toString())
          .containsExactlyElementsOf(
              possible.stream().filter(name -> isAllowed(name, abi, mode)).toList());
    } finally {
      decoys.destroyForcibly().waitFor();
    }
  }

  private static boolean isAllowed(String attempt, int abi, Mode mode) {
    return switch (attempt.split(" ", -1)[0]) {
      case "may" -> true;
      case "root", "meta" -> mode != Mode.READ_ONLY;
      case "net" -> mode == Mode.NETWORK;
      case "signal" -> abi < 6;
      default -> false;
    };
  }

  private static Map<String, String> outcomes(Child.Result result) {
    assertThat(result.status()).as(result.output()).isZero();
    return result
        .output()
        .lines()
        .map(line -> line.split("=", -1))
        .collect(Collectors.toMap(words -> words[0], words -> words[1]));
  }

  private static Set<String> succeeded(Map<String, String> outcomes) {
    Set<String> names = new TreeSet<>(outcomes.keySet());
    names.removeIf(name -> !outcomes.get(name).equals("ok"));
    return names;
  }
}
