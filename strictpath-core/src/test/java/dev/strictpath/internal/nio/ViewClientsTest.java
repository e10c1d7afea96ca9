package dev.strictpath.internal.nio;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.common.io.MoreFiles;
import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.store.NativeFSLockFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ResourceHandler;
import org.eclipse.jetty.util.resource.PathResourceFactory;
import org.eclipse.jetty.util.resource.ResourceFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Libraries that take a {@code Path}, and know nothing of where it comes from. */
@ParameterizedClass
@MethodSource("dev.strictpath.testing.Host#levels")
class ViewClientsTest {
  @Parameter Host level;
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void luceneBuildsCommitsAndSearchesUnderAQuota(boolean mapped) throws IOException {
    assumeFalse(mapped && Checks.WINDOWS, "a mapped file could not be deleted");
    PathBoundary<Object> boundary =
        level.boundary(temp).restrict(Policy.builder().maxTotalSize(1 << 24).build());
    Path index = boundary.join("search/index").toPath();
    try (FSDirectory directory =
        mapped
            ? new MMapDirectory(index, NativeFSLockFactory.INSTANCE)
            : new NIOFSDirectory(index, NativeFSLockFactory.INSTANCE)) {
      try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
        assertThatThrownBy(() -> new IndexWriter(directory, new IndexWriterConfig()))
            .isInstanceOf(LockObtainFailedException.class);
        for (int i = 0; i < 300; i++) {
          writer.addDocument(
              List.of(
                  new TextField(
                      "text", "number " + i + (i % 3 == 0 ? " fizz" : ""), Field.Store.YES)));
          if (i % 100 == 0) {
            writer.commit();
          }
        }
        writer.forceMerge(1);
        if (OS.LINUX.isCurrentOs()) {
          String inode =
              ":" + Files.getAttribute(temp.resolve("search/index/write.lock"), "unix:ino") + " ";
          assertThat(Files.readString(Path.of("/proc/locks")))
              .as("the kernel's locks")
              .contains(inode);
        }
      }
      try (DirectoryReader reader = DirectoryReader.open(directory)) {
        assertThat(new IndexSearcher(reader).count(new TermQuery(new Term("text", "fizz"))))
            .isEqualTo(100);
      }
    }
    long onDisk =
        snapshot(temp.resolve("search/index")).values().stream().mapToLong(String::length).sum();
    assertThat(boundary.usage().orElseThrow().bytes()).isEqualTo(onDisk);
  }

  @Test
  void luceneTellsTheLocksOfTwoRootsApart() throws IOException {
    try (FSDirectory first = index("a");
        FSDirectory second = index("b");
        FSDirectory firstAgain = index("a");
        var one = first.obtainLock("write.lock");
        var other = second.obtainLock("write.lock")) {
      assertThatThrownBy(() -> firstAgain.obtainLock("write.lock"))
          .isInstanceOf(LockObtainFailedException.class);
      one.ensureValid();
      other.ensureValid();
    }
  }

  private FSDirectory index(String root) throws IOException {
    return new NIOFSDirectory(level.boundary(temp.resolve(root)).join("index").toPath());
  }

  @Test
  void okioOpensTheTextAndReachesNothing() throws IOException {
    Path decoy = put(temp.toRealPath().resolve("decoy/a.txt"), "outside");
    for (Path path : spellingsOf(decoy)) {
      for (boolean normalize : List.of(false, true)) {
        okio.Path text = okio.Path.get(path, normalize);
        assertThatThrownBy(() -> okio.FileSystem.SYSTEM.source(text).close())
            .hasMessageContaining("strictpath-text-is-not-a-host-path");
        assertThatThrownBy(() -> okio.FileSystem.SYSTEM.delete(text, true))
            .isInstanceOf(IOException.class);
      }
    }
    assertThat(decoy).hasContent("outside");
  }

  @Test
  void commonsExecRunsTheTextAndReachesNothing() throws IOException {
    Checks.assumePosix();
    Path script = put(temp.toRealPath().resolve("decoy/run"), "#!/bin/sh\n: > \"$0.ran\"\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    for (Path path : spellingsOf(script)) {
      assertThatThrownBy(() -> DefaultExecutor.builder().get().execute(new CommandLine(path)))
          .hasMessageContaining("strictpath-text-is-not-a-host-path");
    }
    assertThat(script.resolveSibling("run.ran")).doesNotExist();
  }

  /** Returns paths in an empty boundary, from input that spells a host path. */
  private List<Path> spellingsOf(Path decoy) throws IOException {
    String sent = decoy.getRoot().relativize(decoy).toString().replace('\\', '/');
    PathBoundary<Object> empty = level.boundary(temp.resolve("empty"));
    return List.of(
        empty.join(sent).toPath(),
        empty.root().toPath().resolve("/" + sent),
        empty.root().toPath().resolve("../".repeat(9) + sent),
        empty.root().toPath().getFileSystem().getPath(sent).toAbsolutePath());
  }

  @Test
  void jettyServesAFolderWithRanges() throws Exception {
    put(temp.resolve("root/site/d/a b.txt"), "0123456789");
    put(temp.resolve("root/site/large"), "x".repeat(300_000) + "end");
    put(temp.resolve("root/site/.env"), "secret");
    put(temp.resolve("secret"), "secret");
    link(temp.resolve("root/site/out"), "../../secret");
    PathBoundary<Object> boundary =
        level.boundary(temp.resolve("root")).restrict(Policy.builder().deny("**/.env").build());
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    ResourceHandler handler = new ResourceHandler();
    ResourceFactory.registerResourceFactory("strictpath", new PathResourceFactory());
    handler.setBaseResource(
        ResourceFactory.of(handler).newResource(boundary.join("site").toPath()));
    server.setHandler(handler);
    server.start();
    try {
      assertThat(get(server, "d/a%20b.txt", "")).isEqualTo("200 0123456789");
      assertThat(get(server, "d/a%20b.txt", "bytes=2-4")).isEqualTo("206 234");
      assertThat(get(server, "large", "bytes=-4")).isEqualTo("206 xend");
      assertThat(get(server, "large", "")).hasSize(300_007);
      assertThat(get(server, "", ""))
          .startsWith("200")
          .contains("large")
          .doesNotContain(".env", temp.toString());
      assertThat(get(server, "out", "")).startsWith("404");
      assertThat(get(server, ".env", "")).startsWith("404");
    } finally {
      server.stop();
    }
  }

  @Test
  void guavaDeletesATreeSecurely() throws IOException {
    Checks.assumeSecureStreams();
    put(temp.resolve("root/d/e/f"), "");
    put(temp.resolve("outside/kept"), "");
    link(temp.resolve("root/d/out"), "../../outside");
    MoreFiles.deleteRecursively(level.boundary(temp.resolve("root")).join("d").toPath());
    assertThat(snapshot(temp)).containsOnlyKeys("root", "outside", "outside/kept");
  }

  @Test
  void theJdkOpensAZipInside() throws IOException {
    Path archive = level.boundary(temp).join("a.zip").toPath();
    try (FileSystem zip = FileSystems.newFileSystem(archive, Map.of("create", "true"))) {
      Files.writeString(zip.getPath("f"), "F");
    }
    try (FileSystem zip = FileSystems.newFileSystem(temp.resolve("a.zip"))) {
      assertThat(Files.readString(zip.getPath("f"))).isEqualTo("F");
    }
  }

  private static String get(Server server, String path, String range) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(server.getURI().resolve(path));
    if (!range.isEmpty()) {
      request.header("Range", range);
    }
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }
}
