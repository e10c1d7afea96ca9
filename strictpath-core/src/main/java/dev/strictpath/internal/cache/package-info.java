/** The read cache of a remote root: a tree around another, beneath every rule. */
@NullMarked
package dev.strictpath.internal.cache;

import org.jspecify.annotations.NullMarked;
