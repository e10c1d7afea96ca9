package dev.strictpath.internal.formats;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a reader has to know of its caller's options.
 *
 * @param charset the character set of the names, or null for the format's own
 * @param maxEntries how many entries an index may list
 * @param maxBytes how much content the archive may hold
 * @param heap counts what the reader keeps for each entry
 */
public record ReadOptions(
    @Nullable Charset charset, long maxEntries, long maxBytes, HeapShare heap) {}
