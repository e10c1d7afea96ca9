package dev.strictpath.examples.web;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.Policy;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.file.FileSystemFactory;
import org.apache.sshd.common.global.KeepAliveHandler;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.common.session.SessionContext;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.auth.password.UserAuthPasswordFactory;
import org.apache.sshd.server.channel.ChannelSessionFactory;
import org.apache.sshd.server.forward.RejectAllForwardingFilter;
import org.apache.sshd.sftp.SftpModuleProperties;
import org.jspecify.annotations.Nullable;

/**
 * The web service's accounts and files over SFTP. Each connection gets its user's root as a file
 * system, and nothing else.
 */
public final class SftpService implements Closeable {
  private final SshServer server = SshServer.setUpDefaultServer();

  private SftpService(Storage storage, Accounts accounts, KeyPair hostKey) {
    server.setKeyPairProvider(KeyPairProvider.wrap(hostKey));
    // By default, the keys of whoever runs the server would be let in as well.
    server.setUserAuthFactories(List.of(UserAuthPasswordFactory.INSTANCE));
    Passwords encoder = new Passwords();
    // So that an unknown name takes as long to refuse.
    String nobody = encoder.encode(UUID.randomUUID().toString());
    server.setPasswordAuthenticator(
        (user, password, session) ->
            encoder.matches(password, accounts.users().getOrDefault(user, nobody))
                && accounts.users().containsKey(user));

    // With no shell or command factory, a session can only start a subsystem.
    server.setChannelFactories(List.of(ChannelSessionFactory.INSTANCE));
    server.setForwardingFilter(RejectAllForwardingFilter.INSTANCE);
    server.setGlobalRequestHandlers(List.of(KeepAliveHandler.INSTANCE));
    server.setSubsystemFactories(List.of(SftpSession.factory(storage)));
    SftpModuleProperties.SFTP_VERSION.set(server, 3);
    // This tells clients the limit, which SftpHandles holds for each user.
    SftpModuleProperties.MAX_OPEN_HANDLES_PER_SESSION.set(server, SftpHandles.MOST);
    server.setFileSystemFactory(
        new FileSystemFactory() {
          @Override
          public @Nullable Path getUserHomeDir(SessionContext session) {
            return null;
          }

          @Override
          public FileSystem createFileSystem(SessionContext session) {
            return storage.home(session.getUsername()).root.asFileSystem();
          }
        });
  }

  /** Returns once the service is listening, and tells {@code console} where. */
  public static SftpService start(FileService.Settings settings, Consumer<String> console)
      throws IOException {
    return start(settings, FileService.Uploads.LOCAL, console);
  }

  /** As {@link #start(FileService.Settings, Consumer)}, with the users' files elsewhere. */
  public static SftpService start(
      FileService.Settings settings, FileService.Uploads uploads, Consumer<String> console)
      throws IOException {
    Storage storage = new Storage(settings, uploads, Policy.builder());
    KeyPair hostKey = SftpHostKey.load(storage.config);
    Accounts accounts = Accounts.load(storage.config, console);
    storage.sweepInBackground(accounts.users().keySet());
    SftpService service = new SftpService(storage, accounts, hostKey);
    service.server.setHost(settings.address());
    service.server.setPort(settings.port());
    try {
      service.server.start();
    } catch (IOException | IllegalArgumentException e) {
      service.close();
      throw new IOException(
          "cannot serve SFTP on "
              + settings.host()
              + ":"
              + settings.port()
              + ": "
              + requireNonNullElse(e.getMessage(), "no such address"),
          e);
    }
    console.accept("The host key is " + KeyUtils.getFingerPrint(hostKey.getPublic()));
    console.accept("Listening on sftp://" + settings.host() + ":" + service.server.getPort());
    return service;
  }

  /** Stops listening, and ends all connections. */
  @Override
  public void close() throws IOException {
    server.stop(true);
  }
}
