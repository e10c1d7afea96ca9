package dev.strictpath.internal.io.store;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.util.HashSet;
import java.util.Set;

/** A key, and what the store said of it a moment ago. */
record StorePin(Bucket bucket, Path location, StoreEntry attributes) implements Pin {
  @Override
  public EntryKind kind() {
    return EntryKind.of(attributes);
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    Set<OpenOption> options = new HashSet<>(mode.options());
    if (options.contains(APPEND)) {
      options.add(WRITE);
    } else if (!options.contains(WRITE) || !options.contains(TRUNCATE_EXISTING)) {
      // A provider that would drop the old content in silence refuses to read it as well.
      options.add(READ);
    }
    return bucket.open(location, options);
  }

  @Override
  public BasicFileAttributeView view() throws IOException {
    throw Requests.cannot("set times or owners");
  }
}
