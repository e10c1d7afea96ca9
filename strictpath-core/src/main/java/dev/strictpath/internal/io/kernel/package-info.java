/** The {@code KERNEL} level: {@code openat2}, and the JDK's own calls on what it holds. */
@NullMarked
package dev.strictpath.internal.io.kernel;

import org.jspecify.annotations.NullMarked;
