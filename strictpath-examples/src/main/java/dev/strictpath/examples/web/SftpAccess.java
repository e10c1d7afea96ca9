package dev.strictpath.examples.web;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.Principal;
import java.util.HashSet;
import java.util.Set;
import org.apache.sshd.sftp.server.SftpFileSystemAccessor;
import org.apache.sshd.sftp.server.SftpSubsystemProxy;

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
    Set<PosixFilePermission> kept = new HashSet<>(permissions);
    if (Files.isDirectory(file)) {
      kept.addAll(PosixFilePermissions.fromString("rwx------"));
    }
    Files.setPosixFilePermissions(file, kept); // past a link, as a put onto a dangling one needs
  }

  @Override
  public void setFileOwner(
      SftpSubsystemProxy subsystem, Path file, Principal owner, LinkOption... options)
      throws IOException {
    throw new AccessDeniedException(file.toString(), null, "the owner cannot be changed");
  }

  @Override
  public void setGroupOwner(
      SftpSubsystemProxy subsystem, Path file, Principal group, LinkOption... options)
      throws IOException {
    throw new AccessDeniedException(file.toString(), null, "the group cannot be changed");
  }
}
