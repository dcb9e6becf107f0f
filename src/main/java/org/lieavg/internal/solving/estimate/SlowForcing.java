package org.lieavg.internal.solving.estimate;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Periods;
import org.lieavg.internal.symbolic.time.Stops;

/**
 * The parts of a model that follow slow time. They are known in advance, and can change the error
 * without any sign in the averaged solution: a surge in the amplitude of a zero-mean forcing, say.
 */
final class SlowForcing {
  /** The times at which the parts' ranges are surveyed, besides their kinks and pulses. */
  private static final int SURVEY = 200;

  /** The times within a stride at which they are checked, so that a whole cycle cannot hide. */
  private static final int CHECKS = 6;

  /** The share of its range by which a part may change between two probes. */
  private static final double CHANGE = 0.3;

  private final List<Expr> parts;
  private final double[] ranges;
  private final DoubleUnaryOperator stops;
  private final double cycle;

  /** Whether every part repeats with that cycle. */
  private final boolean repeats;

  SlowForcing(ForcedFlow flow, Run run, double[] start) {
    parts = flow.slowParts(run.start(), start);
    Stops known = flow.slowStops(run.start(), start);
    DoubleStream events =
        DoubleStream.iterate(run.start(), t -> t < run.until(), known.until(run.until()));
    DoubleStream spread =
        IntStream.range(0, SURVEY)
            .mapToDouble(i -> run.start() + run.span() * (i * Schedule.GOLDEN % 1));
    double[] times =
        parts.isEmpty()
            ? new double[0]
            : DoubleStream.concat(events.limit(10 * SURVEY), spread).toArray();
    ranges = new double[parts.size()];
    for (int k = 0; k < ranges.length; k++) {
      int part = k;
      var values = DoubleStream.of(times).map(t -> value(part, t)).summaryStatistics();
      ranges[k] = values.getMax() - values.getMin();
    }
    stops = known.until(run.until());
    Periods periods = new Periods(parts, Map.of());
    Expr common = periods.find();
    repeats = common != null;
    cycle = common != null ? Evaluator.value(common, Map.of()) : periods.shortest();
  }

  int size() {
    return parts.size();
  }

  /** The period of the parts, or else of the shortest cycle in them; infinite if there is none. */
  double cycle() {
    return cycle;
  }

  double value(int part, double t) {
    return Evaluator.at(parts.get(part), t);
  }

  /**
   * Shortens a stride of whole periods from t until no part changes much in it. Times must rise.
   */
  long limit(double t, long stride, double period) {
    if (parts.isEmpty()) {
      return stride;
    }
    long periods =
        Math.min(stride, Math.max(1, (long) Math.ceil((stops.applyAsDouble(t) - t) / period)));
    while (periods > 1 && changes(t, periods * period)) {
      periods = periods * 3 / 4;
    }
    return periods;
  }

  /** The same for a stride that was taken one cycle ago, and need not be checked if all repeats. */
  long limitOnCycle(double t, long stride, double period) {
    return repeats ? stride : (long) (ProbedCycle.LONGEST_GAP * limit(t, stride, period));
  }

  private boolean changes(double t, double span) {
    for (int k = 0; k < ranges.length; k++) {
      double now = value(k, t);
      for (int i = 1; i <= CHECKS; i++) {
        if (Math.abs(value(k, t + span * i / CHECKS) - now) > CHANGE * ranges[k]) {
          return true;
        }
      }
    }
    return false;
  }
}
