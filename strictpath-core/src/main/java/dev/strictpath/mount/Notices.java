package dev.strictpath.mount;

import dev.strictpath.internal.parse.Warnings;
import java.util.HashSet;
import java.util.Set;

/** Says what an error number cannot, once for each mount, so that no program can fill the log. */
final class Notices {
  private final Set<String> given = new HashSet<>();

  void warn(String message) {
    warn(message, message);
  }

  void warn(String topic, String message) {
    if (given.add(topic)) {
      Warnings.warn(message);
    }
  }
}
