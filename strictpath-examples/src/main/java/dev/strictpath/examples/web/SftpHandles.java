package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.apache.sshd.sftp.common.SftpConstants.EXT_CHECK_FILE_HANDLE;
import static org.apache.sshd.sftp.common.SftpConstants.EXT_CHECK_FILE_NAME;
import static org.apache.sshd.sftp.common.SftpConstants.EXT_MD5_HASH;
import static org.apache.sshd.sftp.common.SftpConstants.EXT_MD5_HASH_HANDLE;
import static org.apache.sshd.sftp.common.SftpConstants.SSH_FXP_FSETSTAT;
import static org.apache.sshd.sftp.common.SftpConstants.SSH_FXP_NAME;
import static org.apache.sshd.sftp.common.SftpConstants.SSH_FXP_READDIR;
import static org.apache.sshd.sftp.common.SftpConstants.SSH_FX_EOF;
import static org.apache.sshd.sftp.common.SftpConstants.SSH_FX_FAILURE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.apache.sshd.common.AttributeRepository.AttributeKey;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.sftp.common.SftpException;
import org.apache.sshd.sftp.common.SftpHelper;
import org.apache.sshd.sftp.server.DirectoryHandle;
import org.apache.sshd.sftp.server.FileHandle;
import org.apache.sshd.sftp.server.Handle;
import org.apache.sshd.sftp.server.SftpSubsystem;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;

/**
 * SSHD's SFTP, with handles that stand for a file and not for the name that it had. They count
 * towards one limit for each user, and a listing is one operation.
 */
abstract class SftpHandles extends SftpSubsystem {
  /** The most handles of one user, over all connections. */
  static final int MOST = 64;

  private static final AttributeKey<SftpWhereabouts> WHERE = new AttributeKey<>();
  private static final int ENTRIES_IN_A_REPLY = 100;

  private final Semaphore free;
  private final FileSystem uncounted;

  /** {@code free} has a permit for each handle that the user may still open. */
  SftpHandles(ChannelSession channel, SftpSubsystemFactory settings, Home home, Semaphore free) {
    super(channel, settings);
    this.free = free;
    uncounted = home.uncounted.asFileSystem();
  }

  @Override
  protected String doOpen(
      int id, String path, int flags, int access, Map<String, Object> attributes)
      throws IOException {
    attributes.keySet().retainAll(Set.of(SftpAttributes.PERMISSIONS)); // a size is only a hint here
    return open(path, () -> super.doOpen(id, path, flags, access, attributes));
  }

  @Override
  protected String doOpenDir(int id, String path, Path folder, LinkOption... options)
      throws IOException {
    if (!Files.readAttributes(resolveFile(path), BasicFileAttributes.class).isDirectory()) {
      throw new NoSuchFileException(path, null, "it is not a directory");
    }
    return open(path, () -> super.doOpenDir(id, path, uncounted(path), options));
  }

  private interface Opening {
    String run() throws IOException;
  }

  private String open(String path, Opening opening) throws IOException {
    if (!free.tryAcquire()) {
      throw new SftpException(SSH_FX_FAILURE, "a user can have " + MOST + " files open at once");
    }
    String handle = null;
    try {
      handle = opening.run();
      get(handle, Handle.class).setAttribute(WHERE, new SftpWhereabouts(uncounted(path)));
    } catch (IOException e) {
      if (handle == null) {
        throw e;
      }
      // It is open but has no name: it was renamed at once, or a store shows it only when it is
      // closed.
    } finally {
      if (handle == null) {
        free.release();
      }
    }
    return handle;
  }

  @Override
  protected void doClose(int id, String handle) throws IOException {
    int open = handles.size();
    try {
      super.doClose(id, handle);
    } finally {
      free.release(open - handles.size());
    }
  }

  @Override
  protected void closeAllHandles() {
    int open = handles.size();
    super.closeAllHandles();
    free.release(open);
  }

  @Override
  protected void doWrite(
      int id, String handle, long offset, int length, byte[] data, int start, int remaining)
      throws IOException {
    // SSHD appends by asking for the size, so two who append would write over each other.
    synchronized (get(handle, FileHandle.class).isOpenAppend() ? free : handles) {
      super.doWrite(id, handle, offset, length, data, start, remaining);
    }
  }

  @Override
  protected Map<String, Object> doFStat(int id, String handle, int flags) throws IOException {
    SftpAttributes.read(getDefaultDirectory()); // for the rate limit, which a search does not spend
    Handle open = get(handle, Handle.class);
    SftpWhereabouts where = open.getAttribute(WHERE);
    Map<String, Object> attributes = new HashMap<>();
    if (where != null) {
      where.find();
      attributes.putAll(SftpAttributes.of(where.attributes()));
    }
    if (open instanceof FileHandle file) {
      attributes.put(SftpAttributes.SIZE, file.getFileChannel().size());
    }
    return attributes;
  }

  @Override
  protected void doFSetStat(int id, String handle, Map<String, ?> attributes) throws IOException {
    Map<String, ?> rest =
        attributes.containsKey(SftpAttributes.SIZE)
            ? SftpAttributes.resize(get(handle, FileHandle.class).getFileChannel(), attributes)
            : attributes;
    if (!rest.isEmpty()) {
      doSetStat(id, pathOf(handle), SSH_FXP_FSETSTAT, "", rest, true);
    }
  }

  @Override
  protected void doCopyData(int id, String from, long start, long length, String to, long at)
      throws IOException {
    FileHandle source = get(from, FileHandle.class);
    FileHandle target = get(to, FileHandle.class);
    long left =
        Math.min(length == 0 ? Long.MAX_VALUE : length, source.getFileChannel().size() - start);
    if (source.equals(target) && Math.abs(at - start) < left) {
      throw new SftpException(SSH_FX_FAILURE, "the two ranges overlap");
    }
    byte[] chunk = new byte[32 * 1024];
    for (long done = 0; done < left; ) {
      int count = source.read(chunk, 0, (int) Math.min(chunk.length, left - done), start + done);
      if (count < 0) {
        throw new EOFException("the file has become shorter");
      }
      doWrite(id, to, at + done, count, chunk, 0, count);
      done += count;
    }
  }

  @Override
  protected byte[] doMD5Hash(
      int id, String type, String target, long start, long length, byte[] quick) throws Exception {
    return super.doMD5Hash(
        id,
        EXT_MD5_HASH,
        type.equals(EXT_MD5_HASH_HANDLE) ? pathOf(target) : target,
        start,
        length,
        quick);
  }

  @Override
  protected void doCheckFileHash(
      int id,
      String type,
      String target,
      Collection<String> algorithms,
      long start,
      long length,
      int block,
      Buffer reply)
      throws Exception {
    super.doCheckFileHash(
        id,
        EXT_CHECK_FILE_NAME,
        type.equals(EXT_CHECK_FILE_HANDLE) ? pathOf(target) : target,
        algorithms,
        start,
        length,
        block,
        reply);
  }

  /** SSHD's own looks each entry up by its path, and fails the listing if one has just gone. */
  @Override
  protected void doReadDir(Buffer buffer, int id) throws IOException {
    Map<String, BasicFileAttributes> entries;
    try {
      entries = nextEntries(get(buffer.getString(ISO_8859_1), DirectoryHandle.class));
    } catch (IOException | RuntimeException e) {
      sendStatus(prepareReply(buffer), id, e, SSH_FXP_READDIR);
      return;
    }
    if (entries.isEmpty()) {
      sendStatus(prepareReply(buffer), id, SSH_FX_EOF, "");
    } else {
      sendNames(buffer, id, entries);
    }
  }

  private void sendNames(Buffer buffer, int id, Map<String, BasicFileAttributes> entries)
      throws IOException {
    Buffer reply = prepareReply(buffer);
    reply.putByte((byte) SSH_FXP_NAME);
    reply.putInt(id);
    reply.putInt(entries.size());
    entries.forEach(
        (name, found) -> {
          Map<String, Object> attributes = SftpAttributes.of(found);
          reply.putString(name);
          reply.putString(SftpHelper.getLongName(name, attributes));
          writeAttrs(reply, attributes);
        });
    send(reply);
  }

  private static Map<String, BasicFileAttributes> nextEntries(DirectoryHandle folder)
      throws IOException {
    Map<String, BasicFileAttributes> entries = new LinkedHashMap<>();
    if (!folder.isSendDot() && !folder.hasNext()) {
      return entries;
    }
    Path path = find(folder);
    if (folder.isSendDot()) {
      folder.markDotSent();
      entries.put(".", SftpAttributes.read(path));
      entries.put("..", SftpAttributes.read(requireNonNullElse(path.getParent(), path)));
    }
    while (entries.size() < ENTRIES_IN_A_REPLY && folder.hasNext()) {
      Path name = requireNonNull(folder.next().getFileName());
      for (Path tried = null; !path.equals(tried); ) {
        tried = path;
        try {
          entries.put(SftpNames.text(name), SftpAttributes.read(path.resolve(name)));
        } catch (NoSuchFileException e) {
          path = find(folder); // either the entry has been deleted, or the folder has been renamed
        }
      }
    }
    return entries;
  }

  private static Path find(Handle handle) throws NoSuchFileException {
    return Optional.ofNullable(handle.getAttribute(WHERE))
        .flatMap(SftpWhereabouts::find)
        .orElseThrow(
            () -> new NoSuchFileException(null, null, "what is open has no name any more"));
  }

  /** Returns the present name of what is open, as a client would spell it. */
  private String pathOf(String handle) throws IOException {
    return SftpNames.text(find(get(handle, Handle.class)));
  }

  private Path uncounted(String path) {
    return SftpNames.parse(uncounted, path).toAbsolutePath();
  }

  private <H extends Handle> H get(String handle, Class<H> type) throws IOException {
    return validateHandle(handle, handles.get(handle), type);
  }
}
