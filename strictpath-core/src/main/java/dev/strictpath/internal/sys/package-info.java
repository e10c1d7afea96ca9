/**
 * Native calls. {@link dev.strictpath.internal.sys.Syscall} makes every system call, and {@link
 * dev.strictpath.internal.sys.PosixSpawn} starts a program.
 */
@NullMarked
package dev.strictpath.internal.sys;

import org.jspecify.annotations.NullMarked;
