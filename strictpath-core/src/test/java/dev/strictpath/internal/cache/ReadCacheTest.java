package dev.strictpath.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cache's own rules. {@code CachedRemoteTest}, in the stores profile, has real providers. */
@SuppressWarnings("try")
class ReadCacheTest {
  private static final Path FILE = Path.of("/root/d/f");

  private final ReadCache cache = new ReadCache(new CacheLimits(10_000, Duration.ofDays(1)), false);
  private final AtomicInteger loads = new AtomicInteger();

  /** Returns an answer whose weight tells which load it is from. */
  private Answer next() {
    return new Answer.Joined(null, Path.of("x".repeat(loads.incrementAndGet())));
  }

  private int read(Path location, IoCallable<Answer> load) throws IOException {
    return cache.joined(location, load).weight() / 2;
  }

  private int read(Path location) throws IOException {
    return read(location, this::next);
  }

  @Test
  void aLoadThatAChangeOverlapsIsNotKept() throws IOException {
    int overlapped =
        read(
            FILE,
            () -> {
              Answer old = next();
              cache.change(FILE).close();
              return old;
            });

    assertThat(List.of(overlapped, read(FILE), read(FILE))).containsExactly(1, 2, 2);
  }

  @Test
  void nothingIsServedOrKeptWhileItOrADirectoryAboveItChanges() throws IOException {
    Path neighbour = Path.of("/root/dd");
    assertThat(List.of(read(FILE), read(neighbour))).containsExactly(1, 2);
    try (ReadCache.Change change = cache.change(FILE.getParent())) {
      assertThat(List.of(read(FILE), read(FILE), read(neighbour))).containsExactly(3, 4, 2);
    }
  }

  @Test
  void aChangeUnderAnotherSpellingOrAnEarlierNameCounts() throws IOException {
    assertThat(read(FILE)).isEqualTo(1);
    cache.change(Path.of("/root/D/F")).close();
    assertThat(List.of(read(FILE), read(Path.of("/root/d/F")))).containsExactly(2, 3);

    try (ReadCache.Change writing = cache.writing(Path.of("/root/old/f"))) {
      cache.follow(Path.of("/root/old"), cache, FILE.getParent());
      for (int i = 0; i < 100; i++) { // which must not multiply the names that are followed
        cache.follow(FILE.getParent(), cache, Path.of("/root/old"));
        cache.follow(Path.of("/root/old"), cache, FILE.getParent());
      }
      assertThat(List.of(read(FILE), read(FILE))).containsExactly(4, 5);
    }
    assertThat(List.of(read(FILE), read(FILE))).containsExactly(6, 6);
  }

  @Test
  void aFailureIsNotKept() throws IOException {
    assertThatIOException()
        .isThrownBy(
            () ->
                read(
                    FILE,
                    () -> {
                      throw new IOException();
                    }));
    assertThat(read(FILE)).isEqualTo(1);
  }

  @Test
  void itKeepsNoMoreThanItsBytes() throws IOException {
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 100; i++) {
        read(Path.of("/root/" + i));
      }
    }
    assertThat(loads).hasValueGreaterThan(200 - 10_000 / 600 - 1);
  }

  @Test
  void aDeepPathWeighsWhatItsNamesDo() throws IOException {
    Path deep = Path.of("/a".repeat(150));
    assertThat(List.of(read(deep), read(deep))).containsExactly(1, 2);
  }

  @Test
  void aLocalDiskHasNoCacheAndNeedsNoLibrary(@TempDir Path temp) throws IOException {
    ProcessBuilder child =
        Child.java(
            "-cp",
            Child.classPathWithout("caffeine"),
            getClass().getName() + "$Local",
            temp.toString());
    assertThat(Child.run(child).output()).endsWith("old new");
  }

  static final class Local {
    private Local() {}

    public static void main(String[] arguments) throws IOException {
      Path file = Files.writeString(Path.of(arguments[0], "f"), "old");
      BoundaryOptions options =
          BoundaryOptions.defaults().withReadCache(1 << 20, Duration.ofDays(1));
      StrictPath<Object> path = PathBoundary.of(file.getParent(), options).join("f");
      String before = path.readString();
      Files.writeString(file, "new");
      System.out.print(before + " " + path.readString());
    }
  }

  @Test
  void theLimitsMustBePositive() {
    BoundaryOptions options = BoundaryOptions.defaults();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> options.withReadCache(0, Duration.ofDays(1)));
    assertThatIllegalArgumentException().isThrownBy(() -> options.withReadCache(1, Duration.ZERO));
  }
}
