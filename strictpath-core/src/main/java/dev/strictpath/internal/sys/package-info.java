/** Native calls. {@link dev.strictpath.internal.sys.Syscall} is the only way to make one. */
@NullMarked
package dev.strictpath.internal.sys;

import org.jspecify.annotations.NullMarked;
