/**
 * A boundary as a {@code java.nio} file system. It only translates: each call resolves its path
 * anew and goes to the engine.
 */
@NullMarked
package dev.strictpath.internal.nio;

import org.jspecify.annotations.NullMarked;
