package dev.strictpath.mount;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class RuleCases extends Mounted {
  @Test
  void readOnlyIsEROFS() throws IOException {
    put(root.resolve("d/f"), "a");
    Map<String, String> before = snapshot(root);
    mount(Policy.builder().readOnly());

    assertFail(
        "Read-only file system",
        "echo b > d/f",
        "echo b >> d/f",
        "touch new",
        "touch -c d/f",
        "mkdir new",
        "rm -f d/f",
        "mv d e",
        "ln d/f new",
        "ln -s d new",
        "chmod 600 d/f",
        "chown 0 d/f");
    assertThat(sh("cat d/f; test -w d/f || echo no")).isEqualTo("ano\n");
    assertThat(snapshot(root)).isEqualTo(before);
  }

  @Test
  void aDeniedNameIsEACCESWhetherItExistsOrNot() throws IOException {
    put(root.resolve("d/.env"), "key");
    put(root.resolve("d/f"), "a");
    link(root.resolve("way"), "d/.env");
    Map<String, String> before = snapshot(root);
    mount(Policy.builder().deny("**/.env"));

    assertFail(
        "Permission denied",
        "cat d/.env",
        "stat d/.env",
        "stat .env",
        "cat way",
        "echo b > .env",
        "mv d/f d/.env",
        "mv d e",
        "ln d/.env new",
        "ln -s d/.env new",
        "rm d/.env");
    assertThat(sh("ls -A d")).isEqualTo("f\n");
    assertThat(snapshot(root)).isEqualTo(before);
  }

  @Test
  void fullIsEDQUOTAndDeletingMakesRoom() throws IOException {
    PathBoundary<Object> small =
        boundary.restrict(Policy.builder().maxTotalSize(1 << 20).maxEntries(3).build());
    mount(small);

    assertFail(
        "Disk quota exceeded",
        "head -c 2000000 /dev/zero > f",
        "truncate -s 2M f",
        "dd if=/dev/zero of=f bs=1 count=1 seek=2000000",
        "exec 3> f; head -c 900000 /dev/zero >&3; rm f; head -c 900000 /dev/zero > f",
        "touch a b c");
    assertThat(sh("rm a b f; head -c 1048576 /dev/zero > f; stat -fc '%b %a %S' ."))
        .isEqualTo("256 0 4096\n");
    assertThat(small.usage().orElseThrow().bytes()).isEqualTo(1 << 20);
    assertFail("Operation not permitted", "ln f g");
  }

  @Test
  void eachRequestIsAuditedAndCounted() throws IOException {
    List<String> events = new CopyOnWriteArrayList<>();
    mount(
        Policy.builder()
            .audit(event -> events.add(event.operation() + " " + event.path()))
            .maxOperations(60, Duration.ofDays(1)));

    sh("mkdir d; echo a > d/f; cat d/f; ls d; mv d/f g; rm g");

    assertThat(events)
        .containsSubsequence(
            "CREATE_DIRECTORY d", "WRITE d/f", "READ d/f", "LIST d", "MOVE d/f", "DELETE g");
    assertFail("temporarily unavailable", "for i in $(seq 60); do : > $i; done");
  }

  @Test
  void theRulesOnLinksAndPermissionsHold() throws IOException {
    put(root.resolve("f"), "a");
    link(root.resolve("l"), "f");
    mount(Policy.builder().denyLinks().denyPermissionChanges());

    assertFail("Permission denied", "cat l", "ln -s f m", "ln f m", "chmod 777 f");
    assertThat(sh("cp /bin/sh tool; test -x tool || echo plain; chmod --reference=f f"))
        .isEqualTo("plain\n");
  }

  @Test
  void theNameRulesHoldForNewNamesOnly() throws IOException {
    put(root.resolve("aux"), "a");
    mount(PathBoundary.of(root, BoundaryOptions.defaults().withNameRules(NameRules.PORTABLE)));

    assertFail("Invalid argument", "touch nul", "mkdir 'a?'", "touch '..\\x'");
    assertThat(sh("cat aux")).isEqualTo("a");
  }

  @Test
  void whatCannotBeKeptIsRefused() throws IOException {
    run(root, "mkfifo old; touch f");
    mount(boundary);

    assertFail("Operation not permitted", "mkfifo new", "chmod u+s f");
    assertFail("No such device", "cat old");
    assertFail("File name too long", "touch " + "n".repeat(256));
  }
}
