package dev.strictpath.process;

import java.io.IOException;

/** Why a program is not started. {@link Launch} puts the program's name in front. */
final class StartFailure extends IOException {
  private static final long serialVersionUID = 1;

  StartFailure(String reason) {
    super(reason);
  }
}
