package dev.strictpath.examples.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the benchmarks and prints each beside its baseline. Arguments go to JMH. */
public final class Benchmarks {
  /** Benchmark, baseline, and the highest ratio aimed for. */
  private static final String RATIOS =
      """
      join realPath 0.5
      joinMissing realPath 0.5
      joinVirtual realPath 0.5
      joinVirtualMissing realPath 0.5
      joinRead realPathRead 0.75
      heldRead filesRead 1.1
      joinDepth16 joinDepth1 1.3
      stream filesStream 1.05
      walk filesWalk 1.1
      viewRead joinRead 1.15
      viewWalk filesWalk 1.5
      viewRead sshdRead
      joinHandles realPath 1.2
      joinRecheck realPath 1.2
      extract uncheckedExtract 1.2
      extract uncheckedContentOnly
      joinReadPolicy joinRead
      joinLinked realPathLinked
      joinTwoThreads realPathTwoThreads
      refusal realPath
      heldWrite filesWrite
      joinRead sshdRead
      joinReadHandles realPathRead
      joinReadRecheck realPathRead
      normalize realPath
      canonicalFile realPath
      worst quarterOfWorst
      """;

  /**
   * A shared machine's speed drifts, so the set is repeated and the medians of the rounds are
   * compared.
   */
  private static final int ROUNDS = 5;

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    var options =
        new OptionsBuilder()
            .parent(new CommandLineOptions(args))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true);
    Map<String, List<RunResult>> results = new HashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (RunResult result : new Runner(options.build()).run()) {
        results
            .computeIfAbsent(result.getPrimaryResult().getLabel(), label -> new ArrayList<>())
            .add(result);
      }
    }
    System.out.printf(
        "%n%-20s %14s %6s %10s  %-20s %14s %6s%n",
        "benchmark", "ns", "spread", "bytes", "baseline", "ns", "ratio");
    RATIOS
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(row -> print(row, results.get(row[0]), results.get(row[1])));
    if (args.length == 0) {
      FreshJvm.start("-Dstrictpath.enforcement=directory_handle", FreshJvm.class.getName());
      FreshJvm.start(FreshJvm.class.getName(), "heap");
    }
  }

  private static double[] sortedTimes(List<RunResult> rounds) {
    return rounds.stream()
        .mapToDouble(round -> round.getPrimaryResult().getStatistics().getPercentile(50))
        .sorted()
        .toArray();
  }

  private static void print(String[] row, List<RunResult> result, List<RunResult> baseline) {
    if (result == null || baseline == null) {
      return;
    }
    double[] times = sortedTimes(result);
    double time = times[ROUNDS / 2];
    double base = sortedTimes(baseline)[ROUNDS / 2];
    String verdict =
        row.length < 3
            ? ""
            : (time / base <= Double.parseDouble(row[2]) ? "meets " : "MISSES ") + row[2];
    System.out.printf(
        "%-20s %,14.0f %5.0f%% %,10.0f  %-20s %,14.0f %6.2f  %s%n",
        row[0],
        time,
        100 * (times[ROUNDS - 1] - times[0]) / time,
        result.get(0).getSecondaryResults().get("gc.alloc.rate.norm").getScore(),
        row[1],
        base,
        time / base,
        verdict);
  }
}
