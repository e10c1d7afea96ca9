/** The {@code RECHECK} level on an object store, which has keys and no links. */
@NullMarked
package dev.strictpath.internal.io.store;

import org.jspecify.annotations.NullMarked;
