/** A root whose whole tree is in one SQLite file. Start at {@link SqliteBoundary}. */
@NullMarked
package dev.strictpath.sqlite;

import org.jspecify.annotations.NullMarked;
