package org.lieavg.internal.solving.method;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Sampler;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Range;
import org.lieavg.internal.symbolic.time.Sharpness;

/**
 * At one phase, Φ(z(t)) is as slow as z. So where a step holds many rows of each phase, Φ is
 * evaluated at a few Chebyshev points and the rows are read off a polynomial. Rows for which that
 * polynomial is not well within the tolerance are left to the {@link Sampler}. If Φ is worked out
 * pointwise, it comes at all phases at once, and it is enough that the step holds many rows.
 */
final class SlowInterpolation implements StepSink {
  private static final int NODES = 8;

  /** The rows that one set of points may serve; of each phase, unless Φ is pointwise. */
  private static final int FEWEST = 14;

  private static final int MOST = 128;

  /** A pointwise Φ is fitted for at most so many phases at once. */
  private static final int MOST_PHASES = 256;

  /** The share of the tolerance that the last two Chebyshev coefficients may take. */
  private static final double SHARE = 0.25;

  /** These bound the memory of a piece. */
  private static final int MAX_COEFFICIENTS = 1 << 22;

  private static final int MOST_VALUES = 1 << 20;
  private static final double[] POINTS = new double[NODES];

  /** From values at the points to coefficients of powers. */
  private static final double[][] FIT = new double[NODES][NODES];

  static {
    Arrays.setAll(POINTS, j -> Math.cos(Math.PI * (j + 0.5) / NODES));
    for (int j = 0; j < NODES; j++) {
      // Column j is Lagrange's polynomial, the product of (s − sₘ)/(sⱼ − sₘ).
      FIT[0][j] = 1;
      for (int m = 0; m < NODES; m++) {
        for (int k = NODES - 1; k >= 0 && m != j; k--) {
          double lower = k > 0 ? FIT[k - 1][j] : 0;
          FIT[k][j] = (lower - POINTS[m] * FIT[k][j]) / (POINTS[j] - POINTS[m]);
        }
      }
    }
  }

  /** The steep functions in the equations, which could make Φ change abruptly with z. */
  private static Sharpness sharpness(Definition model) {
    List<Expr> rates = model.form().rates();
    Set<String> states = Set.copyOf(model.form().states());
    return model.shared(
        List.of(Sharpness.class, rates),
        Sharpness.class,
        () -> new Sharpness(rates, e -> e.symbols().stream().anyMatch(states::contains)));
  }

  private final Definition model;
  private final Sharpness sharpness;
  private final Schedule schedule;
  private final Sampler sampler;
  private final CorrectedRows correction;
  private final double tolerance;

  /** The bounds on the rows in one piece. */
  private final long fewest;

  private final long most;

  private final double[][] averaged;
  private final VectorFunction[] maps;

  /** For each phase and component, the values at the points and then the coefficients. */
  private final double[][] polynomials;

  private final double[] differences = new double[NODES];
  private final double[] y;

  /** The rows of a piece, by column, and a lower bound on each column. */
  private double[] times = {};

  private final double[][] columns;
  private final double[] least;

  private SlowInterpolation(
      Definition model,
      Schedule schedule,
      Sampler sampler,
      CorrectedRows correction,
      double tolerance) {
    this.model = model;
    this.schedule = schedule;
    this.sampler = sampler;
    this.correction = correction;
    this.tolerance = tolerance;
    sharpness = sharpness(model);
    int phases = phases(correction);
    fewest = correction.isPointwise() ? FEWEST : (long) FEWEST * phases;
    y = new double[model.form().states().size()];
    long wanted = phases == correction.phases() ? (long) MOST * phases : phases;
    most = Math.min(wanted, Math.max(2 * fewest, MOST_VALUES / y.length));

    averaged = new double[NODES][y.length];
    columns = new double[y.length][];
    least = new double[y.length];
    maps = new VectorFunction[phases];
    polynomials = new double[phases][NODES * y.length];
  }

  /** The number of polynomials in a piece, at most. */
  private static int phases(CorrectedRows correction) {
    int cycle = correction.phases();
    return correction.isPointwise() && (cycle == 0 || cycle > MOST_PHASES) ? MOST_PHASES : cycle;
  }

  /** The sampler, behind an interpolation if the run can gain by one. */
  static StepSink before(
      Sampler sampler, CorrectedRows correction, Schedule schedule, Run run, Definition model) {
    long phases = phases(correction);
    boolean gains =
        run.integrator().adapts()
            && schedule.isEven()
            && phases > 0
            && schedule.regular() > 4 * FEWEST * (correction.isPointwise() ? 1 : phases)
            && phases * NODES * model.form().states().size() <= MAX_COEFFICIENTS;
    return gains && ForcedFlow.standard(model).analysis.smooth
        ? new SlowInterpolation(model, schedule, sampler, correction, run.effectiveTolerance())
        : sampler;
  }

  @Override
  public boolean accept(Step step) {
    long end = schedule.before(step.end());
    long longest = most;
    for (long rows = end - sampler.row(); rows >= fewest; rows = end - sampler.row()) {
      int length = (int) (rows / (1 + (rows - 1) / longest));
      if (length < fewest) {
        break;
      } else if (!interpolate(step, sampler.row(), length)) {
        longest = (length + 1) / 2;
      }
      Interrupts.check();
    }
    return sampler.accept(step);
  }

  private boolean interpolate(Step step, long first, int rows) {
    double half = (schedule.time(first + rows - 1) - schedule.time(first)) / 2;
    double middle = schedule.time(first) + half;
    for (int j = 0; j < NODES; j++) {
      step.at(middle + half * POINTS[j], averaged[j]);
    }
    if (sharpness.within(this::range)) {
      return false;
    }
    // Polynomial k serves the rows first + k, first + k + phases, ...
    int phases = Math.min(rows, maps.length);
    for (int k = 0; k < phases; k++) {
      maps[k] = correction.map(first + k);
    }
    for (int j = 0; j < NODES; j++) {
      for (int k = 0; k < phases; k++) {
        maps[k].apply(middle + half * POINTS[j], averaged[j], y);
        for (int i = 0; i < y.length; i++) {
          polynomials[k][i * NODES + j] = y[i];
        }
      }
    }
    for (int k = 0; k < phases; k++) {
      if (!fit(polynomials[k])) {
        return false;
      }
    }
    if (times.length < rows) {
      times = new double[(int) Math.min(most, 2L * rows)];
      Arrays.setAll(columns, i -> new double[times.length]);
    }
    schedule.times(first, rows, times);
    for (int i = 0; i < y.length; i++) {
      least[i] = Double.POSITIVE_INFINITY;
      for (int k = 0; k < phases; k++) {
        evaluate(polynomials[k], i, k, phases, rows);
      }
    }
    correction.passAll(times, columns, least, rows);
    sampler.skip(rows);
    return true;
  }

  /**
   * The values of a formula at any phase while z is among the points. A burst such as exp(-day²)
   * could lie between them, and leave no trace at them.
   */
  private Range range(Expr formula) {
    return Range.of(formula, node -> node.op() == Expr.Op.SYMBOL ? range(node.name()) : null);
  }

  private Range range(String symbol) {
    int i = model.form().states().indexOf(symbol);
    if (i < 0) {
      double value =
          symbol.equals("pi") ? Math.PI : model.parameters().getOrDefault(symbol, Double.NaN);
      return Range.between(value, value);
    }
    double low = averaged[0][i];
    double high = low;
    for (double[] z : averaged) {
      low = Math.min(low, z[i]);
      high = Math.max(high, z[i]);
    }
    return Range.between(low, high);
  }

  /** Fits each component, and says whether all are resolved; NaN never is. */
  private boolean fit(double[] c) {
    for (int i = 0, at = 0; i < y.length; i++, at += NODES) {
      // Differences from one value, so that a large offset costs no digits.
      double base = c[at];
      for (int j = 1; j < NODES; j++) {
        differences[j] = c[at + j] - base;
      }
      for (int k = 0; k < NODES; k++) {
        double sum = 0;
        for (int j = 1; j < NODES; j++) {
          sum += FIT[k][j] * differences[j];
        }
        c[at + k] = sum;
      }
      c[at] += base;
      // Dense output has degree 7 at most and is fitted exactly, so only Φ - z is in doubt.
      double sixth = c[at + 6];
      double seventh = c[at + 7];
      for (int j = 1; j < NODES; j++) {
        sixth -= FIT[6][j] * (averaged[j][i] - averaged[0][i]);
        seventh -= FIT[7][j] * (averaged[j][i] - averaged[0][i]);
      }
      // T6 and T7 begin with 32 s^6 and 64 s^7.
      double tail = Math.abs(sixth) / 32 + Math.abs(seventh) / 64;
      double size = Math.max(Math.abs(base), Math.abs(c[at]));
      if (!(tail <= SHARE * tolerance * size && size + reach(c, at) < Double.MAX_VALUE)) {
        return false;
      }
    }
    return true;
  }

  /** The furthest that a polynomial can be from its middle value. */
  private static double reach(double[] c, int at) {
    double sum = 0;
    for (int k = 1; k < NODES; k++) {
      sum += Math.abs(c[at + k]);
    }
    return sum;
  }

  /**
   * Component i in the rows of one phase. By Estrin's scheme, whose products do not wait in turn.
   */
  private void evaluate(double[] c, int i, int first, int phases, int rows) {
    int at = NODES * i;
    least[i] = Math.min(least[i], c[at] - reach(c, at));
    double c0 = c[at];
    double c1 = c[at + 1];
    double c2 = c[at + 2];
    double c3 = c[at + 3];
    double c4 = c[at + 4];
    double c5 = c[at + 5];
    double c6 = c[at + 6];
    double c7 = c[at + 7];
    double[] out = columns[i];
    double stride = 2.0 / (rows - 1);
    double row = first;
    for (int r = first; r < rows; r += phases, row += phases) {
      double s = row * stride - 1;
      double s2 = s * s;
      out[r] = c0 + s * c1 + s2 * (c2 + s * c3) + s2 * s2 * (c4 + s * c5 + s2 * (c6 + s * c7));
    }
  }
}
