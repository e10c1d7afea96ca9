/** The {@code RECHECK} level: plain paths on any file system, inspected before each use. */
@NullMarked
package dev.strictpath.internal.io.recheck;

import org.jspecify.annotations.NullMarked;
