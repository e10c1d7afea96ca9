package dev.strictpath.internal.engine;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualRoot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A root such as {@code current -> releases/41}, which a deployment re-points. */
class MovingRootTest {
  private static final BoundaryOptions PER_JOIN =
      BoundaryOptions.defaults().withRootResolvedPerJoin(true).withNameRules(NameRules.PORTABLE);

  @TempDir Path temp;
  Path current;
  PathBoundary<Object> site;

  @BeforeEach
  void deployTheFirst() throws IOException {
    current = temp.resolve("current");
    for (String release : List.of("41", "42")) {
      put(temp.resolve("releases/" + release + "/static/index"), release);
      put(temp.resolve("releases/" + release + "/static/.env"), "hidden");
    }
    deploy("41");
    site = PathBoundary.of(current, PER_JOIN);
  }

  @Test
  void everyWayToTheBoundaryFollowsAndValuesKeepTheirPlace() throws IOException {
    StrictPath<Object> index = site.join("static/index");
    StrictPath<Object> top = site.root();
    VirtualRoot<Object> virtual = site.toVirtual();
    PathBoundary<Object> narrowed = site.join("static").asBoundary();
    Path viewed = site.asFileSystem().getPath("/static/index");
    deploy("42");

    assertThat(
            List.of(
                site.join("static/index").readString(),
                site.joinNoFollow("static/index").readString(),
                site.joinName("static").join("index").readString(),
                site.root().join("static/index").readString(),
                site.changeMarker(String.class).join("static/index").readString(),
                site.join(current.resolve("static/index").toString()).readString(),
                virtual.join("../static/index").readString(),
                index.boundary().join("static/index").readString(),
                narrowed.joinBaseName("a/index").readString(),
                Files.readString(viewed)))
        .containsOnly("42");
    assertThat(
            List.of(
                index.readString(),
                index.toVirtual().readString(),
                top.join("static/index").readString(),
                Files.readString(index.toPath())))
        .containsOnly("41");
    assertThat(viewed.toRealPath()).hasToString("/static/index");
    assertThat(Files.isSameFile(viewed, index.toPath())).isFalse();
    assertRefused(Kind.ESCAPE, () -> site.join("../41/static/index"));
    assertRefused(Kind.ESCAPE, () -> narrowed.join(".."));
    assertRefused(Kind.INVALID_NAME, () -> site.join("aux"));
  }

  @Test
  void policiesFollow() throws IOException {
    List<String> events = new ArrayList<>();
    VirtualRoot<Object> served =
        site.restrict(Policy.builder().deny("**/.*").build())
            .join("static")
            .asBoundary()
            .toVirtual()
            .restrict(
                Policy.builder()
                    .maxTotalSize(20)
                    .maxOperations(3, Duration.ofHours(1))
                    .audit(event -> events.add(event.path()))
                    .build());
    PathBoundary<Object> readOnly = site.restrict(Policy.builder().readOnly().build());
    served.join("index").readString();
    put(temp.resolve("releases/42/static/more"), "0123456789");
    deploy("42");

    assertThat(served.usage().orElseThrow().bytes()).isEqualTo(18);
    assertRefused(Kind.DENIED, () -> served.join(".env"));
    assertRefused(Kind.READ_ONLY, () -> readOnly.join("new").createFile());
    assertRefused(Kind.QUOTA, () -> served.join("new").writeString("abc"));
    assertThat(served.join("index").readString()).isEqualTo("42");
    assertRefused(Kind.RATE_LIMIT, () -> served.join("index").readString());
    assertThat(events).containsExactly("index", ".env", "new", "index", "index");
  }

  @Test
  void aNarrowedRootDoesNotFollowALinkInTheNextRelease() throws IOException {
    PathBoundary<Object> narrowed = site.join("static").asBoundary();
    put(temp.resolve("releases/43/private/index"), "secret");
    link(temp.resolve("releases/43/static"), "private");
    deploy("43");
    assertRefused(Kind.CHANGED, () -> narrowed.join("index").readString());
  }

  @Test
  void anOpenDirectoryStaysInItsRelease() throws IOException {
    Path directory = site.asFileSystem().getPath("/static");
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory)) {
      assumeTrue(stream instanceof SecureDirectoryStream);
      deploy("42");
      ((SecureDirectoryStream<Path>) stream).deleteFile(directory.getFileSystem().getPath("index"));
    }
    assertThat(temp.resolve("releases/41/static/index")).doesNotExist();
    assertThat(temp.resolve("releases/42/static/index")).exists();
  }

  @Test
  void aLinkThatLeadsNowhereFailsUntilItIsMended() throws IOException {
    deploy("none");
    assertThatThrownBy(() -> site.join("static/index"))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessage("static/index: join: the root directory no longer exists");
    assertThatThrownBy(site::root).isInstanceOf(UncheckedIOException.class);
    deploy("42");
    assertThat(site.join("static/index").readString()).isEqualTo("42");
  }

  @Test
  void noJoinFailsWhileDeploymentsRun() throws Exception {
    PathBoundary<Object> served = site.restrict(Policy.builder().deny("static/.env").build());
    FutureTask<Void> deployments =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 500; i++) {
                deploy(i % 2 == 0 ? "41" : "42");
              }
              return null;
            });
    new Thread(deployments).start();
    do {
      assertThat(served.join("static/index").readString()).isIn("41", "42");
      assertRefused(Kind.DENIED, () -> served.join("static/.env"));
    } while (!deployments.isDone());
    deployments.get();
    assertThat(served.join("static/index").readString()).isEqualTo("42");
  }

  @Test
  void withoutTheOptionTheErrorNamesIt() throws IOException {
    PathBoundary<Object> fixed = PathBoundary.of(current);
    PathBoundary<Object> plain = PathBoundary.of(current.toRealPath());
    StrictPath<Object> earlier = site.join("static/index");
    deploy("42");
    assertThat(fixed.join("static/index").readString()).isEqualTo("41");
    PathBoundary.of(temp).join("releases/41").deleteRecursively();

    assertThatThrownBy(() -> fixed.join("static/index").readString())
        .hasMessageContainingAll("no longer exists", "was a link", "withRootResolvedPerJoin")
        .hasMessageNotContaining(temp.toString());
    assertThatThrownBy(() -> plain.join("static/index").readString())
        .hasMessageEndingWith("no longer exists");
    assertThatThrownBy(earlier::readString).hasMessageEndingWith("no longer exists");
  }

  private void deploy(String release) throws IOException {
    Files.move(link(temp.resolve("next"), "releases/" + release), current, ATOMIC_MOVE);
  }
}
