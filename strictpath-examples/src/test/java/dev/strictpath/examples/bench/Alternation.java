package dev.strictpath.examples.bench;

import java.lang.reflect.Method;

/**
 * Times one row of short work in this JVM. A shared machine's speed drifts between one JMH fork and
 * the next by more than these rows differ, so the two sides take turns every few milliseconds.
 */
public final class Alternation {
  private static final int WARM_UP = 40;
  private static final int ROUNDS = 201;
  private static final int CALLS = 500;

  /** Keeps each result in use. */
  static volatile Object result;

  private Alternation() {}

  public static void main(String[] args) throws Exception {
    String[] names = args[0].split(" ", -1);
    if (names[0].endsWith("ByOpenat")) {
      WithoutOpenat2.filter();
    }
    SmallFile fixture = new SmallFile();
    fixture.create();
    try {
      Method work = SmallFile.class.getMethod(names[0].replace("ByOpenat", ""));
      // A baseline such as "-read" is the same work without that shortcut.
      String declined = names[1].startsWith("-") ? names[1] : "";
      Method baseline = declined.isEmpty() ? SmallFile.class.getMethod(names[1]) : work;
      fixture.kernel = declined.isEmpty() ? fixture.kernel : Declining.under(fixture.kernel);
      for (int i = 0; i < WARM_UP; i++) {
        time(work, fixture, "");
        time(baseline, fixture, declined);
      }
      Rounds rounds = new Rounds();
      for (int i = 0; i < ROUNDS; i++) {
        rounds.add(time(work, fixture, ""), time(baseline, fixture, declined));
      }
      rounds.print(args[0]);
    } finally {
      fixture.delete();
    }
  }

  private static double time(Method method, SmallFile fixture, String declined) throws Exception {
    Declining.name = declined;
    long start = System.nanoTime();
    for (int i = 0; i < CALLS; i++) {
      result = method.invoke(fixture);
    }
    return (System.nanoTime() - start) / (double) CALLS;
  }
}
