package dev.strictpath.examples.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.security.crypto.password.PasswordEncoder;

class PasswordsTest {
  int slowChecks;

  @Test
  void onlyTheRightPasswordForThatAccountIsRemembered() {
    Passwords passwords =
        new Passwords(
            new PasswordEncoder() {
              @Override
              public String encode(CharSequence password) {
                return "hash of " + password;
              }

              @Override
              public boolean matches(CharSequence password, String hash) {
                slowChecks++;
                return hash.equals(encode(password));
              }
            });
    for (int round = 0; round < 3; round++) {
      assertThat(passwords.matches("a", "hash of a")).isTrue();
      assertThat(passwords.matches("b", "hash of a")).isFalse();
      assertThat(passwords.matches("a", "hash of b")).isFalse();
    }
    assertThat(slowChecks).isEqualTo(1 + 3 * 2);
  }
}
