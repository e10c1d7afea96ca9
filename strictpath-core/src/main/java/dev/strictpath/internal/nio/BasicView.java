package dev.strictpath.internal.nio;

import dev.strictpath.internal.engine.Status;
import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import org.jspecify.annotations.Nullable;

/** The attributes that every file system has. Each call resolves the subject anew. */
class BasicView implements BasicFileAttributeView {
  final Locatable subject;
  final boolean follow;

  BasicView(Locatable subject, boolean follow) {
    this.subject = subject;
    this.follow = follow;
  }

  /** Returns a view of this type, or null if the file system has none. */
  static <V extends FileAttributeView> @Nullable V of(
      ViewFileSystem fileSystem, Locatable subject, Class<V> type, boolean follow) {
    if (type.equals(BasicFileAttributeView.class)) {
      return type.cast(new BasicView(subject, follow));
    }
    if (!fileSystem.platform().hasPermissions()) {
      return null;
    }
    if (type.equals(FileOwnerAttributeView.class)) {
      return type.cast(new PosixView("owner", subject, follow));
    }
    return type.equals(PosixFileAttributeView.class)
        ? type.cast(new PosixView("posix", subject, follow))
        : null;
  }

  @Override
  public String name() {
    return "basic";
  }

  @Override
  public BasicFileAttributes readAttributes() throws IOException {
    return Status.read(subject.locate(follow), follow);
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    Status.setTimes(subject.locate(follow), follow, modified, accessed, created);
  }
}
