/** The one way for a feature to get the scope behind a handle, and a handle for a scope. */
@NullMarked
package dev.strictpath.internal.door;

import org.jspecify.annotations.NullMarked;
