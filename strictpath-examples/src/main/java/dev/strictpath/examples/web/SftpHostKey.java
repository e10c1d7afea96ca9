package dev.strictpath.examples.web;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.common.util.security.SecurityUtils;

/** The file {@code config/sftp-host-key}, in OpenSSH's format. Clients know the server by it. */
final class SftpHostKey {
  private static final String NAME = "sftp-host-key";

  private SftpHostKey() {}

  /** Loads the key. The first start makes it, and a damaged one is never replaced. */
  static KeyPair load(PathBoundary<AppConfig> config) throws IOException {
    StrictPath<AppConfig> file = config.join(NAME);
    if (!file.exists()) {
      create(config.root(), file);
    }
    try (InputStream in = file.newInputStream()) {
      Iterable<KeyPair> keys = SecurityUtils.loadKeyPairIdentities(null, () -> NAME, in, null);
      if (keys == null || !keys.iterator().hasNext()) {
        throw new InvalidKeyException("it holds no private key");
      }
      return keys.iterator().next();
    } catch (GeneralSecurityException | IOException | RuntimeException e) {
      throw new IOException("cannot read the host key " + file + ": " + e.getMessage(), e);
    }
  }

  private static void create(StrictPath<AppConfig> directory, StrictPath<AppConfig> file)
      throws IOException {
    StrictPath<AppConfig> draft = directory.createTempFile(NAME, null);
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      try (OutputStream out = draft.newOutputStream(WRITE, StandardOpenOption.SYNC)) {
        OpenSSHKeyPairResourceWriter.INSTANCE.writePrivateKey(
            generator.generateKeyPair(), "strictpath", null, out);
      }
      draft.moveTo(file);
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot make a host key: " + e.getMessage(), e);
    } finally {
      draft.deleteIfExists();
    }
  }
}
