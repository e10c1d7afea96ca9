package dev.strictpath.examples.web;

import dev.strictpath.PathRejectedException;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.apache.sshd.server.session.ServerSession;
import org.apache.sshd.sftp.common.SftpConstants;
import org.apache.sshd.sftp.common.SftpException;
import org.apache.sshd.sftp.common.extensions.openssh.AbstractOpenSSHExtensionParser.OpenSSHExtension;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;
import org.apache.sshd.sftp.server.UnsupportedAttributePolicy;

/** One SFTP channel. It answers as OpenSSH's server does where SSHD would not. */
final class SftpSession extends SftpHandles {
  private static final String STATVFS = "statvfs@openssh.com";
  private static final int BLOCK = 1024;
  private static final int LONGEST_NAME = 255;

  private SftpSession(
      ChannelSession channel, SftpSubsystemFactory settings, Home home, Semaphore free) {
    super(channel, settings, home, free);
  }

  static SftpSubsystemFactory factory(Storage storage) {
    Map<String, Semaphore> free = new ConcurrentHashMap<>();
    SftpSubsystemFactory factory =
        new SftpSubsystemFactory() {
          @Override
          public Command createSubsystem(ChannelSession channel) {
            String user = channel.getSession().getUsername();
            return new SftpSession(
                channel,
                this,
                storage.home(user),
                free.computeIfAbsent(user, name -> new Semaphore(MOST)));
          }
        };
    factory.setFileSystemAccessor(new SftpAccess());
    factory.setUnsupportedAttributePolicy(UnsupportedAttributePolicy.ThrowException);
    return factory;
  }

  @Override
  protected void process(Buffer request) throws IOException {
    super.process(SftpNames.lossless(request));
  }

  /** SSHD's own takes a backslash for a slash. */
  @Override
  protected Path resolveFile(String text) {
    return SftpNames.parse(fileSystem, text).toAbsolutePath();
  }

  /** SSHD's own trims the text, and takes {@code link/..} for the folder that the link is in. */
  @Override
  protected void doRealPath(Buffer buffer, int id) throws IOException {
    Path path;
    try {
      path = realPath(resolveFile(buffer.getString()));
    } catch (IOException | RuntimeException e) {
      sendStatus(prepareReply(buffer), id, e, SftpConstants.SSH_FXP_REALPATH);
      return;
    }
    sendLink(prepareReply(buffer), id, path, SftpNames.text(path));
  }

  /** Clients also ask for a name that they are about to make. */
  private static Path realPath(Path path) throws IOException {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException e) {
      return path.normalize();
    }
  }

  @Override
  protected void createLink(int id, String target, String link, boolean symbolic)
      throws IOException {
    getFileSystemAccessor()
        .createLink(this, resolveFile(link), SftpNames.parse(fileSystem, target), symbolic);
  }

  @Override
  protected void doMakeDirectory(int id, String text, Map<String, ?> attributes)
      throws IOException {
    Path path = resolveFile(text);
    Files.createDirectory(
        path, SftpAccess.atCreation(path, attributes.get(SftpAttributes.PERMISSIONS), true));
  }

  @Override
  protected void setFileAttributes(Path file, Map<String, ?> attributes, LinkOption... options)
      throws IOException {
    if (Stream.of("uid", "gid", "owner", "group").anyMatch(attributes::containsKey)) {
      // cp -p goes on after this answer, and not after "unsupported"
      throw new AccessDeniedException(file.toString(), null, "the owner cannot be changed");
    }
    Map<String, ?> rest = attributes;
    if (attributes.containsKey(SftpAttributes.SIZE)) {
      Set<OpenOption> writing = new HashSet<>(List.of(options));
      writing.add(StandardOpenOption.WRITE);
      try (SeekableByteChannel channel = Files.newByteChannel(file, writing)) {
        rest = SftpAttributes.resize(channel, attributes);
      }
    }
    super.setFileAttributes(file, rest, options);
  }

  @Override
  protected void writeAttrs(Buffer buffer, Map<String, ?> attributes) {
    super.writeAttrs(buffer, SftpAttributes.toSend(attributes));
  }

  @Override
  protected List<OpenSSHExtension> resolveOpenSSHExtensions(ServerSession session) {
    List<OpenSSHExtension> all = new ArrayList<>(super.resolveOpenSSHExtensions(session));
    all.add(new OpenSSHExtension(STATVFS, "2"));
    all.add(new OpenSSHExtension(SftpConstants.EXT_COPY_DATA, "1"));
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
    } else if (failure instanceof SftpException told) {
      sendStatus(buffer, id, told.getStatus(), told.getMessage());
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
