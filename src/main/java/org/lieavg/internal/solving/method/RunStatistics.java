package org.lieavg.internal.solving.method;

import static org.lieavg.internal.solving.run.Interpolant.SIZE;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.envelope.PeriodGrid;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.ExtremesAndMeans;
import org.lieavg.internal.solving.run.Interpolant;
import org.lieavg.internal.solving.run.Method.Stretch;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/** The extremes and means of a run from one time to another. Its method makes the run again. */
public record RunStatistics(Outcome outcome, double from, double to) {

  /** Fewer periods than this are all followed: two of Gauss's points would fall into one. */
  private static final int FEW = 26;

  private Definition model() {
    return outcome.method().model();
  }

  /** Of the states and then the formulas. */
  public ExtremesAndMeans of(List<Expr> formulas) {
    ExtremesAndMeans all = ExtremesAndMeans.of(model(), formulas);
    ExtremesAndMeans one = ExtremesAndMeans.of(model(), formulas);
    PeriodGrid grid = new PeriodGrid(outcome.run(), model().periodOrNaN());
    follow(
        stretch -> {
          double start = Math.max(from, stretch.start());
          double end = Math.min(to, stretch.end());
          if (end - start > (FEW + 2) * grid.period()) {
            long first = grid.index(start) + 1;
            long next = grid.index(end);
            stretch.trace(start, grid.time(first), all);
            addPeriods(stretch, grid, first, next - 1, all, one);
            start = grid.time(next);
          }
          stretch.trace(start, end, all);
        });
    return all;
  }

  private void follow(Consumer<Stretch> sink) {
    outcome.method().follow(outcome.run(), to, sink);
  }

  /**
   * Within a long step, the least, mean and greatest value of a period mostly drift smoothly, and
   * ten periods show them all. Where they do not, as when the solution rings, the range is halved.
   */
  private void addPeriods(
      Stretch stretch,
      PeriodGrid grid,
      long first,
      long last,
      ExtremesAndMeans all,
      ExtremesAndMeans one) {
    double count = last - first;
    if (count < FEW) {
      stretch.trace(grid.time(first), grid.time(last + 1), all);
      return;
    }
    DoubleFunction<double[]> period =
        share -> {
          long k = first + Math.round(share * count);
          one.reset();
          stretch.trace(grid.time(k), grid.time(k + 1), one);
          double[] values = Doubles.concat(one.mean(), one.least(), one.greatest());
          for (int n = values.length / 3, i = n; i < values.length; i++) {
            all.include(i % n, values[i]);
          }
          return values;
        };
    Interpolant drift =
        new Interpolant(j -> Math.round(Interpolant.GAUSS.nodes[j] * count) / count);
    double[][] rows = Arrays.stream(drift.nodes).mapToObj(period).toArray(double[][]::new);
    double[][] y = MatrixUtils.createRealMatrix(rows).transpose().getData();
    int n = y.length / 3;
    // The test magnifies what the integrator and the rounding of t add to each period.
    double noise = outcome.run().effectiveTolerance() + 8 * Math.ulp(stretch.end()) / grid.period();
    double tolerance = Math.min(1e-4, Math.max(1e-8, 40 * noise));
    double[] allowed = new double[y.length];
    Arrays.setAll(allowed, i -> tolerance * Math.max(one.size(i % n), 1e-3 * all.size(i % n)));
    boolean rough = IntStream.range(0, y.length).anyMatch(i -> drift.mismatch(y[i]) > allowed[i]);
    for (int i = n; i < y.length && !rough; i++) {
      for (double peak : drift.peaks(y[i], i < 2 * n ? -1 : 1, Double.NEGATIVE_INFINITY)) {
        // A narrow event in slow time lies at a peak of its argument, so each peak tests the fit.
        double share = Math.round(peak * count) / count;
        double[] there = period.apply(share);
        rough |=
            IntStream.range(0, y.length)
                .anyMatch(c -> Math.abs(there[c] - drift.at(y[c], share)) > allowed[c]);
      }
    }
    if (rough) {
      addPeriods(stretch, grid, first, (first + last) / 2, all, one);
      addPeriods(stretch, grid, (first + last) / 2 + 1, last, all, one);
      return;
    }
    double[] means = new double[n];
    for (int i = 0; i < n; i++) {
      // The sum over the periods, by the midpoint form of Euler and Maclaurin's formula.
      double[] v = y[i];
      double bend = drift.at(v, 1 + 1 / count) - v[SIZE - 1] - v[0] + drift.at(v, -1 / count);
      means[i] =
          Interpolant.RULE.integrate(s -> drift.at(v, (s * (count + 1) - 0.5) / count))
              - bend / (24 * (count + 1));
    }
    all.include((count + 1) * grid.period(), means);
  }

  /** The envelope at these times: straight lines through the starts of the periods. */
  public Recording envelope(double[] times) {
    Run run = outcome.run();
    PeriodGrid grid = new PeriodGrid(run, model().period());
    // In a last period that is cut short, the line before it is continued.
    DoubleToLongFunction before = t -> Math.max(0, Math.min(grid.index(t), grid.whole() - 1));
    long[] periods =
        Arrays.stream(times)
            .mapToLong(before)
            .flatMap(k -> LongStream.of(k, k + 1))
            .distinct()
            .toArray();
    Run sparse =
        run.at(
            DoubleStream.concat(
                    Arrays.stream(periods).mapToDouble(grid::time), DoubleStream.of(run.until()))
                .toArray());
    Recording starts = new Recording(new Schedule(sparse, model()), model().states());
    outcome.method().propagate(sparse, starts);
    boolean[] nonNegative = ForcedFlow.of(model()).isNonNegative(run.from());
    double[][] lines = new double[starts.columns.length][times.length];
    for (int row = 0; row < times.length; row++) {
      int k = Arrays.binarySearch(periods, before.applyAsLong(times[row]));
      double share = grid.whole() == 0 ? 0 : (times[row] - starts.times[k]) / grid.period();
      for (int i = 0; i < lines.length; i++) {
        double x = starts.columns[i][k] + share * (starts.columns[i][k + 1] - starts.columns[i][k]);
        lines[i][row] = x < 0 && nonNegative[i] ? 0 : x;
      }
    }
    return new Recording(model().states(), times, lines);
  }

  /** The mean, least and greatest of the columns, in whole periods as far apart as the times. */
  public List<Recording> byPeriod(double[] times) {
    double period = model().period();
    PeriodGrid grid = new PeriodGrid(outcome.run(), period);
    // The last gap may be cut short.
    int gaps = Math.max(Math.min(1, times.length - 1), times.length - 2);
    long stride = Math.max(1, Math.round((times[gaps] - times[0]) / gaps / period));
    long begun = grid.index(from);
    long first = -Math.floorDiv(grid.isStart(begun, from) ? -begun : -begun - 1, stride);
    long last = Math.floorDiv(grid.index(to) - 1, stride);
    if (last < first) {
      throw new InputException(
          "The trajectory holds no whole period of %s, counted from t = %s. Make it longer."
              .formatted(Printer.rounded(period, 6), Printer.rounded(grid.start(), 6)));
    }
    List<String> names = Variables.columns(model());
    double[] middles = new double[(int) (last - first + 1)];
    List<Recording> all =
        Stream.generate(
                () -> new Recording(names, middles, new double[names.size()][middles.length]))
            .limit(3)
            .toList();
    ExtremesAndMeans one = ExtremesAndMeans.of(model(), Variables.outputs(model()));
    long[] next = {first * stride};
    follow(
        stretch -> {
          for (; next[0] <= last * stride; next[0] += stride) {
            double start = grid.time(next[0]);
            double end = Math.min(to, grid.time(next[0] + 1));
            stretch.trace(Math.max(start, stretch.start()), Math.min(end, stretch.end()), one);
            if (end > stretch.end()) {
              return;
            }
            all.get(0).accept(start + period / 2, one.mean());
            all.get(1).accept(start + period / 2, one.least());
            all.get(2).accept(start + period / 2, one.greatest());
            one.reset();
          }
        });
    return all;
  }
}
