/** Paths and channels for a tree that does not hand its locations to a provider. */
@NullMarked
package dev.strictpath.internal.io.plain;

import org.jspecify.annotations.NullMarked;
