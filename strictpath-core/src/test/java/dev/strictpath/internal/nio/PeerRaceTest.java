package dev.strictpath.internal.nio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Swapper;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.sshd.common.file.root.RootedFileSystemProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The race of {@link RaceTest} on the nearest peer, Apache MINA SSHD's rooted file system, and on
 * the view.
 */
@EnabledOnOs(OS.LINUX)
class PeerRaceTest {
  private static final int ATTEMPTS = Integer.getInteger("soak", 2000);

  private interface Opener {
    FileSystem open(Path root) throws IOException;
  }

  @TempDir Path temp;

  @Test
  @Timeout(600)
  void onlyThePeerReadsTheSecret() throws Exception {
    int ours = secretsRead(root -> Host.KERNEL.boundary(root).asFileSystem());
    int theirs = 0;
    while (theirs == 0) { // on one core, a run can end before the link is ever in place
      theirs = secretsRead(root -> new RootedFileSystemProvider().newFileSystem(root, Map.of()));
    }
    System.out.printf("of %d reads, the view let %d outside and SSHD %d%n", ATTEMPTS, ours, theirs);
    assertThat(ours).isZero();
  }

  @Test
  void thePeerFollowsALinkThatIsSimplyThere() throws IOException {
    Arena arena = new Arena(temp, Arena.Position.MIDDLE, Attempt.Need.FILE);
    arena.swap();
    try (FileSystem peer = new RootedFileSystemProvider().newFileSystem(arena.root, Map.of())) {
      assertThat(Files.readString(peer.getPath("/nest/mid/x"))).isEqualTo(Arena.SECRET);
    }
  }

  @SuppressWarnings("try")
  private int secretsRead(Opener opener) throws Exception {
    Arena arena = new Arena(temp, Arena.Position.MIDDLE, Attempt.Need.FILE);
    int secrets = 0;
    try (FileSystem fileSystem = opener.open(arena.root);
        Swapper unused = new Swapper(arena)) {
      for (int i = 0; i < ATTEMPTS; i++) {
        try {
          secrets +=
              Files.readString(fileSystem.getPath("/nest/mid/x")).equals(Arena.SECRET) ? 1 : 0;
        } catch (FileSystemException refused) {
          // That is the right answer while the link is in place.
        }
      }
    }
    return secrets;
  }
}
