package org.lieavg.internal.symbolic.time;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Locates the kinks and jumps of formulas in t. Each switch is searched by itself, inner ones
 * first, so that a pulse made of two steps is found however narrow it is.
 */
final class Kinks {
  private static final int MAX_KINKS = 200_000;
  private static final int SAMPLES_PER_CYCLE = 48;
  private static final int SAMPLES = 192;
  private static final int SECANT_STEPS = 8;

  private final double from;
  private final double to;
  private final double resolution;
  private final int samples;
  private int mostKinks = MAX_KINKS;
  private final Map<Expr, double[]> found = new HashMap<>();

  /** The shortest cycle in the guard of each switch. */
  private final Map<Expr, Double> cycles;

  private Kinks(double from, double to, int samples, Map<Expr, Double> cycles) {
    this.cycles = cycles;
    this.samples = samples;
    this.from = from;
    this.to = to;
    this.resolution = Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
  }

  /** The ends of the interval and the kinks between them, in order. */
  static double[] edges(List<Expr> formulas, double from, double to) {
    return edges(formulas, from, to, SAMPLES, new HashMap<>());
  }

  /** The same for one of many short windows, in which only the cycles decide how often to look. */
  static double[] inWindow(Expr formula, double from, double to, Map<Expr, Double> cycles) {
    return edges(List.of(formula), from, to, 0, cycles);
  }

  private static double[] edges(
      List<Expr> formulas, double from, double to, int samples, Map<Expr, Double> cycles) {
    Kinks kinks = new Kinks(from, to, samples, cycles);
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
    // The knots of a table are within a limit of their own.
    mostKinks += node.op() == Expr.Op.CURVE ? node.curve().pieces() : 0;
    DoubleArrayList times = new DoubleArrayList(inner);
    double density =
        Math.max(
            samples / (to - from),
            SAMPLES_PER_CYCLE / cycles.computeIfAbsent(node, key -> Carrier.shortest(own.guard())));
    if (density * (to - from) > (double) SAMPLES_PER_CYCLE * MAX_KINKS) {
      throw tooMany(own);
    }
    for (int i = 1; i < inner.length; i++) {
      Interrupts.check();
      double a = inner[i - 1] + 16 * resolution;
      double b = inner[i] - 16 * resolution;
      if (!keepsLevel(own, a, b)) {
        scan(own, a, b, 4 + (int) (density * (b - a)), times);
      }
    }
    return tidy(times);
  }

  /** Levels rise with the guard, so bounds on the guard can rule a kink out. */
  private static boolean keepsLevel(Switch own, double a, double b) {
    Range guard = Range.between(a, b).of(own.guard());
    return Double.isFinite(guard.width()) && own.level(guard.low()) == own.level(guard.high());
  }

  /** Looks at even samples and the guard's extrema: a guard that barely crosses does so at one. */
  private void scan(Switch own, double a, double b, int count, DoubleArrayList times) {
    double[] t = new double[count + 3];
    double[] g = new double[t.length];
    for (int j = 0; j < t.length; j++) {
      // Points just inside the ends show an extremum in the first or last interval.
      double place = Math.max(1e-4, Math.min(count - 1e-4, j - 1));
      t[j] = j == 0 ? a : j == count + 2 ? b : a + (b - a) * place / count;
      g[j] = Evaluator.at(own.guard(), t[j]);
    }
    for (int j = 1; j < t.length; j++) {
      locate(own, t[j - 1], g[j - 1], t[j], g[j], times);
      double rise = g[j] - g[j - 1];
      if (j + 1 < t.length
          && rise != 0
          && rise * (g[j + 1] - g[j]) <= 0
          && !keepsLevel(own, t[j - 1], t[j + 1])) {
        double top =
            extremum(s -> Evaluator.at(own.guard(), s), Math.signum(rise), t[j - 1], t[j + 1]);
        double height = Evaluator.at(own.guard(), top);
        int left = top < t[j] ? j - 1 : j;
        locate(own, t[left], g[left], top, height, times);
        locate(own, top, height, t[left + 1], g[left + 1], times);
      }
    }
  }

  /** Adds the kinks between two samples of the guard. The secant method shortens the bisection. */
  private void locate(
      Switch own, double a, double atA, double b, double atB, DoubleArrayList times) {
    double before = own.level(atA);
    double after = own.level(atB);
    if (before * after == -1 && own.level(0) == 0) {
      double root = secant(own.guard(), a, atA, b, atB);
      double left = root - 4 * resolution;
      double right = root + 4 * resolution;
      if (left > a && right < b && level(own, left) == before && level(own, right) == after) {
        bisect(own, left, before, right, after, times);
        return;
      }
    }
    bisect(own, a, before, b, after, times);
  }

  private double secant(Expr guard, double a, double atA, double b, double atB) {
    double last = a;
    double atLast = atA;
    double root = b;
    double atRoot = atB;
    for (int i = 0;
        i < SECANT_STEPS && Math.abs(root - last) > resolution && atRoot != atLast;
        i++) {
      double next = root - atRoot * (root - last) / (atRoot - atLast);
      last = root;
      atLast = atRoot;
      root = next;
      atRoot = Evaluator.at(guard, root);
    }
    return root;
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

  /** Down to neighbouring doubles: a kink near 0 must not share the rounding of a far end. */
  private void bisect(
      Switch own, double a, double atA, double b, double atB, DoubleArrayList times) {
    if (Double.compare(atA, atB) == 0) {
      return;
    } else if (Math.nextUp(a) < b) {
      double middle = (a + b) / 2;
      double level = level(own, middle);
      bisect(own, a, atA, middle, level, times);
      bisect(own, middle, level, b, atB, times);
    } else if (times.add(b) && times.size() > mostKinks) {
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
