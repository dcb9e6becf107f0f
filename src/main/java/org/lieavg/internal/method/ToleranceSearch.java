package org.lieavg.internal.method;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Method;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Warning;

/** Tightens the direct solver's tolerance until the solution stops changing. */
final class ToleranceSearch {
  private static final int CHECKS = 1999;

  private ToleranceSearch() {}

  /** The run to replay. */
  static Outcome find(Definition model, Run run, double target) {
    Method direct = new DirectMethod(model);
    double tolerance = Math.max(run.tolerance(), 100 * Run.TIGHTEST);
    List<double[]> coarse = checkpoints(direct, run.tolerance(tolerance));
    while (true) {
      tolerance = tolerance < 1000 * Run.TIGHTEST ? Run.TIGHTEST : tolerance / 100;
      List<double[]> fine = checkpoints(direct, run.tolerance(tolerance));
      double absolute = 0;
      double scaled = 0;
      for (int k = 0; k < fine.size(); k++) {
        for (int i = 0; i < model.states().size(); i++) {
          double change = Math.abs(fine.get(k)[i] - coarse.get(k)[i]);
          absolute = Math.max(absolute, change);
          scaled = Math.max(scaled, change / Math.max(1, Math.abs(fine.get(k)[i])));
        }
      }
      Outcome outcome = new Outcome(direct, run.tolerance(tolerance), absolute, List.of());
      if (scaled <= target) {
        return outcome;
      } else if (tolerance == Run.TIGHTEST) {
        return outcome.warned(
            Warning.Kind.ACCURACY_MISSED,
            "The accuracy is not assured: at its tightest tolerance the direct solution still changes by "
                + Printer.rounded(absolute, 2)
                + ", as in a chaotic system. Shorten the run, or ask for less.");
      }
      coarse = fine;
    }
  }

  private static List<double[]> checkpoints(Method direct, Run run) {
    List<double[]> rows = new ArrayList<>();
    direct.propagate(run.every(run.until() / CHECKS), (t, x) -> rows.add(x.clone()));
    return rows;
  }
}
