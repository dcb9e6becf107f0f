package org.lieavg.internal.symbolic.time;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The times that no step may cross: kinks, jumps, and the flanks of narrow smooth pulses. It may be
 * asked about any times in any order, and from several threads.
 */
public final class Stops {
  /** Periods and windows begin at this phase, so that a kink at a round time lies inside one. */
  private static final double START = -0.3819660112501051;

  /** A piece is the flank of a pulse if it is shorter than this share of the fastest cycle. */
  private static final double NARROW = 0.1;

  /** A period of more cycles than this is searched as it is met, and not beforehand. */
  private static final int MAX_CYCLES = 10_000;

  /** In margins. */
  private static final int SAME_STOP = 4;

  private final List<RepeatingStops> repeating = new ArrayList<>();
  private final List<AperiodicStops> aperiodic = new ArrayList<>();
  private final double shortest;
  private double longest;

  /** Takes formulas in t alone. */
  public Stops(List<Expr> parts) {
    parts.forEach(this::add);
    shortest = new Periods(parts, Map.of()).shortest();
  }

  /** The shortest cycle in the formulas; infinite if they have none. */
  public double shortestCycle() {
    return shortest;
  }

  private void add(Expr part) {
    if (part.nodes().stream().noneMatch(Stops::switches)
        && !new Sharpness(part).within(Range.ALL)) {
      return;
    }
    Expr formula = new Periods(List.of(part), Map.of()).find();
    double period = formula == null ? Double.NaN : Evaluator.value(formula, Map.of());
    if (period <= MAX_CYCLES * Carrier.shortest(part)) {
      double[] offsets = new Search(part).between(START * period, (1 + START) * period);
      if (offsets.length > 0) {
        repeating.add(new RepeatingStops(period, offsets));
        longest = Math.max(longest, period);
      }
    } else if (switches(part) || Sharpness.sharpens(part, Expr::hasTime)) {
      aperiodic.add(new AperiodicStops(new Search(part)));
    } else {
      part.args().forEach(this::add);
    }
  }

  private static boolean switches(Expr node) {
    return node.hasTime() && node.isSwitch();
  }

  public boolean isEmpty() {
    return repeating.isEmpty() && aperiodic.isEmpty();
  }

  /** How far a stop near t may lie from the true kink, by rounding. */
  public double margin(double t) {
    return 8 * Math.ulp(t) + 128 * Math.ulp(longest);
  }

  /** Stops near t that are no further apart than this count as one. */
  public double resolution(double t) {
    return SAME_STOP * margin(t);
  }

  /** The first stop after t, or the end if that comes first. */
  public double after(double t, double end) {
    double next = end;
    double beyond = t + resolution(t);
    for (int i = 0; i < repeating.size(); i++) {
      next = Math.min(next, repeating.get(i).after(beyond));
    }
    for (int i = 0; i < aperiodic.size() && beyond < end; i++) {
      next = Math.min(next, aperiodic.get(i).after(beyond, end));
    }
    return end - next <= resolution(end) ? end : next;
  }

  /** {@link #after} for a run with this end. */
  public DoubleUnaryOperator until(double end) {
    return t -> after(t, end);
  }

  /** The place of the first of the sorted times that is greater than t. */
  private static int above(double[] times, double t) {
    int found = Arrays.binarySearch(times, t + 0.0);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** Finds the stops of one formula. */
  private record Search(Expr part, double cycle, Sharpness sharpness) {
    Search(Expr part) {
      this(part, Carrier.shortest(part), new Sharpness(part));
    }

    double[] between(double from, double to) {
      return withFlanks(Kinks.edges(List.of(part), from, to));
    }

    /** The kinks between the ends, and the edges of the pieces that a pulse makes narrow. */
    double[] withFlanks(double[] kinks) {
      double from = kinks[0];
      double to = kinks[kinks.length - 1];
      DoubleArrayList stops = new DoubleArrayList(kinks, 1, kinks.length - 2);
      double[] edges = sharpness.within(new Range(from, to)) ? resolved(from, to) : new double[0];
      for (int i = 1; i < edges.length - 1; i++) {
        double width = Math.min(edges[i] - edges[i - 1], edges[i + 1] - edges[i]);
        if (width < NARROW * Math.min(to - from, cycle)
            && Arrays.binarySearch(kinks, edges[i]) < 0) {
          stops.add(edges[i]);
        }
      }
      stops.unstableSort(null);
      return stops.toDoubleArray();
    }

    /** The edges of pieces on each of which a polynomial resolves the formula. */
    private double[] resolved(double from, double to) {
      try {
        return Grid.of(List.of(part), from, to, 1).edges();
      } catch (InputException singular) {
        // A pole may lie beyond the run or in a branch not taken; if not, the stepper reports it.
        return new double[0];
      }
    }
  }

  /** The stops of a periodic formula, found once. */
  private record RepeatingStops(double period, double[] offsets) {
    double after(double t) {
      double start = Math.floor((t - offsets[0]) / period) * period;
      int next = above(offsets, t - start);
      return next < offsets.length ? start + offsets[next] : start + period + offsets[0];
    }
  }

  /**
   * The stops of a formula that does not repeat. One with cycles in it is searched in fixed windows
   * of its fastest cycle; a shorter span, or any other formula, as it is asked for. Only the last
   * few searches are kept.
   */
  private static final class AperiodicStops {
    private record Window(double from, double to, double[] stops) {}

    /** After this many windows without a stop, the end of the last serves as one. */
    private static final int LOOKAHEAD = 64;

    /** The share by which a search reaches past its window, lest it miss a kink on the border. */
    private static final double OVERLAP = 1.0 / 64;

    private final Search search;
    private final double length;
    private final Map<Expr, Double> cycles = new ConcurrentHashMap<>();

    /** Window k is kept at k modulo the size. Windows are immutable, so races are harmless. */
    private final @Nullable Window[] known = new Window[2 * LOOKAHEAD];

    /** The last span that was searched as it was asked for. */
    private @Nullable Window asked;

    AperiodicStops(Search search) {
      this.search = search;
      this.length = search.cycle;
    }

    double after(double t, double end) {
      // A single period would straddle two of the fixed windows.
      if (end - t <= (1 + OVERLAP) * length) {
        Window window = asked;
        if (window == null || t < window.from || end > window.to) {
          window =
              Double.isInfinite(length)
                  ? new Window(t, end, search.between(t, end))
                  : around(t, end);
          asked = window;
        }
        int next = above(window.stops, t);
        return next < window.stops.length ? window.stops[next] : end;
      }
      long first = (long) Math.floor(t / length - START);
      for (long k = first; ; k++) {
        Window window = window(k);
        int next = above(window.stops, t);
        if (next < window.stops.length) {
          return window.stops[next];
        } else if (window.to >= end || k == first + LOOKAHEAD) {
          return window.to;
        }
      }
    }

    private Window window(long k) {
      int slot = Math.floorMod(k, known.length);
      double from = (k + START) * length;
      Window window = known[slot];
      if (window == null || window.from != from) {
        window = around(from, (k + 1 + START) * length);
        known[slot] = window;
      }
      return window;
    }

    private Window around(double from, double to) {
      double[] found =
          search.withFlanks(
              Kinks.inWindow(search.part, from - OVERLAP * length, to + OVERLAP * length, cycles));
      // A kink on the border is found by both windows, perhaps on either side of it.
      double slack = 4 * Math.ulp(to);
      return new Window(
          from,
          to,
          Arrays.copyOfRange(found, above(found, from - slack), above(found, to + slack)));
    }
  }
}
