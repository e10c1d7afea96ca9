package dev.strictpath.internal.nio;

import dev.strictpath.internal.engine.Operand;
import java.io.IOException;

/** What a call is about: a path, or a path from an open directory. */
interface Locatable {
  /** Resolves it now; unless {@code follow}, a link at its end stays a link. */
  Operand locate(boolean follow) throws IOException;
}
