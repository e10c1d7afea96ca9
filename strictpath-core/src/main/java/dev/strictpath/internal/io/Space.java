package dev.strictpath.internal.io;

import dev.strictpath.internal.parse.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The room on a mount, in bytes.
 *
 * @param total its size
 * @param unallocated what no file uses
 * @param usable what this process can still write
 */
public record Space(long total, long unallocated, long usable) {
  /** Measures the mount that holds {@code directory}. */
  public static Space at(Path directory) throws IOException {
    if (Platform.of(directory).isHost()) {
      File file = directory.toFile(); // a FileStore needs a mount table, which a container may lack
      long total = file.getTotalSpace();
      if (total > 0) {
        return new Space(total, file.getFreeSpace(), file.getUsableSpace());
      }
    }
    FileStore store = Files.getFileStore(directory);
    return new Space(store.getTotalSpace(), store.getUnallocatedSpace(), store.getUsableSpace());
  }

  /** Returns the block size of the mount that holds {@code anchor}. */
  public static long blockSize(Path anchor) throws IOException {
    if (Platform.of(anchor).isProviderless()) {
      throw new FileSystemException(null, null, "this file system has no blocks");
    }
    return Files.getFileStore(anchor).getBlockSize();
  }
}
