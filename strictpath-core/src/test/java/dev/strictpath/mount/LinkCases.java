package dev.strictpath.mount;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.strictpath.testing.Checks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkCases extends Mounted {
  @Test
  void noLinkThatIsThereLeadsOut() throws IOException {
    link(root.resolve("self"), ".");
    link(root.resolve("d/up"), "..");
    List<String> targets =
        List.of(
            secret.toString(), "../secret", "d/../../secret", "self/../secret", "d/up/../secret");
    for (int i = 0; i < targets.size(); i++) {
      assertThat(link(root.resolve("l" + i), targets.get(i))).hasContent("decoy");
    }
    Mount strict = mount(boundary);

    for (int i = 0; i < targets.size(); i++) {
      assertFail("Permission denied", "cat l" + i, "echo changed > l" + i, "readlink -v l" + i);
    }

    strict.close();
    put(root.resolve("secret"), "own");
    closing(Mount.of(boundary.toVirtual(), mnt));
    assertThat(sh("cat l*")).doesNotContain("decoy").contains("ownownownown");
  }

  @Test
  void aLinkInsideLeadsToTheMountsFileAndHasItsTextsSize() throws IOException {
    put(root.resolve("d/e/f"), "base");
    link(root.resolve("d/absolute"), root + "/d/e/f");
    link(root.resolve("d/bent"), "e/../e/f");
    link(root.resolve("d/plain"), "../d/e/f");
    mount(draft(boundary).boundary());

    assertThat(sh("printf new > d/absolute; cat d/bent d/plain d/e/f")).isEqualTo("newnewnew");
    assertThat(sh("readlink d/absolute d/plain; stat -c %s d/absolute"))
        .isEqualTo("e/f\n../d/e/f\n3\n");
    assertThat(root.resolve("d/e/f")).hasContent("base");
  }

  @Test
  void aLinkThatWouldLeadOutIsNotMadeInEitherView() throws IOException {
    put(root.resolve("d/f"), "a");
    link(root.resolve("d/up"), "..");
    for (boolean virtual : List.of(false, true)) {
      try (Mount mount = virtual ? Mount.of(boundary.toVirtual(), mnt) : Mount.of(boundary, mnt)) {
        assertThat(mount.mountPoint()).isEqualTo(mnt);
        assertFail(
            "Operation not permitted",
            "ln -s " + secret + " new",
            "ln -s /d/f new",
            "ln -s ../secret new",
            "ln -s ../root/d/f new",
            "ln -s d/up/../secret new",
            "ln -s \"$PWD/../secret\" new",
            "ln -P d/up new");
        assertThat(run(mnt, "mv d/up new").status()).isNotZero();
      }
      assertThat(Files.exists(root.resolve("new"), NOFOLLOW_LINKS)).isFalse();
    }
  }

  @Test
  void aLinkInsideIsStoredAsItWasGiven() throws IOException {
    put(root.resolve("d/f"), "a");
    mount(boundary);

    sh("ln -s d/ 1; ln -s ./d/f 2; ln -s ../d/none d/3; ln -s \"$PWD/d/f\" 4; mv 2 d/2");

    assertThat(run(root, "readlink 1 d/2 d/3 4").output()).isEqualTo("d/\n./d/f\n../d/none\nd/f\n");
    assertThat(sh("readlink 1 d/2; cat 1/f 4")).isEqualTo("d/\n./d/f\naa");
  }

  @Test
  void verbatimLinksAreStoredAndShownAsTheyAre() throws IOException {
    closing(Mount.of(boundary, mnt, Mount.Links.VERBATIM));

    assertThat(sh("mkdir d; ln -s " + secret + " d/l; mv d/l l; readlink l; cat l"))
        .isEqualTo(secret + "\ndecoy");
    assertThat(Files.readSymbolicLink(root.resolve("l"))).isEqualTo(secret);
  }

  /** The kernel may still be following it, even though it has been deleted. */
  @Test
  void aDirectoryIsNotLiftedAboveWhatALinkReadInItNeeds() throws IOException {
    link(root.resolve("a/b/l"), "../../secret");
    Files.createDirectories(root.resolve("c/d"));
    mount(boundary);
    assertThat(sh("readlink a/b/l; rm a/b/l")).isEqualTo("../../secret\n");
    Files.move(mnt.resolve("a/b"), mnt.resolve("c/b"), ATOMIC_MOVE);

    assertThatIOException()
        .isThrownBy(() -> Files.move(mnt.resolve("c/b"), mnt.resolve("b"), ATOMIC_MOVE))
        .withMessageContaining("cross-device");
    assertThat(sh("mv c/b c/d .; ls")).isEqualTo("a\nb\nc\nd\n");
  }

  /** The link leads out from the top, where it is put behind the mount, and not from below. */
  @ParameterizedTest
  @CsvSource({"d, ../../secret, d/l", "l, ../secret, l"})
  void aLinkIsNotFollowedFromWhereItWasBeforeAMove(String moved, String text, String followed)
      throws Exception {
    Files.createDirectory(root.resolve("deep"));
    mount(boundary);
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Boolean> escaped =
        CompletableFuture.supplyAsync(
            () -> {
              while (!done.get()) {
                if (mnt.resolve(followed).toFile().exists()) {
                  return true; // the root has no file of that name
                }
              }
              return false;
            },
            work -> new Thread(work).start());

    try {
      for (int i = 0; i < (Checks.THOROUGH ? 5000 : 400) && !escaped.isDone(); i++) {
        link(root.resolve(followed), text);
        Files.move(mnt.resolve(moved), mnt.resolve("deep").resolve(moved), ATOMIC_MOVE);
        for (Path left = Path.of(followed); left != null; left = left.getParent()) {
          Files.delete(mnt.resolve("deep").resolve(left));
        }
      }
    } finally {
      done.set(true);
    }

    assertThat(escaped.get()).isFalse();
  }
}
