package dev.strictpath.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.NoCredentials;
import com.google.cloud.storage.StorageOptions;
import com.google.cloud.storage.contrib.nio.CloudStorageConfiguration;
import com.google.cloud.storage.contrib.nio.CloudStorageFileSystem;
import com.google.cloud.storage.contrib.nio.testing.LocalStorageHelper;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.sshd.client.SshClient;
import org.apache.sshd.client.config.hosts.HostConfigEntryResolver;
import org.apache.sshd.common.keyprovider.KeyIdentityProvider;
import org.apache.sshd.core.CoreModuleProperties;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.keyprovider.SimpleGeneratorHostKeyProvider;
import org.apache.sshd.server.session.ServerSession;
import org.apache.sshd.sftp.client.fs.SftpFileSystemProvider;
import org.apache.sshd.sftp.common.SftpConstants;
import org.apache.sshd.sftp.server.SftpEventListener;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;

/** One server of each kind for each JVM, on loopback or in memory. */
public final class Servers {
  /** The type of each request that the SFTP server has had. */
  public static final List<String> SFTP_REQUESTS = Collections.synchronizedList(new ArrayList<>());

  private static final AtomicInteger TESTS = new AtomicInteger();
  private static S3Server s3;
  private static FileSystem google;
  private static FileSystem sftp;

  private Servers() {}

  /** Returns a place that no other test uses. */
  public static synchronized Path base(Host host, Path temp) throws Exception {
    String prefix = "/test" + TESTS.incrementAndGet();
    return switch (host) {
      case S3 -> s3().bucket().getPath(prefix);
      case GCS -> google().getPath(prefix);
      default -> sftp().getPath(temp.toRealPath().toString());
    };
  }

  public static synchronized S3Server s3() throws Exception {
    if (s3 == null) {
      s3 = new S3Server();
    }
    return s3;
  }

  /** The helper's own options would look for credentials, so only its fake server is taken. */
  public static StorageOptions googleOptions() {
    assertThat(System.getenv()).containsKeys("NO_GCE_CHECK", "GOOGLE_CLOUD_PROJECT");
    return StorageOptions.newBuilder()
        .setProjectId("test")
        .setHost("http://127.0.0.1:1")
        .setCredentials(NoCredentials.getInstance())
        .setServiceRpcFactory(new LocalStorageHelper.FakeStorageRpcFactory())
        .build();
  }

  private static FileSystem google() {
    if (google == null) {
      google =
          CloudStorageFileSystem.forBucket(
              "bucket", CloudStorageConfiguration.DEFAULT, googleOptions());
    }
    return google;
  }

  private static FileSystem sftp() throws IOException {
    if (sftp == null) {
      String password = UUID.randomUUID().toString();
      SshServer server = SshServer.setUpDefaultServer();
      server.setHost("127.0.0.1");
      server.setKeyPairProvider(new SimpleGeneratorHostKeyProvider());
      server.setPasswordAuthenticator((user, given, session) -> given.equals(password));
      SftpSubsystemFactory subsystem = new SftpSubsystemFactory();
      subsystem.addSftpEventListener(
          new SftpEventListener() {
            @Override
            public void received(ServerSession session, int type, int id) {
              SFTP_REQUESTS.add(SftpConstants.getCommandMessageName(type));
            }
          });
      server.setSubsystemFactories(List.of(subsystem));
      CoreModuleProperties.TCP_NODELAY.set(server, true);
      server.start();
      SshClient client = SshClient.setUpDefaultClient();
      client.setHostConfigEntryResolver(HostConfigEntryResolver.EMPTY);
      client.setKeyIdentityProvider(KeyIdentityProvider.EMPTY_KEYS_PROVIDER);
      CoreModuleProperties.TCP_NODELAY.set(client, true);
      client.start();
      sftp =
          new SftpFileSystemProvider(client)
              .newFileSystem(
                  SftpFileSystemProvider.createFileSystemURI(
                      "127.0.0.1", server.getPort(), "user", password),
                  Map.of("version", System.getProperty("sftp.version", "max")));
    }
    return sftp;
  }
}
