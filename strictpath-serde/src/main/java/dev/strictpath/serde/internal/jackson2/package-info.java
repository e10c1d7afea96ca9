/** Reading paths with Jackson 2. */
@NullMarked
package dev.strictpath.serde.internal.jackson2;

import org.jspecify.annotations.NullMarked;
