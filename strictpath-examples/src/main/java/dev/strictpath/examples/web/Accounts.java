package dev.strictpath.examples.web;

import dev.strictpath.PathBoundary;
import dev.strictpath.serde.PathBindings;
import dev.strictpath.serde.config.ConfigStore;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;

/**
 * The file {@code config/accounts.json}.
 *
 * @param users each user's password hash
 */
record Accounts(Map<String, String> users) implements UserDetailsService {
  /**
   * Loads the accounts. The first start makes two, and gives their passwords to {@code console}.
   */
  static Accounts load(PathBoundary<AppConfig> config, Consumer<String> console)
      throws IOException {
    ConfigStore<AppConfig> store =
        ConfigStore.of(config, PathBindings.builder().build()).withMigrations();
    try {
      return store.load("accounts", Accounts.class);
    } catch (NoSuchFileException firstStart) {
      Map<String, String> hashes = new TreeMap<>();
      SecureRandom random = new SecureRandom();
      for (String user : List.of("user1", "user2")) {
        byte[] bytes = new byte[12];
        random.nextBytes(bytes);
        String password = HexFormat.of().formatHex(bytes);
        hashes.put(user, new Passwords().encode(password));
        console.accept("New account " + user + ", password " + password + " (shown only once)");
      }
      Accounts accounts = new Accounts(hashes);
      store.save("accounts", accounts);
      return accounts;
    }
  }

  @Override
  public UserDetails loadUserByUsername(String name) {
    String hash = users.get(name);
    if (hash == null) {
      throw new UsernameNotFoundException("no such user");
    }
    return new User(name, hash, List.of());
  }
}
