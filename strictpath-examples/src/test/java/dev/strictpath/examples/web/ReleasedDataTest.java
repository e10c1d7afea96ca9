package dev.strictpath.examples.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/**
 * Release {@code 16c5453} served the data directory {@code format-1}, and {@code 0feab9c} made
 * {@code format-2}, whose host key is for this test alone. Never edit them.
 */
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

  @Test
  void theHostKeySurvivesAnUpgrade(@TempDir Path data) throws Exception {
    Path released = RELEASED.resolveSibling("format-2");
    FileSystemUtils.copyRecursively(released, data);
    List<String> console = new ArrayList<>();
    SftpService.start(new FileService.Settings("127.0.0.1", 0, data, 1000, 1000), console::add)
        .close();
    assertThat(console)
        .contains("The host key is SHA256:yJozf8DXpmMCgmr/PbA8dbhbqMn90cPDzNahFjk5jZc")
        .noneMatch(line -> line.contains("New account"));
    assertThat(data.resolve("config/sftp-host-key"))
        .hasSameBinaryContentAs(released.resolve("config/sftp-host-key"));
  }

  private static String get(Running service, String user, String target) throws Exception {
    return service.send(user, "GET " + target, "").body();
  }
}
