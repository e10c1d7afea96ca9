package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.sshd.client.SshClient;
import org.apache.sshd.client.config.hosts.HostConfigEntryResolver;
import org.apache.sshd.client.session.ClientSession;
import org.apache.sshd.common.keyprovider.KeyIdentityProvider;
import org.apache.sshd.sftp.client.SftpClient;
import org.apache.sshd.sftp.client.SftpClient.Attributes;
import org.apache.sshd.sftp.client.SftpClient.Handle;
import org.apache.sshd.sftp.client.SftpClient.OpenMode;
import org.apache.sshd.sftp.client.SftpClientFactory;
import org.apache.sshd.sftp.client.extensions.MD5HandleExtension;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a client that holds handles can ask, through SSHD's. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class SftpHandlesTest extends SftpFixture {
  final SshClient client = SshClient.setUpDefaultClient();

  SftpHandlesTest() {
    operationsPerMinute = 400;
  }

  @BeforeEach
  void startClient() {
    client.setHostConfigEntryResolver(HostConfigEntryResolver.EMPTY);
    client.setKeyIdentityProvider(KeyIdentityProvider.EMPTY_KEYS_PROVIDER);
    client.setServerKeyVerifier((session, address, key) -> true);
    client.start();
  }

  @AfterEach
  void stopClient() {
    client.stop();
  }

  @ParameterizedTest
  @ValueSource(strings = {"d/f d/g", "d/f g", "d e"})
  void aHandleStaysWithItsFileWhoeverRenamesIt(String move) throws IOException {
    SftpClient sftp = channel(connect());
    sftp.mkdir("d");
    Handle handle = sftp.open("d/f", OpenMode.Create, OpenMode.Read, OpenMode.Write);
    sftp.write(handle, 0, "mine".getBytes(UTF_8));
    String[] ends = move.split(" ", -1);
    Path moved =
        Files.move(home.resolve(ends[0]), home.resolve(ends[1]))
            .resolve(move.equals("d e") ? "f" : "");
    Path other =
        Files.writeString(Files.createDirectories(home.resolve("d")).resolve("f"), "another");
    var mode = Files.getPosixFilePermissions(other);

    sftp.setStat(handle, new Attributes().size(2).perms(0400).accessTime(7).modifyTime(7));
    assertThat(sftp.stat(handle).getSize()).isEqualTo(2);
    assertThat(sftp.stat(handle).getPermissions()).isEqualTo(0100400);
    assertThat(moved).hasContent("mi");
    assertThat(Files.getLastModifiedTime(moved).toMillis()).isEqualTo(7000);
    assertThat(sftp.getExtension(MD5HandleExtension.class).getHash(handle, 0, 0, new byte[0]))
        .asHexString()
        .isEqualToIgnoringCase("29bfe372865737fe2bfcfd3618b1da7d");

    Files.delete(moved);
    sftp.setStat(handle, new Attributes().size(0));
    assertThat(sftp.stat(handle).getSize()).isZero();
    assertThatThrownBy(() -> sftp.setStat(handle, new Attributes().perms(0)))
        .hasMessageContaining("No such file");
    assertThat(other).hasContent("another");
    assertThat(Files.getPosixFilePermissions(other)).isEqualTo(mode);
  }

  @Test
  void aFileGrowsOnlyWithinTheQuota() throws IOException {
    SftpClient sftp = channel(connect());
    sftp.open("f", OpenMode.Create, OpenMode.Write).close();
    sftp.setStat("f", new Attributes().size(quota));
    assertThatThrownBy(() -> sftp.setStat("f", new Attributes().size(quota + 1L)))
        .isInstanceOf(IOException.class);
    assertThat(home.resolve("f")).hasSize(quota);
  }

  @Test
  void theOwnerCannotBeChanged() throws IOException {
    SftpClient sftp = channel(connect());
    assertThatThrownBy(() -> sftp.setStat("/", new Attributes().owner(1, 1)))
        .hasMessageContaining("Permission denied");
  }

  @Test
  void theLimitOfOpenFilesIsTheUsers() throws Exception {
    ClientSession first = connect();
    SftpClient one = channel(first);
    List<SftpClient> others = List.of(channel(first), channel(connect()));
    assertThatThrownBy(() -> one.open("none")).isInstanceOf(IOException.class);
    List<Handle> held = new ArrayList<>(List.of(one.openDir("/")));
    while (held.size() < 64) {
      held.add(one.open("f", OpenMode.Create, OpenMode.Write));
    }
    for (SftpClient other : others) {
      assertThatThrownBy(() -> other.open("f")).hasMessageContaining("64 files open");
    }
    one.close(held.get(0));
    others.get(0).open("f");
    first.close();
    for (int opened = 0; opened < 64; ) {
      try {
        others.get(1).open("f");
        opened++;
      } catch (IOException notYetClosed) {
        Thread.sleep(10);
      }
    }
  }

  @Test
  void aListingGoesOnWhenItsFolderIsRenamed() throws IOException {
    SftpClient sftp = channel(connect());
    Path folder = Files.createDirectory(home.resolve("d"));
    for (int i = 0; i < 250; i++) {
      Files.createFile(folder.resolve("f" + i));
    }
    Handle handle = sftp.openDir("d");
    int first = sftp.readDir(handle).size();
    sftp.rename("d", "e");
    assertThat(sftp.listDir(handle)).hasSize(252 - first);
    assertThat(first).isLessThan(252);
  }

  @Test
  void askingAboutAHandleSpendsTheRateLimit() throws IOException {
    SftpClient sftp = channel(connect());
    Handle handle = sftp.open("f", OpenMode.Create, OpenMode.Write);
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < operationsPerMinute; i++) {
                sftp.stat(handle);
              }
            })
        .hasMessageContaining("operations");
  }

  @Test
  void aListingIsOneOperation() throws IOException {
    SftpClient sftp = channel(connect());
    for (int i = 0; i < 1000; i++) {
      Files.createFile(home.resolve("f" + i));
    }
    assertThat(sftp.readEntries("/")).hasSize(1002);
    assertThat(sftp.stat("f1").isRegularFile()).isTrue();
  }

  private ClientSession connect() throws IOException {
    ClientSession session =
        client.connect("user1", "127.0.0.1", Integer.parseInt(port)).verify().getSession();
    session.addPasswordIdentity(password);
    session.auth().verify();
    return session;
  }

  private static SftpClient channel(ClientSession session) throws IOException {
    return SftpClientFactory.instance().createSftpClient(session);
  }
}
