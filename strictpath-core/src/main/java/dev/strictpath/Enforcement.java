package dev.strictpath;

import java.nio.file.SecureDirectoryStream;

/** How operations are kept inside the root while the tree changes, from weakest to strongest. */
public enum Enforcement {
  /** Every name is inspected again just before the operation. A narrow race remains. */
  RECHECK,
  /**
   * Each directory is opened from its parent through a {@link SecureDirectoryStream}. Reading,
   * writing, listing, moving and deleting are race-free; resolving, reading a link and making a
   * hard link are not.
   */
  DIRECTORY_HANDLE,
  /**
   * Every operation is race-free: Linux holds each directory and file by a descriptor, and refuses
   * every link on the way. A root in a SQLite file has this level on any system, because it holds
   * each entry by its number and hands none of its paths to the system.
   */
  KERNEL
}
