package org.lieavg.internal.time;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Printer;

/**
 * Locates the kinks and jumps of formulas in t. Each switch is searched by itself, inner ones
 * first, so that a pulse made of two steps is found however narrow it is.
 */
final class Kinks {
  private static final int MAX_KINKS = 200_000;
  private static final int SAMPLES_PER_CYCLE = 48;
  private static final int SAMPLES = 192;

  private final double from;
  private final double to;
  private final double resolution;
  private final Map<Expr, double[]> found = new HashMap<>();

  private Kinks(double from, double to) {
    this.from = from;
    this.to = to;
    this.resolution = Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
  }

  /** The ends of the interval and the kinks between them, in order. */
  static double[] edges(List<Expr> formulas, double from, double to) {
    Kinks kinks = new Kinks(from, to);
    return kinks.tidy(kinks.union(formulas));
  }

  private DoubleArrayList union(List<Expr> formulas) {
    DoubleArrayList all = new DoubleArrayList();
    for (Expr formula : formulas) {
      double[] times = found.get(formula);
      if (times == null) {
        times = formula.hasTime() ? search(formula) : new double[0];
        found.put(formula, times);
      }
      all.addElements(all.size(), times);
    }
    return all;
  }

  private double[] tidy(DoubleArrayList times) {
    times.unstableSort(null);
    DoubleArrayList edges = DoubleArrayList.of(from);
    for (int i = 0; i < times.size(); i++) {
      double t = times.getDouble(i);
      if (t - edges.topDouble() > 64 * resolution && to - t > 64 * resolution) {
        edges.add(t);
      }
    }
    edges.add(to);
    return edges.toDoubleArray();
  }

  private double[] search(Expr node) {
    double[] inner = tidy(union(node.args()));
    Switch own = Switch.of(node);
    if (own == null) {
      return inner;
    }
    DoubleArrayList times = new DoubleArrayList(inner);
    double density =
        Math.max(SAMPLES / (to - from), SAMPLES_PER_CYCLE / Carrier.shortest(own.guard()));
    if (density * (to - from) > (double) SAMPLES_PER_CYCLE * MAX_KINKS) {
      throw tooMany(own);
    }
    for (int i = 1; i < inner.length; i++) {
      Interrupts.check();
      double a = inner[i - 1] + 16 * resolution;
      double b = inner[i] - 16 * resolution;
      double[] samples = samples(own, a, b, 4 + (int) (density * (b - a)));
      double before = level(own, a);
      for (int j = 1; j < samples.length; j++) {
        double after = level(own, samples[j]);
        bisect(own, samples[j - 1], before, samples[j], after, times);
        before = after;
      }
    }
    return tidy(times);
  }

  /** Even samples and the guard's extrema: a guard that barely crosses does so at an extremum. */
  private static double[] samples(Switch own, double a, double b, int count) {
    DoubleUnaryOperator guard = t -> Evaluator.at(own.guard(), t);
    DoubleArrayList samples = new DoubleArrayList();
    for (int j = 0; j <= count; j++) {
      samples.add(j == count ? b : a + (b - a) * j / count);
    }
    // Points just inside the ends show an extremum in the first or last interval.
    samples.add(1, a + 1e-4 * (b - a) / count);
    samples.add(samples.size() - 1, b - 1e-4 * (b - a) / count);
    double[] t = samples.toDoubleArray();
    double[] g = Arrays.stream(t).map(guard).toArray();
    for (int j = 1; j + 1 < t.length; j++) {
      double rise = g[j] - g[j - 1];
      if (rise != 0 && rise * (g[j + 1] - g[j]) <= 0) {
        samples.add(extremum(guard, Math.signum(rise), t[j - 1], t[j + 1]));
      }
    }
    samples.unstableSort(null);
    return samples.toDoubleArray();
  }

  private static double extremum(DoubleUnaryOperator g, double sign, double from, double to) {
    double a = from;
    double b = to;
    for (int i = 0; i < 30; i++) {
      double left = a + 0.49 * (b - a);
      double right = a + 0.51 * (b - a);
      if (sign * (g.applyAsDouble(left) - g.applyAsDouble(right)) < 0) {
        a = left;
      } else {
        b = right;
      }
    }
    return (a + b) / 2;
  }

  private static double level(Switch own, double t) {
    return own.level(Evaluator.at(own.guard(), t));
  }

  private void bisect(
      Switch own, double a, double atA, double b, double atB, DoubleArrayList times) {
    if (Double.compare(atA, atB) == 0) {
      return;
    } else if (b - a > resolution) {
      double middle = (a + b) / 2;
      double level = level(own, middle);
      bisect(own, a, atA, middle, level, times);
      bisect(own, middle, level, b, atB, times);
    } else if (times.add(b) && times.size() > MAX_KINKS) {
      throw tooMany(own);
    }
  }

  private static InputException tooMany(Switch own) {
    return new InputException(
        "The switch on "
            + Printer.brief(own.guard())
            + " may change more than "
            + MAX_KINKS
            + " times in one period or run, which is the limit. Use a coarser forcing.");
  }
}
