/** Tries changes to a directory on a draft, which can be looked at, rolled back and committed. */
@NullMarked
package dev.strictpath.overlay;

import org.jspecify.annotations.NullMarked;
