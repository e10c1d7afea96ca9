package dev.strictpath.internal.nio;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.openFiles;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.TwinCall;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The view's paths as text and as URIs. */
class ViewPathTest {
  @TempDir Path temp;

  @Test
  void theAlgebraIsThatOfTheDefaultFileSystem() throws IOException {
    Checks.assumePosix();
    FileSystem view = PathBoundary.of(temp).asFileSystem();
    List<BiFunction<Path, Path, Object>> operations =
        List.of(
            (p, q) -> p,
            (p, q) -> p.getRoot(),
            (p, q) -> p.getParent(),
            (p, q) -> p.getFileName(),
            (p, q) -> p.getNameCount(),
            (p, q) -> p.normalize(),
            (p, q) -> p.subpath(1, 3),
            (p, q) -> p.getName(0),
            Path::resolve,
            Path::resolveSibling,
            Path::relativize,
            Path::startsWith,
            Path::endsWith,
            Path::equals,
            (p, q) -> Integer.signum(p.compareTo(q)),
            (p, q) -> p.getFileSystem().getPath(p.toString(), "", q.toString()),
            (p, q) -> p.getFileSystem().getPathMatcher("glob:**/{a,b}").matches(p));
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      String first = text(random);
      String second = text(random);
      for (var operation : operations) {
        assertThat(outcome(operation, view, first, second))
            .as("%d on '%s' and '%s'", operations.indexOf(operation), first, second)
            .isEqualTo(outcome(operation, FileSystems.getDefault(), first, second));
      }
    }
  }

  @Test
  void everyListedNameCanBeReadAndSurvivesAUri() throws IOException {
    Checks.assumeRawNames(temp);
    shell(
        temp,
        "for n in 'a b' '%41+?#' 'é' 'x\\y' 'C:' \"$(printf 'n\\377')\" \"$(printf 'n\\376')\"; do echo hi > \"$n\"; done");
    try (Stream<Path> list = Files.list(PathBoundary.of(temp).root().toPath())) {
      List<Path> entries = list.toList();
      assertThat(new TreeSet<>(entries)).hasSize(7);
      for (Path entry : entries) {
        assertThat((Object) Path.of(entry.toUri())).isEqualTo(entry);
        assertThat(Files.readString(Path.of(entry.toUri()))).isEqualTo("hi\n");
        assertThat(Files.readString(entry.toRealPath())).isEqualTo("hi\n");
      }
    }
  }

  @Test
  void nameRulesHold() throws IOException {
    Checks.assumePosix();
    FileSystem view =
        PathBoundary.of(temp, BoundaryOptions.defaults().withNameRules(NameRules.PORTABLE))
            .asFileSystem();
    for (String name : List.of("CON", "a:b", "a.", "a\\b")) {
      assertRefused(Kind.INVALID_NAME, () -> Files.createFile(view.getPath(name)));
      assertRefused(Kind.INVALID_NAME, () -> Files.createFile(Path.of(view.getPath(name).toUri())));
    }
    URI undecodable = URI.create(view.getPath("/").toUri() + "a:%FF");
    assertRefused(Kind.INVALID_NAME, () -> Files.createFile(Path.of(undecodable)));
    FileSystem lenient = PathBoundary.of(temp).asFileSystem();
    Path foreign = Path.of(URI.create(lenient.getPath("/").toUri() + "a:%FF"));
    assertRefused(
        Kind.INVALID_NAME,
        () -> Files.createFile(view.getPath("/").resolve(foreign.getFileName())));
    lenient.close();
    assertThatThrownBy(() -> view.getPath("a\0")).isInstanceOf(InvalidPathException.class);
  }

  @Test
  void noUriOpensARootOrLeavesOne() throws IOException {
    put(temp.resolve("secret"), "");
    FileSystem view = PathBoundary.create(temp.resolve("root")).asFileSystem();
    URI top = view.getPath("/").toUri();
    assertThat(top.toString()).matches("strictpath://[0-9a-f]{32}/");
    assertThat(FileSystems.getFileSystem(top)).isSameAs(view);
    assertRefused(Kind.ESCAPE, () -> Files.size(Path.of(URI.create(top + "%2e%2e/secret"))));
    for (String text :
        List.of(
            top + "..%2fsecret",
            top + "a%00",
            "strictpath:" + temp.toUri().getRawPath(),
            "strictpath:" + temp.toUri())) {
      assertThatThrownBy(() -> Path.of(URI.create(text)))
          .isInstanceOf(IllegalArgumentException.class);
    }
    URI unknown = URI.create("strictpath://other" + temp.toUri().getRawPath());
    assertThatThrownBy(() -> Path.of(unknown)).isInstanceOf(FileSystemNotFoundException.class);
    assertThatThrownBy(() -> FileSystems.newFileSystem(unknown, Map.of("root", temp)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> FileSystems.newFileSystem(top, Map.of()))
        .isInstanceOf(FileSystemAlreadyExistsException.class);
    view.close();
  }

  @Test
  @Timeout(60)
  void whatIsNeverClosedIsCollected() throws Exception {
    assumeTrue(OS.LINUX.isCurrentOs(), "it counts descriptors in /proc");
    Path file = put(temp.resolve("f"), "").toRealPath();
    PathBoundary<Object> boundary =
        PathBoundary.of(temp).restrict(Policy.builder().maxTotalSize(9).build());
    URI uri = abandon(boundary.asFileSystem().getPath("/f"));
    while (catchThrowable(() -> Path.of(uri)) == null
        || openFiles().stream().anyMatch(open -> open.startsWith(file.getParent()))
        || boundary.usage().orElseThrow().bytes() > 0) {
      System.gc();
      Thread.sleep(10);
    }
    assertThatThrownBy(() -> Path.of(uri)).isInstanceOf(FileSystemNotFoundException.class);
    assertThat(boundary.join("f").exists()).isTrue();
  }

  @SuppressWarnings("StreamResourceLeak") // that is the test
  private static URI abandon(Path path) throws IOException {
    assertThat(Files.newByteChannel(path).isOpen()).isTrue();
    assertThat(
            Files.newByteChannel(path.resolveSibling("g"), CREATE, WRITE, DELETE_ON_CLOSE)
                .write(ByteBuffer.allocate(9)))
        .isEqualTo(9);
    assertThat(Files.list(path.getParent()).count()).isOne();
    return path.toUri();
  }

  private static String text(Random random) {
    return (random.nextBoolean() ? "/" : "")
        + Stream.generate(() -> TwinCall.pick(random, List.of("a", "b", "a", "ab", ".", "..", "")))
            .limit(random.nextInt(5))
            .collect(Collectors.joining("/"));
  }

  private static String outcome(
      BiFunction<Path, Path, Object> operation, FileSystem on, String first, String second) {
    try {
      return String.valueOf(operation.apply(on.getPath(first), on.getPath(second)));
    } catch (IllegalArgumentException e) {
      return "illegal";
    }
  }

  @Test
  void noCastLeadsToTheHostLocation(@TempDir Path root) throws IOException {
    Path path = PathBoundary.of(root).join("f").toPath();
    for (Object view : List.of(path, path.getFileSystem(), Files.getFileStore(path.getParent()))) {
      assertThat(view.getClass()).isPackagePrivate();
      assertThat(view.getClass().getInterfaces())
          .filteredOn(type -> Modifier.isPublic(type.getModifiers()))
          .noneMatch(type -> type.getName().startsWith("dev."));
    }
    assertThat(ViewProvider.class.getMethods())
        .noneMatch(method -> method.getReturnType().getName().startsWith("dev."));
  }
}
