package dev.strictpath.internal.policy;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Contract;
import dev.strictpath.testing.Spot;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PolicyContractTest extends Contract {
  @Test
  void readOnlyHoldsOnEveryRouteAndInAllThatIsDerived() throws IOException {
    Spot free = file("free", "free");
    Spot elsewhere = join("elsewhere");
    file("d/f", "kept");
    restrict(Policy.builder().readOnly());
    restrict(Policy.builder()); // a later policy lifts nothing
    Spot file =
        area.with(
                area.boundary()
                    .join("d")
                    .asBoundary()
                    .toVirtual()
                    .changeMarker(Object.class)
                    .toStrict())
            .join("f");
    Spot fresh = join("new");
    assertAllRefused(
        Kind.READ_ONLY,
        () -> file.writeString("x"),
        () -> file.writeAtomically(new byte[1]),
        () -> file.newOutputStream(APPEND),
        () -> file.newByteChannel(READ, DELETE_ON_CLOSE),
        () -> file.newFileChannel(READ, WRITE),
        () -> file.setLastModifiedTime(FileTime.fromMillis(0)),
        () -> file.setPosixPermissions(Set.of()),
        file::delete,
        file::deleteRecursively,
        fresh::createFile,
        fresh::createDirectory,
        fresh::createDirectories,
        () -> join("a/b").createParentDirectories(),
        () -> fresh.createSymbolicLink(free),
        () -> file.moveTo(elsewhere),
        () -> free.moveTo(fresh),
        () -> free.copyTo(fresh),
        () -> elsewhere.createHardLink(file));
    if (host.isReal()) {
      try (FileChannel channel = file.newFileChannel(READ, CREATE, TRUNCATE_EXISTING)) {
        assertThatThrownBy(() -> channel.map(FileChannel.MapMode.READ_WRITE, 0, 1))
            .isInstanceOf(NonWritableChannelException.class);
      }
    }
    file.copyTo(elsewhere);
    assertThat(elsewhere.readString()).isEqualTo("kept");
  }

  @Test
  void linksAndPermissionChangesCanBeDenied() throws IOException {
    symlink("in/link", "../f");
    Spot free = file("f", "");
    Spot freeName = join("second");
    Spot holder = join("in");
    restrict(Policy.builder().denyLinkCreation().denyPermissionChanges());
    assertAllRefused(
        Kind.DENIED,
        () -> join("x").createSymbolicLink(free),
        () -> join("x").createHardLink(free),
        () -> freeName.createHardLink(join("f")),
        () -> join("in/link").copyTo(join("x"), NOFOLLOW_LINKS),
        () -> holder.moveTo(join("x")),
        () -> join("f").setPosixPermissions(Set.of()),
        () -> free.copyTo(join("x"), COPY_ATTRIBUTES));
    join("in/link").copyTo(join("copy"));
    join("in").moveTo(join("renamed"));
    assertTree("copy", "", "f", "", "renamed", "dir", "renamed/link", "-> ../f");
  }

  @Test
  void whatIsDeniedIsHiddenInEverySpelling() throws IOException {
    for (String name :
        List.of(".env", "app/.env", "app/.git/config", "app/main", "caf\u00e9/menu")) {
      file(name, "");
    }
    restrict(Policy.builder().deny("**/.env", "**/.git/**", "Caf\u00e9/", "stra\u00dfe"));
    for (String name :
        List.of(
            ".env",
            ".ENV",
            "app/.Env",
            "new/.env/below",
            ".e\u200dnv",
            "app/.git",
            "app/.git/config",
            "app/.git/../main",
            "cafe\u0301/menu",
            "CAF\u00c9",
            "STRASSE")) {
      assertRefused(Kind.DENIED, () -> join(name));
      assertRefused(Kind.DENIED, () -> area.entry(name));
    }
    assertRefused(Kind.DENIED, () -> area.boundary().join("app").asBoundary().join(".git/config"));
    assertThat(paths(Area.walk(join("")))).containsExactly("", "app", "app/main");
    assertThat(paths(Area.glob(join("app"), "**/*"))).containsExactly("app/main");
    assertThat(join(".env.example").exists()).isFalse();
  }

  @Test
  void noLinkGetsAroundADeny() throws IOException {
    Spot free = file("secret/key", "key");
    file("open/f", "open");
    symlink("to-key", "secret/key");
    symlink("to-secret", "secret");
    symlink("named.key", "open");
    restrict(Policy.builder().deny("secret", "*.key"));
    assertAllRefused(
        Kind.DENIED,
        () -> join("to-key"),
        () -> join("to-secret/key"),
        () -> area.entry("to-key").readString(),
        () -> Area.list(area.entry("to-secret")),
        () -> area.entry("to-key").copyTo(join("x")),
        () -> join("named.key"),
        () -> join("named.key/f"),
        () -> join("x").createSymbolicLink(free),
        () -> join("x").createHardLink(free));
    area.entry("to-key").delete();
  }

  @Test
  void noMoveOrDeleteOfAParentGetsAroundADeny() throws IOException {
    file("conf/key", "key");
    file("conf/other", "");
    file("mine/hook", "");
    file("busy/.strictpath-0123456789abcdef.tmp", "");
    Spot free = join("free");
    restrict(Policy.builder().deny("conf/key", "run/hook"));
    assertAllRefused(
        Kind.DENIED,
        () -> join("conf").moveTo(join("x")),
        () -> join("conf").moveTo(free),
        join("conf")::deleteRecursively,
        () -> join("mine").moveTo(join("run")),
        () -> join("busy").moveTo(join("run")));
    join("mine").deleteRecursively();
  }

  @Test
  void onlyWhatIsAllowedAndTheWayToItCanBeReached() throws IOException {
    for (String name :
        List.of("src/main/A", "src/test/B", "docs/a.md", "docs/a.pdf", "docs/private.md", "top")) {
      file(name, "");
    }
    restrict(Policy.builder().allow("src/main/**").allow("**/*.md").deny("**/private.*"));
    assertThat(paths(Area.walk(join(""))))
        .containsExactlyInAnyOrder(
            "", "src", "src/main", "src/main/A", "src/test", "docs", "docs/a.md");
    Spot passage = join("docs/new.pdf");
    assertAllRefused(
        Kind.DENIED,
        () -> join("top"),
        () -> join("docs/a.pdf"),
        passage::createFile,
        () -> join("docs/a.md").moveTo(passage),
        () -> join("docs/a.md").copyTo(passage),
        join("docs")::deleteRecursively,
        () -> join("src/main").moveTo(join("moved")));
    join("new/deep/b.md").createParentDirectories();
    join("new/deep/b.md").writeAtomically(new byte[1]);
    join("new").deleteRecursively();

    put(onDisk("docs/new.pdf"), "hidden, under a name that was joined while it was free");
    assertAllRefused(
        Kind.DENIED,
        passage::size,
        passage::delete,
        () -> passage.copyTo(join("x.md")),
        () -> join("src/main").copyTo(passage, REPLACE_EXISTING));
  }

  @Test
  void globsStartAtTheRootThatWasRestricted() throws IOException {
    file("a/b/one", "");
    file("a/b/two", "");
    file("a/b/three", "");
    restrict(Policy.builder().deny("a/b/one"));
    area = area.with(area.boundary().join("a/b").asBoundary());
    restrict(Policy.builder().deny("two"));
    assertThat(paths(Area.list(join("")))).containsExactly("three");
    assertAllRefused(Kind.DENIED, () -> join("x/../one"), () -> join("x/../two"));
    assertThat(join("x/../three").exists()).isTrue();
  }

  @Test
  void aFilteredListingStaysAtItsOwnDepth() throws IOException {
    file("d/f", "");
    restrict(Policy.builder().deny("*.key"));
    assertThat(paths(Area.list(join("")))).containsExactly("d");
  }
}
