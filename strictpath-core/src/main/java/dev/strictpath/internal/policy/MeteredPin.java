package dev.strictpath.internal.policy;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.policy.Ledger.Claim;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * Claims space before an existing file is opened, so that a refusal comes before any truncation.
 */
record MeteredPin(MeteredDirectory parent, Path name, Pin pin) implements Pin {
  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    if (!Open.writes(mode.options())) {
      return mode.lasting() && parent.ledger().countsReaders()
          ? openForReading(mode)
          : pin.open(mode);
    }
    Ledger ledger = parent.ledger();
    return ledger.locked(
        () -> {
          ledger.requireNoUpload(parent.location().resolve(name));
          // Pinned again under the lock, since a file deleted meanwhile is no longer counted.
          try (Pin file = parent.directory().pin(name)) {
            Open.requireRegularFile(file.kind());
            BasicFileAttributes attributes = file.attributes();
            Object key = Ledger.key(attributes, parent.location().resolve(name));
            Claim claim = ledger.open.getOrDefault(key, ledger.replacements.get(name));
            if (claim == null) {
              claim = new Claim();
              claim.size = attributes.size();
            }
            long size =
                mode.options().contains(APPEND)
                    ? MeteredChannel.sum(claim.size, mode.size())
                    : mode.options().contains(TRUNCATE_EXISTING)
                        ? mode.size()
                        : Math.max(claim.size, mode.size());
            if (mode.size() > parent.limits().fileSize()) {
              throw Limits.passed(parent.limits().fileSize(), "bytes in a file");
            }
            SeekableByteChannel channel =
                MeteredChannel.open(parent, claim, size, mode, () -> file.open(mode.wrapped()));
            ledger.open.put(key, claim);
            return channel;
          }
        });
  }

  private SeekableByteChannel openForReading(OpenMode mode) throws IOException {
    Ledger ledger = parent.ledger();
    return ledger.locked(
        () -> {
          try (Pin file = parent.directory().pin(name)) { // again, as for writing
            Open.requireRegularFile(file.kind());
            BasicFileAttributes attributes = file.attributes();
            SeekableByteChannel channel = file.open(mode);
            ledger.openedForReading(attributes, parent.location().resolve(name), channel);
            return channel;
          }
        });
  }

  @Override
  public EntryKind kind() {
    return pin.kind();
  }

  @Override
  public BasicFileAttributes attributes() throws IOException {
    return pin.attributes();
  }

  @Override
  public @Nullable Object changeTime() throws IOException {
    return pin.changeTime();
  }

  @Override
  public BasicFileAttributeView view() throws IOException {
    return pin.view();
  }

  @Override
  public void setDirectoryMode(int mode) throws IOException {
    pin.setDirectoryMode(mode);
  }

  @Override
  public void close() {
    pin.close();
  }
}
