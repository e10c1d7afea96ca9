package dev.strictpath.sqlite;

import static dev.strictpath.testing.Checks.paths;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Databases;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Files pass both ways between this library and AgentFS's own SDK, which npm installs. */
@EnabledIfSystemProperty(
    named = "agentfs",
    matches = ".+",
    disabledReason = "in the agentfs profile")
class AgentFsTest {
  private static final String TEXT = "0123456789".repeat(20_000);

  @TempDir static Path modules;
  @TempDir Path temp;

  @BeforeAll
  static void install() throws IOException {
    Checks.shell(
        modules,
        "npm install --prefix . --ignore-scripts --no-audit --no-fund \"agentfs-sdk@$1\"",
        System.getProperty("agentfs"));
  }

  @Test
  void weUseWhatTheSdkWrote() throws IOException {
    Path file = temp.resolve("theirs.db");
    sdk(
        file,
        """
        await fs.writeFile('/docs/größe 😀.txt', text);
        await fs.writeFile('/empty', '');
        await fs.symlink('/docs/größe 😀.txt', '/latest');
        await fs.writeFile('/sparse', 'ab');
        await (await fs.open('/sparse')).truncate(10000);
        await agent.kv.set('kept', 1);
        """);

    try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
      PathBoundary<Object> files = database.boundary();
      assertThat(paths(files.root().walk()))
          .containsExactly("", "docs", "docs/größe 😀.txt", "empty", "latest", "sparse");
      assertThat(files.join("latest").readString()).isEqualTo(TEXT);
      assertThat(files.join("sparse").readString()).isEqualTo("ab" + "\0".repeat(9998));
      files.join("sparse").delete();
      files.join("latest").writeString("!", APPEND);
    }

    assertThat(Databases.query(file, "SELECT max(length(data)) FROM fs_data"))
        .containsExactly("4096");
    Databases.assertConsistent(file);
    sdk(
        file,
        """
        assert.equal(await fs.readFile('/docs/größe 😀.txt', 'utf8'), text + '!');
        assert.equal(await agent.kv.get('kept'), 1);
        """);
  }

  @Test
  void theSdkUsesWhatWeWrote() throws IOException {
    Path file = temp.resolve("ours.db");
    try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
      PathBoundary<Object> files =
          database.boundary().restrict(Policy.builder().audit(database.auditListener()).build());
      StrictPath<Object> text = files.join("docs/größe 😀.txt");
      text.createParentDirectories();
      text.writeAtomically(TEXT.getBytes(UTF_8));
      text.setPosixPermissions(PosixFilePermissions.fromString("rwx------"));
      text.setLastModifiedTime(FileTime.fromMillis(5000));
      files.join("latest").createSymbolicLink(text);
      files.join("again").createHardLink(text);
      try (FileChannel gap = files.join("gap").newFileChannel(CREATE, WRITE)) {
        gap.write(ByteBuffer.wrap(new byte[] {'x'}), 140_000);
      }
    }

    sdk(
        file,
        """
        assert.deepEqual(await fs.readdir('/'), ['again', 'docs', 'gap', 'latest']);
        assert.equal(await fs.readFile('/docs/größe 😀.txt', 'utf8'), text);
        assert.equal(await fs.readFile('/gap', 'utf8'), '\\0'.repeat(140000) + 'x');
        assert.equal(await fs.readlink('/latest'), 'docs/größe 😀.txt');
        const stat = await fs.stat('/again');
        assert.deepEqual([stat.mode, stat.nlink, stat.size, stat.mtime], [0o100700, 2, text.length, 5]);
        await (await fs.open('/again')).pwrite(65535, Buffer.from('ab'));
        await fs.rm('/docs', {recursive: true});
        await fs.writeFile('/new/file', text);
        """);

    try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
      assertThat(database.boundary().join("again").readString())
          .isEqualTo(TEXT.substring(0, 65535) + "ab" + TEXT.substring(65537));
      assertThat(database.boundary().join("new/file").readString()).isEqualTo(TEXT);
    }
    Databases.assertConsistent(file);
  }

  private static void sdk(Path file, String steps) throws IOException {
    Files.writeString(
        modules.resolve("steps.mjs"),
        """
        import assert from 'node:assert/strict';
        import {AgentFS} from 'agentfs-sdk';
        const agent = await AgentFS.open({path: process.argv[2]});
        const fs = agent.fs;
        const text = '0123456789'.repeat(20000);
        %s
        await agent.close();
        """
            .formatted(steps));
    Checks.shell(modules, "node steps.mjs \"$1\"", file.toString());
  }
}
