package dev.strictpath.testing;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fixture of the contract suite: every test runs on every {@link Host}, in both views, through
 * the typed API and through the file system, and again in the draft of an overlay.
 */
@ParameterizedClass(name = "{0}, virtual: {1}, nio: {2}, in a draft: {3}")
@MethodSource("dev.strictpath.testing.Contract#variants")
public abstract class Contract {
  @Parameter(0)
  public Host host;

  @Parameter(1)
  public boolean virtual;

  @Parameter(2)
  public boolean nio;

  @Parameter(3)
  public boolean drafted;

  @TempDir public Path temp;
  public Overlay<Object> draft;
  public Path root;
  public Path outside;
  public Area area;

  public static List<Arguments> variants() {
    List<Arguments> variants = new ArrayList<>();
    for (Host host : Stream.of(Host.values()).filter(Host::isWanted).toList()) {
      boolean usual = host == (Checks.WINDOWS ? Host.RECHECK : Host.KERNEL);
      for (boolean virtual : List.of(false, true)) {
        for (boolean nio : List.of(false, true)) {
          // A database for each test is slow to make.
          boolean sample = virtual == nio && (host != Host.SQLITE || !nio);
          if (Checks.THOROUGH || usual || host.isRemote() || sample) {
            variants.add(arguments(host, virtual, nio, false));
          }
          if (Checks.THOROUGH
              || (usual && virtual == nio)
              || (host.isRemote() && !virtual && !nio)) {
            variants.add(arguments(host, virtual, nio, true));
          }
        }
      }
    }
    return variants;
  }

  @BeforeEach
  void open() throws IOException {
    Path base = host.base(temp);
    root = base.resolve("host-root");
    outside = base.resolve("outside");
    put(outside.resolve("secret.txt"), "secret");
    PathBoundary<Object> boundary = host.boundary(root);
    draft = drafted ? Overlay.over(boundary) : null;
    area = new Area(drafted ? draft.boundary() : boundary, virtual, nio);
  }

  @AfterEach
  void outsideIsUntouched() throws IOException {
    if (draft != null) {
      try (Overlay<Object> closing = draft) {
        closing.commit();
      }
    }
    assertThat(Checks.snapshot(outside)).isEqualTo(Map.of("secret.txt", "secret"));
    host.close(root);
  }

  /** Returns a host path under the root, once all that a draft holds has arrived there. */
  public Path onDisk(String name) throws IOException {
    if (drafted) {
      draft.commit();
    }
    return root.resolve(name);
  }

  public Map<String, String> snapshot(Path top) throws IOException {
    try {
      onDisk("");
    } catch (FileSystemException e) {
      assertThat(e).hasMessageEndingWith("it is still open for writing");
      return Checks.snapshot(draft.boundary().root().toPath());
    }
    return Checks.snapshot(top);
  }

  public Spot join(String text) throws IOException {
    return area.join(text);
  }

  public Spot file(String name, String content) throws IOException {
    put(onDisk(name), content);
    return join(name);
  }

  public void symlink(String name, String target) throws IOException {
    needLinks();
    link(onDisk(name), target);
  }

  public void needTypedApi(String why) {
    assumeFalse(nio, why);
  }

  public void needLinks() {
    assumeFalse(host == Host.ZIP || host.isStore(), "it has no links");
    if (host.isReal()) {
      Checks.assumeLinks();
    }
  }

  public void needHardLinks() {
    assumeFalse(host == Host.ZIP || host.isRemote(), "it has no hard links");
  }

  public boolean isPosixHost() {
    return host.isReal() && !Checks.WINDOWS;
  }

  public boolean hasWindowsNames() {
    return host == Host.JIMFS_WINDOWS || (host.isReal() && Checks.WINDOWS);
  }

  public void needWritesInPlace() {
    assumeFalse(host == Host.GCS, "an object can only be replaced whole");
  }

  public void needPermissions() {
    assumeTrue(
        isPosixHost() || host == Host.JIMFS_UNIX || host == Host.SQLITE || host == Host.SFTP,
        "no POSIX permissions");
  }

  public void assertTree(String... namesAndContents) throws IOException {
    Map<String, String> expected = new TreeMap<>();
    for (int i = 0; i < namesAndContents.length; i += 2) {
      expected.put(namesAndContents[i], namesAndContents[i + 1]);
    }
    assertThat(snapshot(root)).isEqualTo(expected);
  }

  /** Also checks that the failure does not show where the root is. */
  public Throwable assertFails(Class<? extends IOException> type, ThrowingCallable call) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown)
        .isInstanceOf(type)
        .hasNoCause()
        .hasNoSuppressedExceptions()
        .hasMessageNotContainingAny("host-root", "/proc");
    return thrown;
  }

  public void restrict(Policy.Builder policy) throws IOException {
    area = area.with(area.boundary().restrict(policy.build()));
  }

  public void assertAllRefused(Kind kind, ThrowingCallable... calls) throws IOException {
    Map<String, String> before = snapshot(root);
    for (ThrowingCallable call : calls) {
      assertThat(assertRefused(kind, call)).hasMessageNotContaining("host-root");
    }
    assertThat(snapshot(root)).isEqualTo(before);
  }
}
