/** The {@code DIRECTORY_HANDLE} level: the JDK's secure directory streams. */
@NullMarked
package dev.strictpath.internal.io.handle;

import org.jspecify.annotations.NullMarked;
