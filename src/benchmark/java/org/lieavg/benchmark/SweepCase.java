package org.lieavg.benchmark;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;
import org.lieavg.sweep.SweepResult;
import tech.tablesaw.api.Table;

/** A sweep of the chemistry, against a loop that derives once and makes single runs. */
final class SweepCase {
  private static final int SIDE = 100;
  private static final int ORDER = 4;
  private static final double END = 15;
  private static final double TOLERANCE = 1e-6;
  private static final double BOUND = 1e-3;

  /** One member in so many is checked. */
  private static final int STRIDE = 499;

  private SweepCase() {}

  static List<Race> races() {
    double error = error();
    Job plain = () -> () -> sweep(false).solve().table();
    return List.of(
        new Race("sweep", new Entrant("Sweep", "", error, () -> () -> sweep(true).solve().table()))
            .peer(new Entrant("a loop that uses `with`", "", error, SweepCase::loop), 5)
            .variant(new Entrant("the same without the estimate", "", error, plain), 0.5));
  }

  private static AveragedSystem system() {
    return Averaging.of(Problem.PAPER.model()).order(ORDER).build();
  }

  private static Sweep sweep(boolean estimate) {
    return Sweep.of(system())
        .vary("s2", 0.1, 0.14, SIDE)
        .vary("z2", 0.04, 0.06, SIDE)
        .until(END)
        .tolerance(TOLERANCE)
        .estimate(estimate);
  }

  private static Supplier<?> loop() {
    List<Map<String, Double>> rows = sweep(true).rows();
    return () -> {
      AveragedSystem system = system();
      return rows.stream().map(row -> single(system, row)).toList();
    };
  }

  /** One member by itself, with the same output as in the sweep. */
  private static double[] single(AveragedSystem system, Map<String, Double> row) {
    return Pullback.of(system.with("s2", row.get("s2")).with("z2", row.get("z2")))
        .until(END)
        .every(END)
        .tolerance(TOLERANCE)
        .solve()
        .last();
  }

  /** Of a sample of members against the direct solver, by the sweep and by the loop. */
  private static double error() {
    Model model = Problem.PAPER.model();
    AveragedSystem system = system();
    SweepResult result = sweep(true).solve();
    Main.require(result.failures() == 0, result.toString());
    Table table = result.table();
    double error = 0;
    for (int row = 0; row < table.rowCount(); row += STRIDE) {
      double s2 = table.doubleColumn("s2").get(row);
      double z2 = table.doubleColumn("z2").get(row);
      double[] exact = Direct.of(model.with("s2", s2).with("z2", z2)).until(END).solve().last();
      double[] single = single(system, Map.of("s2", s2, "z2", z2));
      for (int i = 0; i < exact.length; i++) {
        double swept = table.doubleColumn("last " + model.states().get(i)).get(row);
        error =
            Math.max(error, Math.max(Math.abs(swept - exact[i]), Math.abs(single[i] - exact[i])));
      }
    }
    Main.require(error <= BOUND, "The sweep has the error " + error);
    return error;
  }
}
