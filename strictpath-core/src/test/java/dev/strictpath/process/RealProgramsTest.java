package dev.strictpath.process;

import static dev.strictpath.testing.Checks.THOROUGH;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.runTools;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The programs that uploads are handed to do their ordinary work. */
class RealProgramsTest extends Confined {
  @Test
  void git() throws IOException {
    assumeInTheSystem("git");
    put(root.resolve("a.txt"), "a");
    String script =
        """
        set -e; git init -q .; git config --global user.name n; git config --global user.email n@example.org
        git add .; git commit -qm first; git gc -q; git fsck; git clone -q . copy; git -C copy log --format=%s
        """;

    assertThat(output(sh(script))).endsWith("first\n");
    ConfinedCommand status =
        ConfinedCommand.in(boundary.restrict(READ_ONLY), "git").args("status", "-s");
    assertThat(output(status)).isEqualTo("?? copy/\n");
  }

  @Test
  void tar() throws IOException {
    assumeInTheSystem("tar");
    runTools(
        root,
        "mkdir -p in/d out; echo a > in/d/a; ln in/d/a in/b; ln -s d/a in/c; tar czf a.tgz -C in .");

    output(
        ConfinedCommand.in(boundary, "tar")
            .args("-xzf")
            .arg(boundary.join("a.tgz"))
            .arg("--directory=", boundary.join("out")));

    assertThat(snapshot(root.resolve("out"))).isEqualTo(snapshot(root.resolve("in")));
  }

  @Test
  void python() throws IOException {
    assumeTrue(THOROUGH);
    assumeInTheSystem("python3");
    String script =
        """
        import asyncio, getpass, mimetypes, sqlite3, ssl, subprocess, tempfile
        asyncio.run(asyncio.sleep(0)); getpass.getuser(); ssl.create_default_context()
        sqlite3.connect('a.db').executescript('pragma journal_mode=wal; create table t(a)')
        tempfile.TemporaryFile().write(subprocess.check_output(['ls']))
        print(mimetypes.guess_type('a.png')[0])
        """;

    assertThat(output(ConfinedCommand.in(boundary, "/usr/bin/python3").args("-c", script)))
        .isEqualTo("image/png\n");
  }

  @Test
  void gcc() throws IOException {
    assumeTrue(THOROUGH);
    assumeInTheSystem("gcc");
    put(root.resolve("a.c"), "#include <stdio.h>\nint main() { puts(\"built\"); }\n");
    put(root.resolve("b.c"), "#include \"../outside/secret\"\n");

    output(ConfinedCommand.in(boundary, "gcc").arg(boundary.join("a.c")));

    assertThat(output(ConfinedCommand.in(boundary, "./a.out"))).isEqualTo("built\n");
    assertThat(run(ConfinedCommand.in(boundary, "gcc").args("-E", "b.c")).output())
        .doesNotContain("decoy");
    assertThat(unconfined("gcc", "-E", "b.c").output()).contains("decoy");
  }

  @Test
  void aCallOfAnotherArchitectureKillsTheProgram() throws IOException {
    assumeTrue(THOROUGH && System.getProperty("os.arch").equals("amd64"));
    assumeInTheSystem("gcc");
    put(
        root.resolve("a.c"),
        "int main() { int call = 20; __asm__ volatile(\"int $0x80\" : \"+a\"(call)); }\n"); // getpid
    runTools(root, "gcc a.c");
    assumeTrue(unconfined("./a.out").status() == 0, "this kernel has no 32-bit calls");

    assertThat(run(ConfinedCommand.in(boundary, "./a.out")).status()).isEqualTo(128 + 31);
  }

  @Test
  void ffmpegConvertsAFileButNotOneThatAPlaylistNames() throws IOException {
    assumeTrue(THOROUGH);
    assumeInTheSystem("ffmpeg");
    runTools(
        top,
        "ffmpeg -v error -f lavfi -i testsrc=d=1:s=64x64 outside/decoy.ts; cp outside/decoy.ts root/-own.ts");
    put(
        root.resolve("upload.m3u8"),
        "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + outside + "/decoy.ts\n#EXT-X-ENDLIST\n");
    ConfinedCommand ffmpeg = ConfinedCommand.in(boundary, "ffmpeg").args("-nostdin", "-i");

    output(ffmpeg.arg(boundary.join("-own.ts")).arg(boundary.join("http:own.avi")));
    Child.Result stolen =
        run(ffmpeg.arg(boundary.join("upload.m3u8")).arg(boundary.join("stolen.avi")));

    assertThat(root.resolve("http:own.avi")).isNotEmptyFile();
    assertThat(stolen.status()).isNotZero();
    assertThat(root.resolve("stolen.avi")).doesNotExist();
    assertThat(unconfined("ffmpeg", "-nostdin", "-i", "upload.m3u8", "control.avi").status())
        .isZero();
    assertThat(root.resolve("control.avi")).isNotEmptyFile();
  }

  @Test
  void javaReachesAServerOnlyIfTheNetworkIsAllowed() throws IOException {
    assumeTrue(THOROUGH);
    put(
        root.resolve("Get.java"),
        """
        class Get {
          public static void main(String[] args) throws Exception {
            java.nio.file.Files.writeString(java.nio.file.Path.of("ran"), "" + java.util.UUID.randomUUID());
            System.out.println(((java.net.HttpURLConnection) java.net.URI.create(args[0]).toURL().openConnection()).getResponseCode());
          }
        }
        """);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
    try {
      Path home = Path.of(System.getProperty("java.home"));
      ConfinedCommand java =
          ConfinedCommand.in(boundary, home + "/bin/java")
              .alsoReading(PathBoundary.of(home))
              .args("Get.java", "http://localhost:" + server.getAddress().getPort());

      assertThat(run(java).status()).isNotZero();
      assertThat(root.resolve("ran")).exists();
      assertThat(output(java.allowNetwork())).endsWith("404\n");
    } finally {
      server.stop(0);
    }
  }

  private Child.Result unconfined(String... command) throws IOException {
    return Child.run(new ProcessBuilder(command).directory(root.toFile()));
  }
}
