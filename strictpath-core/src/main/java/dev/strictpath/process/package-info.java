/**
 * Runs other programs inside a boundary, on Linux. Start at {@link
 * dev.strictpath.process.ConfinedCommand}.
 */
@NullMarked
package dev.strictpath.process;

import org.jspecify.annotations.NullMarked;
