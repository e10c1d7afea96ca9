/**
 * Readers of tar, zip and 7z. They take untrusted bytes, give members, and touch no file system.
 */
@NullMarked
package dev.strictpath.internal.formats;

import org.jspecify.annotations.NullMarked;
