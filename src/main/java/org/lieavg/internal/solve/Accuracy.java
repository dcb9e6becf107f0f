package org.lieavg.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Truncation;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.model.Definition;

/**
 * Chooses the order and the tolerance that keep the sup error below a target, or else goes direct.
 */
public final class Accuracy {
  public static final double FINEST = 1e-12;

  private static final int[] ORDERS = {2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22};

  /** No higher order is tried after a derivation of this size, or from order 12 on a hundredth. */
  private static final long LARGE = 100_000;

  private static final int CHECKS = 1999;

  private final Definition model;
  private final Run run;
  private final double target;
  private String reason = "";

  private Accuracy(Definition model, Run run, double target) {
    this.model = model;
    this.run = run;
    this.target = target;
  }

  /** Settles the method first, so that rows are only given out once. */
  public static Outcome solve(
      Definition model, boolean stroboscopic, Run run, double target, Rows rows) {
    if (!run.method().adapts()) {
      throw new InputException(
          "An accuracy cannot be promised with a fixed step. Leave out either the integrator or the accuracy.");
    }
    run.start(model);
    Accuracy accuracy = new Accuracy(model, run, target);
    Outcome choice = accuracy.byAveraging(stroboscopic);
    choice = choice != null ? choice : accuracy.directly();
    Averaged averaged = choice.averaged();
    Outcome outcome =
        averaged == null
            ? Solver.direct(model, choice.run(), rows)
            : new Solver(averaged, choice.run()).pullback(false, rows);
    return outcome.estimated(choice.estimate(), choice.warnings());
  }

  /** A tolerance that the user set is never loosened. */
  private double firstTolerance() {
    return Math.max(
        Run.TIGHTEST,
        Double.isNaN(run.tolerance()) ? target / 100 : Math.min(run.tolerance(), target / 100));
  }

  private @Nullable Outcome byAveraging(boolean stroboscopic) {
    boolean smooth;
    try {
      smooth = ForcedFlow.standard(model).isSmoothInStates();
    } catch (InputException noPeriod) {
      reason = String.valueOf(noPeriod.getMessage());
      return null;
    }
    double tolerance = firstTolerance();
    double best = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int order : smooth ? ORDERS : new int[] {1}) {
      try {
        Averaged averaged = Averaged.of(model, new Truncation(order, order, stroboscopic));
        Run trial = run.tolerance(tolerance);
        Solver solver = new Solver(averaged, trial);
        // The estimate is trusted to a factor of two.
        ErrorEstimate error = solver.trial(target / 2);
        if (error.scaled() <= target / 2) {
          return new Outcome(averaged, trial, error.absolute(), List.of());
        }
        // An error that builds up late may be the integrator's as well as the series'.
        boolean late = error.reached() > 0;
        tolerance = late ? Math.max(Run.TIGHTEST, tolerance / 20) : tolerance;
        stalls = late && tolerance > Run.TIGHTEST || error.scaled() < 0.7 * best ? 0 : stalls + 1;
        best = late ? best : Math.min(best, error.scaled());
        if (stalls >= 3
            || averaged.size() > (order < 12 ? LARGE : LARGE / 100)
            || order == ORDERS[ORDERS.length - 1]
            || !smooth) {
          String divergence = solver.divergence(error);
          reason =
              !smooth
                  ? "A state sits in a kink or jump, which allows only order 1."
                  : divergence != null ? divergence : "Orders up to " + order + " were tried.";
          return null;
        }
      } catch (ComputationException | InputException e) {
        reason = "Order " + order + " failed. " + e.getMessage();
        if (++stalls >= 3 || e instanceof InputException) {
          return null;
        }
      }
    }
    return null;
  }

  /** Tightens the tolerance until the solution stops changing. */
  private Outcome directly() {
    List<String> warnings = new ArrayList<>();
    warnings.add(
        "The direct solver was used, as averaging does not reach the accuracy "
            + Printer.number(target)
            + ". "
            + reason);
    double tolerance = Math.max(firstTolerance(), 100 * Run.TIGHTEST);
    List<double[]> coarse = checkpoints(tolerance);
    while (true) {
      tolerance = tolerance < 1000 * Run.TIGHTEST ? Run.TIGHTEST : tolerance / 100;
      List<double[]> fine = checkpoints(tolerance);
      double absolute = 0;
      double scaled = 0;
      for (int k = 0; k < fine.size(); k++) {
        for (int i = 0; i < model.states().size(); i++) {
          double change = Math.abs(fine.get(k)[i] - coarse.get(k)[i]);
          absolute = Math.max(absolute, change);
          scaled = Math.max(scaled, change / Math.max(1, Math.abs(fine.get(k)[i])));
        }
      }
      if (scaled > target && tolerance == Run.TIGHTEST) {
        warnings.add(
            "The accuracy is not assured: at its tightest tolerance the direct solution still changes by "
                + Printer.rounded(absolute, 2)
                + ", as in a chaotic system. Shorten the run, or ask for less.");
      }
      if (scaled <= target || tolerance == Run.TIGHTEST) {
        return new Outcome(null, run.tolerance(tolerance), absolute, warnings);
      }
      coarse = fine;
    }
  }

  private List<double[]> checkpoints(double tolerance) {
    List<double[]> rows = new ArrayList<>();
    Solver.direct(
        model, run.tolerance(tolerance).every(run.until() / CHECKS), (t, x) -> rows.add(x.clone()));
    return rows;
  }
}
