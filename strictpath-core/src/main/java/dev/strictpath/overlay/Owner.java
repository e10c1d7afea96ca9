package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The process that a scratch directory belongs to. An empty file is named after its number and the
 * second of its start. A lock would tell more, but would cost each draft a descriptor.
 */
final class Owner {
  private static final Pattern NAME = Pattern.compile("process-(\\d{1,18})-(\\d{1,18})");

  /** Two JVMs can work out slightly different times for one start. */
  private static final long SLACK_SECONDS = 5;

  private static final long PID = ProcessHandle.current().pid();
  private static final long START = startOf(ProcessHandle.current());

  /** The scratch directories that this process has in use. */
  private static final Set<String> OPEN = ConcurrentHashMap.newKeySet();

  private Owner() {}

  static void claim(Site scratch) throws IOException {
    Site mark =
        new Site(scratch.tree(), scratch.location().resolve("process-" + PID + "-" + START));
    Open.write(mark, new byte[0], Set.of(CREATE_NEW, WRITE));
    OPEN.add(scratch.location().toString());
  }

  static void leave(Site scratch) {
    OPEN.remove(scratch.location().toString());
  }

  static boolean isMark(String name) {
    return NAME.matcher(name).matches();
  }

  /** Tells whether the entry {@code name} marks {@code scratch} as that of an open overlay. */
  static boolean isAtWork(Site scratch, String name) {
    Matcher mark = NAME.matcher(name);
    if (!mark.matches()) {
      return false;
    }
    long pid = Long.parseLong(mark.group(1));
    long start = Long.parseLong(mark.group(2));
    return pid == PID
        ? OPEN.contains(scratch.location().toString())
        : ProcessHandle.of(pid)
            .filter(process -> Math.abs(startOf(process) - start) <= SLACK_SECONDS)
            .isPresent();
  }

  private static long startOf(ProcessHandle process) {
    return process.info().startInstant().orElse(Instant.EPOCH).getEpochSecond();
  }
}
