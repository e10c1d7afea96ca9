/**
 * Joins, and the one gate that every operation passes. It speaks of a scope and a place, and knows
 * none of its clients.
 */
@NullMarked
package dev.strictpath.internal.engine;

import org.jspecify.annotations.NullMarked;
