package dev.strictpath.internal.policy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;

/**
 * The limits that need metering.
 *
 * @param fileSize bytes in one file
 * @param totalSize bytes in all files
 * @param entries entries in the whole tree
 * @param directoryEntries entries directly in one directory
 */
public record Limits(long fileSize, long totalSize, long entries, long directoryEntries) {
  /** Stands for a limit that is not set. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** Tells whether any limit is set. */
  boolean areSet() {
    return haveTotals() || fileSize != UNLIMITED || directoryEntries != UNLIMITED;
  }

  boolean haveTotals() {
    return totalSize != UNLIMITED || entries != UNLIMITED;
  }

  Limits and(Limits other) {
    return new Limits(
        Math.min(fileSize, other.fileSize),
        Math.min(totalSize, other.totalSize),
        Math.min(entries, other.entries),
        Math.min(directoryEntries, other.directoryEntries));
  }

  static Refusal passed(long limit, String unit) {
    return new Refusal(Kind.QUOTA, "it would pass the limit of " + limit + " " + unit);
  }
}
