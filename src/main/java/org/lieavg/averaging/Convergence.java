package org.lieavg.averaging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.ComputationException;
import org.lieavg.Tabular;
import org.lieavg.internal.Progress;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.method.DirectMethod;
import org.lieavg.internal.solving.method.SeriesMethod;
import org.lieavg.internal.solving.run.IntegratorChoice;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Warning;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/**
 * The size of the terms and the error of one run, order by order. The series is asymptotic, so the
 * error may fall at first and then rise.
 */
public final class Convergence implements Tabular {
  private final String name;
  private final double[] sizes;
  private final double[] errors;
  private final double[] estimates;
  private final double[] shares;
  private final List<String> warnings = new ArrayList<>();

  Convergence(Definition model, Run options, Truncation highest) {
    name = model.name();
    sizes = new double[highest.order()];
    errors = new double[sizes.length];
    estimates = new double[sizes.length];
    shares = new double[sizes.length];
    Run run = Double.isNaN(options.tolerance()) ? options.tolerance(1e-12) : options;
    try (Progress progress = Progress.start("Comparing orders")) {
      Run tight = run.integrator(IntegratorChoice.AUTOMATIC).tolerance(1e-13);
      Trajectory reference = Trajectory.of(new DirectMethod(model), tight);
      Averaged lower = null;
      for (int k = 0; k < sizes.length; k++) {
        Averaged averaged =
            Averaged.of(model, new Truncation(k + 1, k + 1, highest.stroboscopic()));
        SeriesMethod series = new SeriesMethod(averaged, true);
        sizes[k] = series.termSize(run.resolved(model), lower);
        try {
          Trajectory pullback = Trajectory.of(series, run);
          double[] sup = pullback.errorAgainst(reference).doubleColumn("sup error").asDoubleArray();
          errors[k] = Arrays.stream(sup, 0, model.states().size()).max().orElse(0);
          shares[k] =
              IntStream.range(0, model.states().size())
                  .mapToDouble(i -> share(sup[i], reference, model, i))
                  .max()
                  .orElse(0);
          estimates[k] = pullback.report().errorEstimate().orElse(Double.NaN);
          for (Warning warning : pullback.report().outcome.warnings()) {
            if (warning.kind() == Warning.Kind.DIVERGENCE && warnings.isEmpty()) {
              warnings.add(warning.text());
            }
          }
        } catch (ComputationException e) {
          errors[k] = Double.NaN;
          estimates[k] = Double.NaN;
          shares[k] = Double.NaN;
          warnings.add("Order " + (k + 1) + " failed. " + e.getMessage());
        }
        lower = averaged;
        progress.advance(Math.pow(2, k + 1.0 - sizes.length));
      }
    }
  }

  private static double share(double error, Trajectory reference, Definition model, int i) {
    String state = model.states().get(i);
    double size = Math.max(reference.max(state), -reference.min(state));
    return error == 0 ? 0 : error / (model.scales()[i] > size ? model.scales()[i] : size);
  }

  /** The order with the smallest error, each state's being taken as a share of its size. */
  public int bestOrder() {
    int best = 0;
    for (int k = 1; k < shares.length; k++) {
      best =
          shares[k] < shares[best] || Double.isNaN(shares[best]) && !Double.isNaN(shares[k])
              ? k
              : best;
    }
    return best + 1;
  }

  /**
   * The columns "order"; "term size", what that order adds at the initial point to Φ and to the
   * motion over a period; "error", the sup error against the direct solver, missing if the run
   * failed; "estimate", what the run itself said of it; "best"; and "share", the largest error of a
   * state as a share of its size.
   */
  @Override
  public Table table() {
    Boolean[] best = new Boolean[sizes.length];
    Arrays.setAll(best, k -> k + 1 == bestOrder());
    return Table.create(
        name + ", error against order",
        IntColumn.create("order", IntStream.rangeClosed(1, sizes.length).toArray()),
        DoubleColumn.create("term size", sizes),
        DoubleColumn.create("error", errors),
        DoubleColumn.create("estimate", estimates),
        BooleanColumn.create("best", best),
        DoubleColumn.create("share", shares));
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public String toString() {
    return name
        + ": of the orders 1 to "
        + sizes.length
        + " the best is "
        + bestOrder()
        + ", with error "
        + Printer.rounded(errors[bestOrder() - 1], 2);
  }
}
