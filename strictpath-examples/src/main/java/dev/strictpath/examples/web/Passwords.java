package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.keygen.KeyGenerators;
import org.springframework.security.crypto.password.PasswordEncoder;

/**
 * Checks passwords, and remembers the right one for each account. A script sends it with every
 * request, and bcrypt is slow by design. A wrong password still costs the full time.
 */
final class Passwords implements PasswordEncoder {
  private static final String MAC = "HmacSHA256";

  private final PasswordEncoder slow;
  private final SecretKeySpec key =
      new SecretKeySpec(KeyGenerators.secureRandom(32).generateKey(), MAC);

  /** For each stored hash, the password that matched, under a key that only this process has. */
  private final Map<String, byte[]> known = new ConcurrentHashMap<>();

  Passwords() {
    this(PasswordEncoderFactories.createDelegatingPasswordEncoder());
  }

  Passwords(PasswordEncoder slow) {
    this.slow = slow;
  }

  @Override
  public @Nullable String encode(@Nullable CharSequence password) {
    return slow.encode(password);
  }

  @Override
  public boolean matches(@Nullable CharSequence password, @Nullable String hash) {
    if (password == null || hash == null) {
      return false;
    }
    byte[] proof = sign(password.toString());
    if (MessageDigest.isEqual(proof, known.get(hash))) {
      return true;
    }
    boolean right = slow.matches(password, hash);
    if (right) {
      known.put(hash, proof);
    }
    return right;
  }

  private byte[] sign(String password) {
    try {
      Mac mac = Mac.getInstance(MAC);
      mac.init(key);
      return mac.doFinal(password.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has " + MAC, e);
    }
  }
}
