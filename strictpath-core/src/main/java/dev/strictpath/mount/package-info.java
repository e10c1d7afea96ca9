/** Shows a boundary to other programs as a FUSE file system, on Linux. Start at {@link Mount}. */
@NullMarked
package dev.strictpath.mount;

import org.jspecify.annotations.NullMarked;
