/** Reading paths with Jackson 3. */
@NullMarked
package dev.strictpath.serde.internal.jackson3;

import org.jspecify.annotations.NullMarked;
