/**
 * Downloads and failures as HTTP responses, for any server. Start at {@link
 * dev.strictpath.http.Download}.
 */
@NullMarked
package dev.strictpath.http;

import org.jspecify.annotations.NullMarked;
