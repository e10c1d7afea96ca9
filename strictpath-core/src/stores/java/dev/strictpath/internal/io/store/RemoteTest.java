package dev.strictpath.internal.io.store;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.storage.BlobInfo;
import dev.strictpath.BoundaryOptions;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.Usage;
import dev.strictpath.archive.Archives;
import dev.strictpath.archive.ExtractOptions;
import dev.strictpath.internal.door.Door;
import dev.strictpath.overlay.Change;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Packer;
import dev.strictpath.testing.Servers;
import dev.strictpath.testing.Spot;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What stores and servers do that no local file system does. The contract suites have the rest. */
class RemoteTest {
  @TempDir Path temp;
  Path root;

  private PathBoundary<Object> open(Host host) throws IOException {
    root = host.base(temp).resolve("root");
    return host.boundary(root);
  }

  /** Writes a key as other tools do, with no markers for its directories. */
  private void key(String name, String content) throws IOException {
    Files.writeString(root.resolve(name), content);
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void prefixesAreDirectoriesToEveryRule(Host host) throws IOException {
    open(host);
    for (String name : List.of("src/.git/config", "src/a/b.txt", "src/c", "srcx")) {
      key(name, "1");
    }
    for (String spelling : List.of(root.toString(), root + "/", root.toString().substring(1))) {
      PathBoundary<Object> whole = PathBoundary.of(root.getFileSystem().getPath(spelling));
      PathBoundary<Object> limited =
          whole.restrict(Policy.builder().deny("src/.git/**").maxTotalSize(9).build());
      assertThat(paths(limited.join("src").walk()))
          .containsExactlyInAnyOrder("src", "src/a", "src/a/b.txt", "src/c");
      assertThat(paths(limited.root().glob("**/config"))).isEmpty();
      assertThat(limited.usage()).contains(new Usage(4, 7));
      assertRefused(Kind.DENIED, () -> limited.join("src").deleteRecursively());
      assertThat(Files.readString(whole.join("src/a/b.txt").interopPath())).isEqualTo("1");
    }
    PathBoundary.of(root).join("src").deleteRecursively();
    assertThat(snapshot(root)).containsOnlyKeys("srcx");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void aWriteMakesItsParentsAndCountsThem(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host).restrict(Policy.builder().maxEntries(3).build());
    boundary.join("a (1/b/f").writeAtomically(new byte[1]);
    assertRefused(Kind.QUOTA, () -> boundary.join("c/f").writeString(""));
    assertThatThrownBy(() -> boundary.join("a (1/b/f/g").writeString(""))
        .isInstanceOf(NotDirectoryException.class);
    assertThat(snapshot(root)).containsOnlyKeys("a (1", "a (1/b", "a (1/b/f");
  }

  /** The claim is taken directly, as another process would, without this one's lock. */
  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  @SuppressWarnings("try")
  void anUploadKeepsOffANameThatAnotherProcessIsTaking(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host);
    Path anchor = Door.scope(boundary).root().anchor();

    try (NameClaim theirs = NameClaim.take(new Bucket(anchor), anchor.resolve("a.txt"))) {
      assertThat(Spot.of(boundary.root()).writeNew("a.txt", "ours").relativePath())
          .isEqualTo("a (2).txt");
    }
    assertThat(snapshot(root)).containsOnlyKeys("a (2).txt");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void equalContentIsNotOneFile(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host);
    key("a", "same");
    key("b", "same");
    boundary.join("a").moveTo(boundary.join("b"), REPLACE_EXISTING);
    assertThat(snapshot(root)).containsOnlyKeys("b");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void aKeyThatIsAlsoAPrefixHidesNothingFromADelete(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host);
    key("d/a", "file");
    key("d/a/secret", "1");
    PathBoundary<Object> limited = boundary.restrict(Policy.builder().deny("**/secret").build());
    assertRefused(Kind.DENIED, () -> limited.join("d").deleteRecursively());
    assertRefused(Kind.DENIED, () -> limited.join("d/a").deleteRecursively());
    key("d/a", "file");
    boundary.join("d/a").deleteRecursively();
    assertThat(snapshot(root)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void aKeyThatIsAlsoAPrefixIsNotSetAside(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host);
    key("d/a", "file");
    key("d/a/hidden", "1");
    try (Overlay<Object> draft = Overlay.over(boundary)) {
      draft.boundary().join("d").deleteRecursively();
      assertThat(draft.changes()).extracting(Change::path).containsExactly("d", "d/a");
      assertThatThrownBy(draft::commit).hasMessageEndingWith("is also the prefix of other keys");
    }
    boundary.join("zip").write(Packer.pack("zip", "a=new"));
    ExtractOptions overwriting = ExtractOptions.defaults().withOverwrite(true);
    assertThatThrownBy(
            () -> Archives.extract(boundary.join("zip"), boundary.join("d"), overwriting))
        .hasMessageContaining("is also the prefix of other keys");
    assertThat(Files.readString(root.resolve("d/a"))).isEqualTo("file");
    assertThat(Files.readString(root.resolve("d/a/hidden"))).isEqualTo("1");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void aKeyThatIsNoPathLeadsNowhere(Host host) throws Exception {
    PathBoundary<Object> boundary = open(host);
    Path outside =
        put(root.getFileSystem().getPath(root.toString().replace("/root", "/x")), "outside");
    key("a/plain", "1");
    for (String odd : List.of("/a/../../x", "/a/./y", "/a//z")) {
      String key = root.toString().substring(1) + odd;
      if (host == Host.S3) {
        Servers.s3().put("bucket/" + key.replace("/", "%2F"), "odd");
      } else {
        Servers.googleOptions()
            .getService()
            .create(BlobInfo.newBuilder("bucket", key).build(), new byte[1]);
      }
    }
    assertThat(paths(boundary.root().walk())).containsExactlyInAnyOrder("", "a", "a/plain");
    assertThatThrownBy(() -> boundary.join("a").deleteRecursively())
        .isInstanceOf(DirectoryNotEmptyException.class);
    assertThat(Files.readString(outside)).isEqualTo("outside");
  }

  @Test
  void aNameThatTheProviderWouldChangeIsRefused() throws Exception {
    PathBoundary<Object> boundary = open(Host.S3);
    key("secret", "1");
    for (String name : List.of("secret ", "secret\t", " /secret", ".. ")) {
      assertRefused(Kind.INVALID_NAME, () -> boundary.join(name).readString());
    }
    boundary.join(" a b/c").writeString("ordinary");
    key("d /f", "ordinary");
    assertThat(paths(boundary.join("d ").walk())).containsExactly("d ", "d /f");

    Servers.s3().put("top", "");
    PathBoundary<Object> top = PathBoundary.of(Servers.s3().bucket("top").getPath("/"));
    top.join("secret").writeAtomically(new byte[1]);
    assertThat(paths(top.root().list())).containsExactly("secret");
    assertRefused(Kind.INVALID_NAME, () -> top.join("topsecret").readString());
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void whatAStoreCannotDoIsAnIoException(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host);
    key("d/f", "old");
    StrictPath<Object> file = boundary.join("d/f");
    StrictPath<Object> free = boundary.join("free");
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rw-------");
    List<ThrowingCallable> calls = new ArrayList<>();
    calls.add(() -> free.createSymbolicLink(file));
    calls.add(() -> free.createHardLink(file));
    calls.add(() -> free.createFile(PosixFilePermissions.asFileAttribute(mode)));
    calls.add(file::getPosixPermissions);
    calls.add(() -> file.setPosixPermissions(mode));
    calls.add(() -> file.setLastModifiedTime(FileTime.fromMillis(0)));
    calls.add(() -> file.moveTo(free, ATOMIC_MOVE));
    calls.add(() -> boundary.join("d").moveTo(free));
    calls.add(() -> boundary.asFileSystem().newWatchService());
    calls.add(() -> Files.getFileStore(file.toPath()).getBlockSize());
    if (host == Host.GCS) {
      calls.add(() -> file.writeString("x", APPEND));
      calls.add(() -> file.writeString("x", WRITE)); // which the provider would take to truncate
    }
    assertThat(calls).allSatisfy(call -> assertThatThrownBy(call).isInstanceOf(IOException.class));
    assertThat(snapshot(root)).isEqualTo(Map.of("d", "dir", "d/f", "old"));
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS", "SFTP"})
  void anArchiveCanBeReadFromItAndExtractedIntoIt(Host host) throws IOException {
    PathBoundary<Object> boundary = open(host);
    for (String format : List.of("zip", "tgz")) {
      boundary
          .join("a")
          .write(
              Packer.pack(
                  format, "d/; 755 d/f=1; empty/" + (format.equals("zip") ? "" : "; h=>d/f")));
      Archives.extract(
          boundary.join("a"), boundary.join("out"), ExtractOptions.defaults().withOverwrite(true));
    }
    assertThat(snapshot(root.resolve("out")))
        .isEqualTo(Map.of("d", "dir", "d/f", "1", "empty", "dir", "h", "1"));
  }

  @Test
  void aJoinNeedsNoRequestAndAReadOneMoreThanFiles() throws Exception {
    PathBoundary<Object> boundary =
        open(Host.S3).restrict(Policy.builder().deny("**/.git/**").build());
    key("a/b/c/f", "content");
    List<String> requests = Servers.s3().requests;
    requests.clear();
    StrictPath<Object> file = boundary.join("a/b/../b/c/f");
    var unused = boundary.toVirtual().join("/../a/b/c/f");
    assertThat(requests).isEmpty();
    Files.readAllBytes(root.resolve("a/b/c/f"));
    int plain = requests.size();
    assertThat(plain).isPositive();
    for (Callable<Object> read :
        List.<Callable<Object>>of(
            () -> boundary.join("a/b/c/f").readAllBytes(),
            () -> Files.readAllBytes(file.toPath()))) {
      requests.clear();
      read.call();
      assertThat(requests).hasSizeLessThanOrEqualTo(plain + 1);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aReadOfAnObjectThatHasShrunkEnds() throws IOException {
    StrictPath<Object> file = open(Host.S3).join("f");
    file.writeString("the long content");
    try (InputStream in = file.newInputStream()) {
      assertThat(in.available()).isPositive(); // the provider now knows the size
      file.writeString("short");
      assertThatThrownBy(in::readAllBytes).hasMessageEndingWith("replaced while it was being read");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS"})
  void anUploadCannotSlipPastAQuota(Host host) throws IOException {
    PathBoundary<Object> limited = open(host).restrict(Policy.builder().maxTotalSize(9).build());
    StrictPath<Object> file = limited.join("f");
    StrictPath<Object> other = limited.join("g");
    file.writeString("1");
    other.writeString("2");
    try (OutputStream out = file.newOutputStream()) {
      out.write(new byte[5]);
      for (ThrowingCallable call :
          List.<ThrowingCallable>of(
              file::delete,
              file::newOutputStream,
              () -> file.moveTo(limited.join("h")),
              () -> other.moveTo(file, REPLACE_EXISTING))) {
        assertThatThrownBy(call).hasMessageEndingWith("it is still being uploaded");
      }
    }
    assertThat(limited.usage()).contains(new Usage(6, 2));
  }

  /**
   * {@code bucket.tsv} has the keys and contents that release {@code 0feab9c} left. Never edit it.
   */
  @Test
  void aReleasedBucketOpensWhole() throws Exception {
    Path base = Host.S3.base(temp);
    for (String row : Files.readAllLines(Path.of("src/test/resources/format-2/bucket.tsv"))) {
      String[] fields = row.split("\t", -1);
      Servers.s3().put("bucket" + base + "/" + fields[0].replace(" ", "%20"), fields[1]);
    }
    PathBoundary<Object> uploads =
        PathBoundary.of(base.resolve("uploads"))
            .restrict(Policy.builder().maxTotalSize(99).build());
    assertThat(snapshot(uploads.root().toPath()))
        .containsOnlyKeys(
            "user1",
            "user1/notes.txt",
            "user1/2026",
            "user1/2026/q 1",
            "user1/2026/q 1/report.csv",
            "user1/empty",
            "user2")
        .containsEntry("user1/notes.txt", "first file")
        .containsEntry("user1/2026/q 1/report.csv", "a,b");
    assertThat(uploads.usage()).contains(new Usage(13, 7));
  }

  @Test
  void aMissingBucketIsAnErrorWhereTheBoundaryIsMade() {
    assertThatThrownBy(() -> PathBoundary.create(Servers.s3().bucket("missing").getPath("/p")))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("bucket does not exist");
  }

  @Test
  void aServerIsNotAskedToChangeALinkItself() throws IOException {
    PathBoundary<Object> boundary = open(Host.SFTP);
    FileTime before = Files.getLastModifiedTime(put(temp.resolve("outside"), ""));
    link(temp.resolve("root/l"), "../outside");
    Path link = boundary.joinNoFollow("l").toPath();
    assertThatThrownBy(
            () ->
                Files.setAttribute(
                    link, "lastModifiedTime", FileTime.fromMillis(5000), NOFOLLOW_LINKS))
        .isInstanceOf(IOException.class);
    assertThat(Files.getLastModifiedTime(temp.resolve("outside"))).isEqualTo(before);
  }

  @Test
  void aRootOnAServerCanBeALink() throws IOException {
    put(temp.resolve("releases/1/f"), "one");
    put(temp.resolve("releases/2/f"), "two");
    put(temp.resolve("releases/outside"), "secret");
    link(temp.resolve("releases/1/up"), "../outside");
    link(temp.resolve("releases/latest"), "1");
    link(temp.resolve("current"), "releases/latest");
    Path current = Host.SFTP.base(temp).resolve("current");
    PathBoundary<Object> fixed = PathBoundary.of(current);
    PathBoundary<Object> moving =
        PathBoundary.of(current, BoundaryOptions.defaults().withRootResolvedPerJoin(true));
    assertThat(moving.join("f").readString()).isEqualTo("one");
    assertThat(fixed.join(current + "/f").readString()).isEqualTo("one");
    assertRefused(Kind.ESCAPE, () -> fixed.join("up"));

    Files.delete(temp.resolve("current"));
    link(temp.resolve("current"), current.resolveSibling("releases/2").toString());
    assertThat(fixed.join("f").readString()).isEqualTo("one");
    assertThat(moving.join("f").readString()).isEqualTo("two");

    link(temp.resolve("dangling"), "releases/3");
    assertThatThrownBy(() -> PathBoundary.of(current.resolveSibling("dangling")))
        .isInstanceOf(NoSuchFileException.class);
    link(temp.resolve("loop"), "loop");
    assertThatThrownBy(() -> PathBoundary.of(current.resolveSibling("loop")))
        .isInstanceOf(FileSystemException.class)
        .hasMessageEndingWith("loop: more than 40 links on the way");
  }
}
