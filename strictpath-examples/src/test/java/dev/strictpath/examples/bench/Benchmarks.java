package dev.strictpath.examples.bench;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks and prints each beside its baseline. Arguments are patterns of names. */
public final class Benchmarks {
  /** Work, baseline, and the highest ratio aimed for: with JNA, and without it if that differs. */
  private static final String SHORT =
      """
      join realPath 0.5 0.4
      joinMissing realPath 0.5
      joinVirtual realPath 0.5
      joinRead realPathRead 0.75 0.6
      heldRead filesRead 1.1 1.0
      joinRead filesRead 1.5 1.3
      joinLinked realPathLinked 1.3 1.2
      joinLastLinked realPathLastLinked
      joinAbsoluteLink realPathAbsoluteLink
      joinClimbing realPathClimbing 1.6 1.3
      heldWrite filesWrite 1.5 1.3
      heldSize filesSize 3.0 2.5
      joinReadPolicy joinRead 1.25
      heldOpen filesOpen 2.0 1.8
      joinDepth16 joinDepth1 1.3
      viewRead joinRead 1.15
      draftJoinRead joinRead 1.5
      draftHeldRead heldRead 1.5
      joinByOpenat realPath
      joinReadByOpenat realPathRead
      joinHandles realPath 1.2
      joinRecheck realPath 1.2
      joinReadHandles realPathRead
      joinReadRecheck realPathRead
      joinRead sshdRead
      refusal realPath
      normalize realPath
      canonicalFile realPath
      quotaWriteNew writeNew 1.5
      quotaOverwrite overwrite 1.5
      joinRead -isCanonical-resolve 0.8
      joinLinkedRead -resolve 0.8
      joinSizeRead -size 0.8
      joinRead -read 0.8
      joinStream -open 0.8
      writeNew -write 0.8
      """;

  /** The same for work that takes long or needs two threads, which JMH runs. */
  private static final String LONG =
      """
      stream filesStream 1.05
      walk filesWalk 1.1
      viewWalk filesWalk 1.5
      extract uncheckedExtract 1.2
      extract uncheckedContentOnly
      extract extractPlainly 0.8
      fill40000 tenTimes4000
      joinTwoThreads realPathTwoThreads
      worst quarterOfWorst
      """;

  private static final int ROUNDS = 5;

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Predicate<String> wanted = Pattern.compile(String.join("|", args)).asPredicate();
    System.out.printf("%-20s %14s  %-22s %14s %6s%n", "benchmark", "ns", "baseline", "ns", "ratio");
    for (String row : SHORT.lines().filter(wanted).toList()) {
      System.out.print(
          FreshJvm.run("-Xms128m", "-XX:+AlwaysPreTouch", Alternation.class.getName(), row));
    }
    for (String row : LONG.lines().filter(wanted).toList()) {
      String[] names = row.split(" ", -1);
      Rounds rounds = new Rounds();
      for (int round = 0; round < ROUNDS; round++) {
        rounds.add(jmh(names[0]), jmh(names[1]));
      }
      rounds.print(row);
    }
    for (String stack : List.of("servlet", "reactive")) {
      if (wanted.test(stack + "Download")) {
        System.out.print(FreshJvm.run("-Xms256m", "-Xmx256m", Serving.class.getName(), stack));
      }
    }
    if (wanted.test("copyTree")) {
      System.out.print(FreshJvm.run("-Xms128m", BesideCp.class.getName()));
    }
    if (wanted.test("overlay")) {
      System.out.print(FreshJvm.run("-Xms128m", Drafting.class.getName()));
    }
    if (wanted.test("sqlite")) {
      System.out.print(FreshJvm.run("-Xms256m", BesideJdbc.class.getName()));
    }
    if (wanted.test("start")) {
      System.out.print(FreshJvm.run("-Xms128m", Starting.class.getName()));
    }
    if (wanted.test("mount")) {
      BesideBindfs.report();
    }
    if (wanted.test("tools")) {
      BesideTools.report();
    }
    if (wanted.test("fresh")) {
      FreshJvm.report();
    }
  }

  private static double jmh(String name) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include("\\." + name + "$")
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true);
    return new Runner(options.build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }
}
