package dev.strictpath.examples.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The times of some work and of its baseline, in nanoseconds, taken in turn.
 *
 * @param work one time for each round
 * @param baseline one time for each round
 */
record Rounds(List<Double> work, List<Double> baseline) {
  Rounds() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  void add(double workTime, double baselineTime) {
    work.add(workTime);
    baseline.add(baselineTime);
  }

  /** Prints the median times, and the median and quartiles of the rounds' own ratios. */
  void print(String row) {
    String[] fields = row.split(" ", -1);
    List<Double> ratios =
        IntStream.range(0, work.size()).mapToObj(i -> work.get(i) / baseline.get(i)).toList();
    double ratio = quartile(ratios, 2);
    String verdict = "";
    if (fields.length > 2) {
      String target = fields[Runtime.version().feature() < 22 ? 2 : fields.length - 1];
      verdict = (ratio < Double.parseDouble(target) + 0.005 ? "meets " : "MISSES ") + target;
    }
    System.out.printf(
        "%-20s %,14.0f  %-22s %,14.0f %6.2f (%.2f to %.2f)  %s%n",
        fields[0],
        quartile(work, 2),
        fields[1],
        quartile(baseline, 2),
        ratio,
        quartile(ratios, 1),
        quartile(ratios, 3),
        verdict);
  }

  static double quartile(List<Double> values, int which) {
    return values.stream().sorted().toList().get((values.size() - 1) * which / 4);
  }
}
