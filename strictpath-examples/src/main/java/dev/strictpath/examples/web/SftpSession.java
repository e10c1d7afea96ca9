package dev.strictpath.examples.web;

import dev.strictpath.PathRejectedException;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.apache.sshd.server.session.ServerSession;
import org.apache.sshd.sftp.common.SftpConstants;
import org.apache.sshd.sftp.common.extensions.openssh.AbstractOpenSSHExtensionParser.OpenSSHExtension;
import org.apache.sshd.sftp.server.SftpSubsystem;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;
import org.apache.sshd.sftp.server.UnsupportedAttributePolicy;

/** SSHD's SFTP, with {@code df} and with the errors that version 3 of the protocol has. */
final class SftpSession extends SftpSubsystem {
  private static final String STATVFS = "statvfs@openssh.com";
  private static final int BLOCK = 1024;
  private static final int LONGEST_NAME = 255;

  private SftpSession(ChannelSession channel, SftpSubsystemFactory settings) {
    super(channel, settings);
  }

  static SftpSubsystemFactory factory() {
    SftpSubsystemFactory factory =
        new SftpSubsystemFactory() {
          @Override
          public Command createSubsystem(ChannelSession channel) {
            return new SftpSession(channel, this);
          }
        };
    factory.setFileSystemAccessor(new SftpAccess());
    factory.setUnsupportedAttributePolicy(UnsupportedAttributePolicy.ThrowException);
    return factory;
  }

  @Override
  protected List<OpenSSHExtension> resolveOpenSSHExtensions(ServerSession session) {
    List<OpenSSHExtension> all = new ArrayList<>(super.resolveOpenSSHExtensions(session));
    all.add(new OpenSSHExtension(STATVFS, "2"));
    return all;
  }

  @Override
  protected void executeExtendedCommand(Buffer buffer, int id, String extension)
      throws IOException {
    if (!extension.equals(STATVFS)) {
      super.executeExtendedCommand(buffer, id, extension);
      return;
    }
    String path = buffer.getString();
    long total;
    long free;
    try {
      FileStore store = Files.getFileStore(resolveFile(path));
      total = store.getTotalSpace() / BLOCK;
      free = store.getUsableSpace() / BLOCK;
    } catch (IOException | RuntimeException e) {
      sendStatus(prepareReply(buffer), id, e, SftpConstants.SSH_FXP_EXTENDED, extension, path);
      return;
    }
    Buffer reply = prepareReply(buffer);
    reply.putByte((byte) SftpConstants.SSH_FXP_EXTENDED_REPLY);
    reply.putInt(id);
    // The fields of struct statvfs. The zeros are the inode counts, an id and the flags.
    LongStream.of(BLOCK, BLOCK, total, free, free, 0, 0, 0, 0, 0, LONGEST_NAME)
        .forEach(reply::putLong);
    send(reply);
  }

  @Override
  protected void sendStatus(
      Buffer buffer, int id, Throwable failure, int command, Object... arguments)
      throws IOException {
    if (failure instanceof PathRejectedException refusal) {
      int status =
          switch (refusal.kind()) {
            case DENIED, READ_ONLY, ESCAPE -> SftpConstants.SSH_FX_PERMISSION_DENIED;
            default -> SftpConstants.SSH_FX_FAILURE;
          };
      sendStatus(buffer, id, status, refusal.getMessage());
    } else {
      super.sendStatus(buffer, id, failure, command, arguments);
    }
  }

  @Override
  protected void sendStatus(Buffer buffer, int id, int status, String message, String language)
      throws IOException {
    super.sendStatus(
        buffer,
        id,
        status > SftpConstants.SSH_FX_OP_UNSUPPORTED ? SftpConstants.SSH_FX_FAILURE : status,
        message,
        language);
  }
}
