package dev.strictpath.serde.config;

import java.io.IOException;
import java.io.StringReader;

/**
 * Reads a text without ending a read in the middle of a character, unless only one char is asked
 * for. Jackson's TOML lexer loses half of an emoji that is at the end of its buffer.
 */
final class WholeCharacters extends StringReader {
  WholeCharacters(String text) {
    super(text);
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    boolean split = count > 1 && Character.isHighSurrogate(buffer[offset + count - 1]);
    return split ? count + (int) skip(-1) : count;
  }
}
