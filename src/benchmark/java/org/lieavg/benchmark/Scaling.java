package org.lieavg.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.List;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.model.Model;
import org.lieavg.sweep.SweepResult;
import tech.tablesaw.api.Table;

/** The cases that are not one run against an integrator: derivations, a large model, a sweep. */
final class Scaling {
  private static final double NONE = Double.NaN;
  private static final double BOUND = 1e-3;
  private static final int LARGEST_GROWTH = 12;

  /** A loop of all the members would take minutes, so every so many are timed, and scaled up. */
  private static final int DERIVING_STRIDE = 101;

  private static final int CHECKED_STRIDE = 499;

  private Scaling() {}

  static void sympy(Tables tables) {
    int order = 6;
    double[] point = {1.3, 0.45};
    double[] ours = Averaging.of(Jobs.harmonicChemistry()).order(order).build().rates(point);
    double seconds = Timed.warm(Jobs.name("harmonic", order));
    double cold = Timed.cold(Jobs.name("harmonic", order));
    tables.run("sympy", "lieavg", "order 6, warm", NONE, seconds);
    tables.run("sympy", "lieavg", "order 6, new JVM", NONE, cold);
    double[] theirs = Programs.sympy(order, point);
    double error = Math.max(Math.abs(theirs[1] - ours[0]), Math.abs(theirs[2] - ours[1]));
    Main.require(error < 1e-12, "SymPy's averaged field differs by " + error);
    tables.run("sympy", "SymPy", "sparse polynomials", error, theirs[0]);
    tables.ratio("sympy", "SymPy", theirs[0] / seconds, NONE, 500);
  }

  static void derivations(Tables tables) {
    String job = Jobs.name("compile", Problem.PAPER, 8);
    tables.setUp("chemistry, order 8", Timed.cold(job), NONE, Timed.warm(job), "");
    for (int order : new int[] {2, 6}) {
      double before = liveBytes();
      Object formulas = Jobs.duffing(order);
      String kept = Tables.rounded((liveBytes() - before) / 1e6) + " MB kept";
      Reference.reachabilityFence(formulas);
      job = Jobs.name("duffing", order);
      tables.setUp(
          "symbolic Duffing, order " + order + (order == 2 ? "" : ", " + kept),
          Timed.cold(job),
          NONE,
          order == 2 ? Timed.warm(job) : Timed.slow(job),
          "");
    }
  }

  static void ring(Tables tables) {
    double[][] seconds = new double[2][2];
    double[] bytes = new double[2];
    for (int size = 0; size < 2; size++) {
      int cells = size == 0 ? 100 : 1000;
      double before = liveBytes();
      Trajectory run = Jobs.ring(cells, false);
      bytes[size] = liveBytes() - before;
      Trajectory exact = Direct.of(run.model()).until(20).every(0.5).tolerance(1e-8).solve();
      double error = run.errorAgainst(exact).doubleColumn("sup error").max();
      Main.require(error <= BOUND, "The ring has the error " + error);
      for (int estimate = 0; estimate < 2; estimate++) {
        seconds[size][estimate] = Timed.slow(Jobs.name("ring", cells, estimate == 1));
        String settings =
            cells
                + " cells"
                + (estimate == 1 ? "" : ", " + Tables.rounded(bytes[size] / 1e6) + " MB kept");
        tables.run(
            "ring",
            (estimate == 1 ? Contender.ESTIMATED : Contender.PULLBACK).label,
            settings,
            error,
            seconds[size][estimate]);
      }
    }
    double time = seconds[1][0] / seconds[0][0];
    tables.ratio("ring", "100 cells: time", time, seconds[1][1] / seconds[0][1], atMost(time));
    tables.ratio(
        "ring", "100 cells: memory", bytes[1] / bytes[0], NONE, atMost(bytes[1] / bytes[0]));
  }

  private static String atMost(double growth) {
    return "at most " + LARGEST_GROWTH + (growth <= LARGEST_GROWTH ? "x, met" : "x, MISSED");
  }

  /** The heap, and the generated classes. */
  private static double liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP || pool.getName().equals("Metaspace"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }

  static void sweep(Tables tables) {
    double error = sweepError();
    int members = Jobs.SWEEP_SIDE * Jobs.SWEEP_SIDE;
    double[][] seconds = new double[3][2];
    for (int k = 0; k < 2; k++) {
      boolean estimate = k == 1;
      String settings = estimate ? "with estimate" : "";
      seconds[0][k] = Timed.slow(Jobs.name("sweep", estimate));
      seconds[1][k] = Timed.slow(Jobs.name("loop", estimate, false, 1));
      seconds[2][k] =
          Timed.warm(Jobs.name("loop", estimate, true, DERIVING_STRIDE))
              * members
              / (members / DERIVING_STRIDE);
      tables.run("sweep", "Sweep", settings, error, seconds[0][k]);
      tables.run("sweep", "loop that uses `with`", settings, NONE, seconds[1][k]);
      tables.run("sweep", "loop that derives each time", settings, NONE, seconds[2][k]);
    }
    tables.ratio(
        "sweep",
        "loop that derives each time",
        seconds[2][0] / seconds[0][0],
        seconds[2][1] / seconds[0][1],
        4);
    tables.ratio(
        "sweep",
        "loop that uses `with`",
        seconds[1][0] / seconds[0][0],
        seconds[1][1] / seconds[0][1],
        4);
  }

  /** Of a sample of members against the direct solver. Both loops must give what the sweep does. */
  private static double sweepError() {
    Model model = Problem.PAPER.model();
    SweepResult result = Jobs.sweep(model, false).solve();
    Main.require(result.failures() == 0, result.toString());
    Table table = result.table();
    List<double[]> bound = Jobs.loop(false, false, CHECKED_STRIDE).get();
    List<double[]> derived = Jobs.loop(false, true, CHECKED_STRIDE).get();
    double error = 0;
    for (int k = 0; k < bound.size(); k++) {
      int row = k * CHECKED_STRIDE;
      Model member =
          model
              .with("s2", table.doubleColumn("s2").get(row))
              .with("z2", table.doubleColumn("z2").get(row));
      double[] exact = Direct.of(member).until(Jobs.SWEEP_END).solve().last();
      for (int i = 0; i < exact.length; i++) {
        double swept = table.doubleColumn("last " + model.states().get(i)).get(row);
        error = Math.max(error, Math.abs(swept - exact[i]));
        double gap =
            Math.max(Math.abs(swept - bound.get(k)[i]), Math.abs(swept - derived.get(k)[i]));
        Main.require(gap < 1e-9, "A loop differs from the sweep by " + gap);
      }
    }
    Main.require(error <= BOUND, "The sweep has the error " + error);
    return error;
  }
}
