package dev.strictpath.examples.web;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.apache.sshd.sftp.server.FileHandle;
import org.apache.sshd.sftp.server.SftpFileSystemAccessor;
import org.apache.sshd.sftp.server.SftpSubsystemProxy;
import org.jspecify.annotations.Nullable;

/**
 * Lets users set modes, but never so that the service could no longer count or delete their files.
 */
final class SftpAccess implements SftpFileSystemAccessor {
  @Override
  public void setFilePermissions(
      SftpSubsystemProxy subsystem,
      Path file,
      Set<PosixFilePermission> permissions,
      LinkOption... options)
      throws IOException {
    // Past a link, as a put onto a dangling one needs.
    Files.setPosixFilePermissions(file, allowed(permissions, Files.isDirectory(file)));
  }

  /**
   * A mode that a file has from the start goes through the umask, and SSHD would set it afterwards.
   */
  @Override
  public SeekableByteChannel openFile(
      SftpSubsystemProxy subsystem,
      FileHandle open,
      Path file,
      String handle,
      Set<? extends OpenOption> options,
      FileAttribute<?>... attributes)
      throws IOException {
    return FileChannel.open(
        file,
        options,
        atCreation(file, attributes.length == 0 ? null : attributes[0].value(), false));
  }

  @Override
  public String resolveLinkTarget(SftpSubsystemProxy subsystem, Path link) throws IOException {
    return SftpNames.text(Files.readSymbolicLink(link));
  }

  /**
   * Returns the attributes for a new entry, whose client has asked for {@code permissions} or for
   * none.
   */
  @SuppressWarnings("unchecked") // SSHD makes no other collection
  static FileAttribute<?>[] atCreation(Path path, @Nullable Object permissions, boolean directory) {
    return permissions instanceof Collection<?> asked && SftpAttributes.hasModes(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(
              allowed((Collection<PosixFilePermission>) asked, directory))
        }
        : new FileAttribute<?>[0];
  }

  private static Set<PosixFilePermission> allowed(
      Collection<PosixFilePermission> asked, boolean directory) {
    Set<PosixFilePermission> kept = new HashSet<>(asked);
    if (directory) {
      kept.addAll(PosixFilePermissions.fromString("rwx------"));
    }
    return kept;
  }
}
