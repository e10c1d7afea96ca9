package dev.strictpath.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.testing.app.Suites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs the tests that mount, in a JVM whose mounts nobody else sees. */
public final class Namespaces {
  private Namespaces() {}

  /** Returns a command prefix under which FUSE works, or skips. */
  public static List<String> withFuse(Path temp) throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/fuse")), "this system has no FUSE");
    Checks.assumeInstalled("fusermount3", "timeout");
    List<String> prefix = new ArrayList<>(List.of("timeout", "-s", "KILL", "900"));
    prefix.addAll(Child.withMounts(temp, "true"));
    // Without the library, so that a fault in it cannot skip its tests.
    List<String> trial = new ArrayList<>(prefix);
    String mount = "mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 trial \"$0\"";
    trial.addAll(List.of("sh", "-c", mount + " 3<>/dev/fuse", temp.toString()));
    assumeTrue(Child.run(new ProcessBuilder(trial)).status() == 0, "tests may not use FUSE here");
    return prefix;
  }

  public static void assertPass(Path temp, Class<?>... suites) throws IOException {
    ProcessBuilder jvm = Child.main(Suites.class, Stream.of(suites).map(Class::getName).toArray());
    for (String name : List.of("thorough", "requireTools", "hosts", "s3proxy", "soak")) {
      if (System.getProperty(name) != null) {
        jvm.command().add(1, "-D" + name + "=" + System.getProperty(name));
      }
    }
    jvm.command().addAll(0, withFuse(temp));
    assertThat(Child.run(jvm).output()).containsPattern("failed: 0, passed: [1-9]");
  }
}
