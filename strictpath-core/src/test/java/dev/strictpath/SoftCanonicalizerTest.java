package dev.strictpath;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SoftCanonicalizerTest {
  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "JIMFS_UNIX", "JIMFS_WINDOWS"})
  void resolvesWhatExistsAndKeepsTheRest(Host host, @TempDir Path temp) throws IOException {
    Path base = host.base(temp);
    put(base.resolve("a/b/file"), "");
    link(base.resolve("deep"), base.resolve("a/b").toString());
    link(base.resolve("dangling"), "a/later");
    link(base.resolve("loop"), "loop");
    assertThat((Object) SoftCanonicalizer.canonicalize(base.resolve("no/../deep/../new/x")))
        .isEqualTo(base.resolve("a/new/x"));
    assertThat((Object) SoftCanonicalizer.canonicalize(base.resolve("dangling")))
        .isEqualTo(base.resolve("a/later"));
    assertThat((Object) SoftCanonicalizer.canonicalize(base.resolve("../".repeat(30))))
        .isEqualTo(base.getRoot());
    assertThatThrownBy(() -> SoftCanonicalizer.canonicalize(base.resolve("deep/file/x")))
        .isInstanceOf(NotDirectoryException.class);
    assertRefused(Kind.LINK_LOOP, () -> SoftCanonicalizer.canonicalize(base.resolve("loop")));
  }

  @Test
  void relativePathsStartAtTheWorkingDirectory() throws IOException {
    assertThat(SoftCanonicalizer.canonicalize(Path.of(""))).isEqualTo(Path.of("").toRealPath());
  }
}
