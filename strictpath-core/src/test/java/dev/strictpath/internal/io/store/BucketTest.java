package dev.strictpath.internal.io.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BucketTest {
  @Test
  void anUploadThatFailsIsNotStored(@TempDir Path temp) throws IOException {
    Path content = Files.write(temp.resolve("f"), new byte[1]);
    List<String> stored = new ArrayList<>();
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("no space");
          }

          @Override
          public void close() {
            stored.add("a part");
          }
        };
    assertThatThrownBy(() -> Bucket.upload(content, full)).hasMessage("no space");
    assertThat(stored).isEmpty();
  }
}
