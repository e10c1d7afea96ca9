package dev.strictpath.internal.nio;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.ContainedLinks;
import dev.strictpath.internal.engine.OpenDirectory;
import dev.strictpath.internal.engine.Options;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.policy.Filter;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.ClosedDirectoryStreamException;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Each relative path starts at the place that the open directory has now. That place has no link on
 * it, so one that is put there is refused, and a directory that has left the root is of no use.
 */
final class SecureViewDirectoryStream extends ViewDirectoryStream
    implements SecureDirectoryStream<Path> {
  SecureViewDirectoryStream(ViewPath path, OpenDirectory directory, Filter<? super Path> filter) {
    super(path, directory, filter);
  }

  @Override
  public SecureDirectoryStream<Path> newDirectoryStream(Path other, LinkOption... options)
      throws IOException {
    return (SecureViewDirectoryStream)
        open(
            ViewPath.cast(path.resolve(other)),
            subject(other),
            Options.follow(options),
            entry -> true);
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path file, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    // The JDK's secure streams give a FileChannel, and their users count on it.
    return path.getFileSystem().newFileChannel(subject(file), options, attributes);
  }

  @Override
  public void deleteFile(Path file) throws IOException {
    Structure.delete(subject(file).locate(false), false);
  }

  @Override
  public void deleteDirectory(Path other) throws IOException {
    Structure.delete(subject(other).locate(false), true);
  }

  @Override
  public void move(Path source, SecureDirectoryStream<Path> targetDirectory, Path target)
      throws IOException {
    if (!(requireNonNull(targetDirectory) instanceof SecureViewDirectoryStream other)) {
      throw new ProviderMismatchException("the stream is not of a StrictPath file system");
    }
    ContainedLinks.move(
        subject(source).locate(false), other.subject(target).locate(false), ATOMIC_MOVE);
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(Class<V> type) {
    return getFileAttributeView(path.getFileSystem().getPath(""), type);
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path other, Class<V> type, LinkOption... options) {
    return BasicView.of(path.getFileSystem(), subject(other), type, Options.follow(options));
  }

  private Locatable subject(Path other) {
    ViewPath relative = path.getFileSystem().adopt(other);
    return follow -> {
      if (!directory.isOpen()) {
        throw new ClosedDirectoryStreamException();
      }
      return relative.isAbsolute()
          ? relative.locate(follow)
          : relative.locate(directory.locate(), follow);
    };
  }
}
