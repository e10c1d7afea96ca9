package dev.strictpath.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** A listing that can look at its own directory, as a {@link SecureDirectoryStream} can. */
public interface SecureListing {
  /** Reads the attributes of the entry {@code name}, without following it. */
  BasicFileAttributes attributes(Path name) throws IOException;

  /** Returns the file key of the directory that was listed. */
  @Nullable Object key() throws IOException;

  /** Returns {@code stream} as one, or null if it knows its directory only by a path. */
  static @Nullable SecureListing of(DirectoryStream<Path> stream) {
    if (!(stream instanceof SecureDirectoryStream<Path> secure)) {
      return stream instanceof SecureListing held ? held : null;
    }
    return new SecureListing() {
      @Override
      public BasicFileAttributes attributes(Path name) throws IOException {
        return secure
            .getFileAttributeView(name, BasicFileAttributeView.class, NOFOLLOW_LINKS)
            .readAttributes();
      }

      @Override
      public @Nullable Object key() throws IOException {
        return secure.getFileAttributeView(BasicFileAttributeView.class).readAttributes().fileKey();
      }
    };
  }
}
