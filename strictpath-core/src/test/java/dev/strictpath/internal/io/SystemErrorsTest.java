package dev.strictpath.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemErrorsTest {
  @ParameterizedTest
  @CsvSource({"Operation not supported, true", "Not supported, true", "I/O error, false"})
  void theTextsOfGlibcAndMuslAreKnown(String text, boolean unsupported) {
    assertThat(SystemErrors.cannotFlush(new IOException(text))).isEqualTo(unsupported);
  }
}
