/** Spring Boot's auto-configuration. It uses only what both Boot 3 and Boot 4 have. */
@NullMarked
package dev.strictpath.serde.internal.boot;

import org.jspecify.annotations.NullMarked;
