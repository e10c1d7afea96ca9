package dev.strictpath.examples.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** {@code format-1} is a data directory that release {@code 16c5453} served. Never edit it. */
class ReleasedDataTest {
  private static final Path RELEASED = Path.of("src/test/resources/format-1");

  @Test
  void accountsFilesAndUsageSurviveAnUpgrade(@TempDir Path data) throws Exception {
    FileSystemUtils.copyRecursively(RELEASED, data);
    try (Running service = new Running(data, 1000)) {
      assertThat(service.passwords).as("new accounts").isEmpty();
      service.passwords.put("user1", "c62672585a987e8253f096f7");
      service.passwords.put("user2", "1e9b85ddc0ae1cf8bcf0d3c8");
      assertThat(get(service, "user1", "/api/files")).contains("\"used\":13");
      assertThat(get(service, "user1", "/api/files/notes.txt")).isEqualTo("first file");
      assertThat(get(service, "user1", "/api/files/2026/q%201/report.csv")).isEqualTo("a,b");
      assertThat(get(service, "user2", "/api/files/notes.txt")).isEqualTo("theirs");
      assertThat(get(service, null, "/assets/site.css")).isEqualTo("p {}");
    }
    assertThat(data.resolve("config/accounts.json"))
        .hasSameBinaryContentAs(RELEASED.resolve("config/accounts.json"));
  }

  private static String get(Running service, String user, String target) throws Exception {
    return service.send(user, "GET " + target, "").body();
  }
}
