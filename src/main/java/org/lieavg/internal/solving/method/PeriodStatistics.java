package org.lieavg.internal.solving.method;

import java.util.Arrays;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Tolerance;
import org.lieavg.internal.solving.envelope.PeriodGrid;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PeriodMap;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.PeriodSummary;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Solution;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * The mean, least and greatest value of each column in some of a solution's periods. The solution's
 * own method gives the start of each, and the direct solver the rest.
 */
public record PeriodStatistics(Recording mean, Recording least, Recording greatest) {
  /** The periods are solved at least this tightly. */
  private static final double LOOSEST = 1e-8;

  public static PeriodStatistics of(Solution solution) {
    Outcome outcome = solution.outcome();
    Run run = outcome.run();
    Definition model = outcome.method().model();
    double period = model.period();
    PeriodGrid grid = new PeriodGrid(run, period);
    double[] times = solution.rows().times;
    double spacing = times.length > 1 ? times[1] - times[0] : period;
    long stride = Math.max(1, Math.round(spacing / period));
    long begun = grid.index(times[0]);
    long first = -Math.floorDiv(grid.isStart(begun, times[0]) ? -begun : -begun - 1, stride);
    long last = Math.floorDiv(grid.index(times[times.length - 1]) - 1, stride);
    if (last < first) {
      throw new InputException(
          "The trajectory holds no whole period of %s, counted from t = %s. Make it longer."
              .formatted(Printer.rounded(period, 6), Printer.rounded(run.start(), 6)));
    }
    List<String> names = Variables.columns(model);
    double[] middles = new double[(int) (last - first + 1)];
    PeriodStatistics all =
        new PeriodStatistics(empty(names, middles), empty(names, middles), empty(names, middles));
    Definition started = model.startedAt(run.start(), run.from());
    Tolerance tolerance = Tolerance.of(Math.min(LOOSEST, run.effectiveTolerance()));
    PeriodMap plain = new PeriodMap(ForcedFlow.of(started), period, tolerance);
    int n = run.from().length;
    PeriodMap map =
        names.size() == n
            ? plain
            : new PeriodMap(ForcedFlow.withIntegrals(started), period, tolerance);
    PeriodSummary summary = new PeriodSummary(model);
    long[] row = {0};
    outcome
        .method()
        .propagate(
            run.every(stride * period),
            (t, values) -> {
              long k = stride * row[0]++;
              if (k >= stride * first && k <= stride * last) {
                summary.reset();
                double[] x = Arrays.copyOf(values, n);
                try {
                  map.advance(
                      grid.time(k), Arrays.copyOf(x, names.size()), grid.time(k + 1), summary);
                } catch (ComputationException undefined) {
                  // An output, unlike a rate, need not be finite everywhere.
                  summary.reset();
                  plain.advance(grid.time(k), x, grid.time(k + 1), summary);
                }
                double middle = grid.time(k) + period / 2;
                all.mean.accept(middle, summary.mean());
                all.least.accept(middle, summary.least());
                all.greatest.accept(middle, summary.greatest());
              }
            });
    return all;
  }

  private static Recording empty(List<String> names, double[] times) {
    return new Recording(names, times, new double[names.size()][times.length]);
  }
}
