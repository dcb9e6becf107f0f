package org.lieavg.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;

/**
 * The times that no step may cross: kinks, jumps, and the flanks of narrow smooth pulses.
 * Immutable.
 */
public final class Stops {
  private record Cycle(double period, double[] offsets) {
    double after(double t) {
      double start = Math.floor((t - offsets[0]) / period) * period;
      int found = Arrays.binarySearch(offsets, t - start);
      int next = found >= 0 ? found + 1 : -found - 1;
      return next < offsets.length ? start + offsets[next] : start + period + offsets[0];
    }
  }

  /** A period is searched from this phase on, so that a kink at t = 0 lies inside the search. */
  private static final double START = -0.3819660112501051;

  private final List<Cycle> cycles = new ArrayList<>();
  private final List<Expr> aperiodic = new ArrayList<>();

  /** Takes formulas in t alone. */
  public Stops(List<Expr> parts) {
    parts.forEach(this::add);
  }

  private void add(Expr part) {
    if (part.nodes().stream().noneMatch(Stops::matters)) {
      return;
    }
    Expr formula = new Periods(List.of(part), Map.of()).find();
    if (formula != null) {
      double period = Evaluator.value(formula, Map.of());
      double[] offsets = search(part, START * period, (1 + START) * period);
      if (offsets.length > 0) {
        cycles.add(new Cycle(period, offsets));
      }
    } else if (matters(part)) {
      aperiodic.add(part);
    } else {
      part.args().forEach(this::add);
    }
  }

  private static boolean matters(Expr node) {
    return node.hasTime() && node.isSwitch() || TimeParts.sharpens(node);
  }

  private static double[] search(Expr part, double from, double to) {
    double[] kinks = Kinks.edges(List.of(part), from, to);
    DoubleStream stops = Arrays.stream(kinks, 1, kinks.length - 1);
    return DoubleStream.concat(
            stops, TimeParts.canSpike(part) ? flanks(part, from, to) : DoubleStream.empty())
        .sorted()
        .distinct()
        .toArray();
  }

  /** The edges of the pieces that had to be made narrow to resolve the formula. */
  private static DoubleStream flanks(Expr part, double from, double to) {
    try {
      double[] edges = Grid.of(List.of(part), from, to, 1).edges();
      double narrow = Math.min(to - from, Carrier.shortest(part)) / 10;
      return IntStream.range(1, edges.length - 1)
          .filter(i -> Math.min(edges[i] - edges[i - 1], edges[i + 1] - edges[i]) < narrow)
          .mapToDouble(i -> edges[i]);
    } catch (InputException singular) {
      // A pole may lie beyond the run or in a branch not taken; if not, the stepper reports it.
      return DoubleStream.empty();
    }
  }

  public boolean isEmpty() {
    return cycles.isEmpty() && aperiodic.isEmpty();
  }

  /** How far a stop near t may lie from the true kink, by rounding. */
  public double margin(double t) {
    double longest = 0;
    for (Cycle cycle : cycles) {
      longest = Math.max(longest, cycle.period);
    }
    return 8 * Math.ulp(t) + 128 * Math.ulp(longest);
  }

  /** For one run that ends at the given time: the first stop after t, or that end. */
  public DoubleUnaryOperator until(double end) {
    List<DoubleUnaryOperator> sources = new ArrayList<>();
    cycles.forEach(cycle -> sources.add(cycle::after));
    aperiodic.forEach(part -> sources.add(new Scan(part, end)));
    return t -> {
      double next = end;
      double beyond = t + 4 * margin(t);
      for (int i = 0; i < sources.size(); i++) {
        next = Math.min(next, sources.get(i).applyAsDouble(beyond));
      }
      return end - next <= 4 * margin(end) ? end : next;
    };
  }

  /**
   * Searches a formula that does not repeat, one window at a time, so that memory stays constant.
   */
  private static final class Scan implements DoubleUnaryOperator {
    private final Expr part;
    private final double end;
    private final double window;
    private double[] stops = {Double.NEGATIVE_INFINITY};

    Scan(Expr part, double end) {
      this.part = part;
      this.end = end;
      this.window = 64 * Carrier.shortest(part);
    }

    @Override
    public double applyAsDouble(double t) {
      if (t >= end) {
        return end;
      } else if (t >= stops[stops.length - 1]) {
        double to = Math.min(end, t + window);
        stops =
            DoubleStream.concat(Arrays.stream(search(part, t, to)), DoubleStream.of(to)).toArray();
      }
      int found = Arrays.binarySearch(stops, t);
      return stops[found >= 0 ? found + 1 : -found - 1];
    }
  }
}
