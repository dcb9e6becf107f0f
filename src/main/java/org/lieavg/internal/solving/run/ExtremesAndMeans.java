package org.lieavg.internal.solving.run;

import static org.lieavg.internal.solving.run.Interpolant.GAUSS;
import static org.lieavg.internal.solving.run.Interpolant.SIZE;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.time.Stops;

/**
 * The least, greatest and mean value of each state along a solution, and of formulas in the states.
 * Each piece is halved until a polynomial resolves every column, so a formula may have kinks and
 * jumps of its own. For one thread.
 */
public final class ExtremesAndMeans implements StepSink, PathSink {

  /** A piece is resolved to this share of a column's size. Peaks and means err by its square. */
  private static final double RESOLVED = 1e-6;

  private final int states;
  private final int shown;
  private final VectorFunction formulas;
  private final double[] x;
  private final double[] after;
  private final double[] extra;
  private final double[][] samples;
  private final double[] least;
  private final double[] greatest;
  private final double[] integral;
  private double length;

  // The path in hand. Its ends are read from a margin inside, where a jump is yet to come.
  private Path path = (t, out) -> {};
  private double margin;
  private double low;
  private double high;

  /** Whether the path is a step, in which the states are polynomials already. */
  private boolean isStep;

  /** For the states alone. */
  public ExtremesAndMeans(int states) {
    this(states, 0, 0, (t, x, out) -> {});
  }

  private ExtremesAndMeans(int states, int given, int all, VectorFunction formulas) {
    this.states = states;
    this.shown = states + given;
    this.formulas = formulas;
    x = new double[states];
    after = new double[states];
    extra = new double[all];
    samples = new double[states + all][SIZE];
    least = new double[samples.length];
    greatest = new double[samples.length];
    integral = new double[samples.length];
    reset();
  }

  /**
   * For the states and then the formulas. Further columns hold the arguments inside the formulas: a
   * narrow pulse lies at a turning point of one of them, so pieces are cut there.
   */
  public static ExtremesAndMeans of(Definition model, List<Expr> formulas) {
    if (formulas.isEmpty()) {
      return new ExtremesAndMeans(model.states().size());
    }
    List<Expr> all = new ArrayList<>(formulas);
    formulas.stream()
        .flatMap(formula -> formula.nodes().stream())
        .map(ExtremesAndMeans::argument)
        .filter(e -> e.hasTime() || !Collections.disjoint(model.states(), e.symbols()))
        .distinct()
        .forEach(all::add);
    return new ExtremesAndMeans(
        model.states().size(), formulas.size(), all.size(), Variables.compiled(model, all));
  }

  private static Expr argument(Expr node) {
    return switch (node.op()) {
      case CALL -> node.fn().arity() == 2 ? Exprs.subtract(node.arg(0), node.arg(1)) : node.arg(0);
      case POWER, CURVE -> node.arg(0);
      case QUOTIENT -> node.arg(1);
      default -> Expr.ZERO;
    };
  }

  public void reset() {
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    Arrays.fill(integral, 0);
    length = 0;
  }

  /** A jump at the end of a step counts with the next. */
  @Override
  public boolean accept(Step step) {
    add(step::at, step.start(), step.end());
    return true;
  }

  @Override
  public void add(Path next, double from, double to, Stops stops) {
    DoubleUnaryOperator nextStop = stops.until(to);
    for (double t = from, stop; t < to; t = stop) {
      stop = nextStop.applyAsDouble(t);
      int parts = 1 + (int) (5.5 * (stop - t) / stops.shortestCycle());
      for (int k = 0; k < parts; k++) {
        add(next, t + (stop - t) * k / parts, t + (stop - t) * (k + 1) / parts, false);
      }
    }
  }

  @Override
  public void add(Path next, double from, double to) {
    add(next, from, to, true);
  }

  private void add(Path next, double from, double to, boolean step) {
    path = next;
    isStep = step;
    margin = Math.max(1e-10 * (to - from), 2e-14 * Math.abs(to));
    low = from + margin;
    high = to - margin;
    if (step && low < high) {
      // A step shows the state after its jump from a rounding before its end.
      path.at(to, after);
      for (path.at(high, x);
          Arrays.equals(x, after) && to - high < 1e-7 * (to - from);
          path.at(high, x)) {
        high = to - 8 * (to - high);
      }
    }
    if (low < high) {
      addPiece(from, to, true);
      length += to - from;
    }
  }

  private void addPiece(double from, double to, boolean mayTurn) {
    Interrupts.check();
    double h = to - from;
    for (int j = 0; j < SIZE; j++) {
      sample(from + h * GAUSS.nodes[j]);
      for (int i = 0; i < samples.length; i++) {
        samples[i][j] = value(i);
        include(i, value(i));
      }
    }
    boolean resolved = h < 16 * margin || isResolved(from, h);
    List<Double> cuts = new ArrayList<>(resolved ? List.of() : List.of(0.5));
    for (int i = shown; i < samples.length && resolved && mayTurn; i++) {
      cuts.addAll(GAUSS.peaks(samples[i], 1, Double.NEGATIVE_INFINITY));
      cuts.addAll(GAUSS.peaks(samples[i], -1, Double.NEGATIVE_INFINITY));
    }
    if (!cuts.isEmpty()) {
      double t = from;
      for (double cut : new TreeSet<>(cuts)) {
        addPiece(t, from + h * cut, mayTurn && !resolved);
        t = from + h * cut;
      }
      addPiece(t, to, mayTurn && !resolved);
      return;
    }
    for (int i = 0; i < samples.length; i++) {
      for (int j = 1; j < SIZE - 1; j++) {
        integral[i] += h * Interpolant.RULE.getWeight(j - 1) * samples[i][j];
      }
      for (int sign = -1; sign <= 1; sign += 2) {
        for (double peak : GAUSS.peaks(samples[i], sign, sign > 0 ? greatest[i] : -least[i])) {
          double value = GAUSS.at(samples[i], peak);
          // A positive state is cut off at 0, which its polynomial is not.
          if (!isStep || i >= states || value < 0 && Doubles.min(samples[i]) >= 0) {
            sample(from + h * peak);
            value = value(i);
          }
          include(i, value);
        }
      }
    }
  }

  /** What changes over a margin is rounding, which no halving would resolve. NaN passes. */
  private boolean isResolved(double from, double h) {
    double[] noise = null;
    for (int i = isStep ? states : 0; i < samples.length; i++) {
      double size = Math.max(Doubles.max(samples[i]), -Doubles.min(samples[i]));
      double excess = GAUSS.mismatch(samples[i]) - RESOLVED * Math.max(size, 1e-3 * size(i));
      if (excess > 0 && h > (high - low) / 3) {
        return false;
      } else if (excess > 0 && noise == null) {
        noise = new double[samples.length];
        for (int j = 1; j < SIZE - 1; j++) {
          sample(from + h * GAUSS.nodes[j] + margin);
          for (int k = 0; k < noise.length; k++) {
            noise[k] += Math.abs(value(k) - samples[k][j]);
          }
        }
      }
      if (noise != null && excess > SIZE * noise[i]) {
        return false;
      }
    }
    return true;
  }

  private void sample(double t) {
    path.at(isStep ? Math.min(t, high) : t, x);
    formulas.apply(Math.max(low, Math.min(t, high)), x, extra);
  }

  private double value(int i) {
    return i < states ? x[i] : extra[i - states];
  }

  /** Takes a value that a column is known to have. */
  public void include(int column, double value) {
    least[column] = Math.min(least[column], value);
    greatest[column] = Math.max(greatest[column], value);
  }

  /** Takes the means over a further span, which were found in another way. */
  public void include(double span, double[] means) {
    Arrays.setAll(integral, i -> integral[i] + span * means[i]);
    length += span;
  }

  public double size(int column) {
    return Math.max(greatest[column], -least[column]);
  }

  public double[] least() {
    return least.clone();
  }

  public double[] greatest() {
    return greatest.clone();
  }

  public double[] mean() {
    return Arrays.stream(integral).map(sum -> sum / length).toArray();
  }
}
