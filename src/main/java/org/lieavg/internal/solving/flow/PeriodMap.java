package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Sizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.integrate.Tolerance;
import org.lieavg.internal.solving.flow.ForcedFlow.Monodromy;

/**
 * The flow over a fixed time, set up once. It keeps its step size, its choice between explicit and
 * stiff steps, and the sizes of the states from call to call. A breakdown becomes a
 * ComputationException. For one thread.
 */
public final class PeriodMap {
  private final ForcedFlow flow;
  private final double period;
  private final Tolerance tolerance;
  private final Sizes sizes;
  private final Stepper stepper;
  private final int n;
  private double[] expected;
  private @Nullable Variations variations;

  /** A stepper for the state together with some of its variations. */
  private record Variations(int columns, Sizes sizes, Stepper stepper) {}

  public PeriodMap(ForcedFlow flow, double period, Tolerance tolerance) {
    this(flow, period, tolerance, ode -> Steppers.automatic(ode, tolerance));
  }

  /** With an integrator of the caller's, which works to the given tolerance. */
  public PeriodMap(
      ForcedFlow flow, double period, Tolerance tolerance, Function<Ode, Stepper> integrator) {
    this.flow = flow;
    this.period = period;
    this.tolerance = tolerance;
    n = flow.dimension();
    expected = new double[n];
    sizes = flow.sizes();
    stepper = flow.stepper(sizes, integrator);
  }

  /** Moves x from t0 to one period later. */
  public void apply(double t0, double[] x) {
    advance(t0, x, t0 + period, StepSink.NONE);
  }

  public double advance(double t0, double[] x, double t1, StepSink sink) {
    try {
      return stepper.advance(t0, x, t1, sink);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
  }

  /** The size of each state: as named, or the largest in all the calls so far; 0 if it stayed 0. */
  public double[] sizes() {
    double[] found = new double[n];
    Arrays.setAll(found, sizes::of);
    return found;
  }

  /**
   * Takes these as the peaks of the solution from x, in place of the sizes that were found. A state
   * that starts at 0 is in no trough, since it cannot grow back from itself.
   */
  public void expectSizes(double[] x, double[] peaks) {
    expected = peaks;
    double[] seen = new double[n];
    Arrays.setAll(seen, i -> x[i] == 0 ? 0 : peaks[i]);
    sizes.forget();
    sizes.see(seen);
    for (int i = 0; i < n; i++) {
      sizes.foresee(i, peaks[i]);
    }
  }

  /** Whether the derivatives come from the variational equations, and not from differences. */
  public boolean hasExactDerivatives() {
    return flow.hasVariationalEquations();
  }

  /** Takes these as the largest sizes so far, in place of those that were found. */
  public void assumeSizes(double[] peaks) {
    sizes.assume(peaks);
  }

  /** The image of x, and its derivative by x. */
  public Monodromy monodromy(double t0, double[] x) {
    double[][] identity = new double[n][n];
    for (int j = 0; j < n; j++) {
      identity[j][j] = 1;
    }
    double[] end = x.clone();
    apply(t0, end);
    double[][] images = tangents(t0, x, identity);
    double[][] matrix = new double[n][n];
    for (int k = 0; k < n * n; k++) {
      matrix[k % n][k / n] = images[k / n][k % n];
    }
    return new Monodromy(end, matrix);
  }

  /** The derivative of the image of x along v. */
  public double[] tangent(double t0, double[] x, double[] v) {
    if (Arrays.stream(sizes()).allMatch(size -> size == 0)) {
      apply(t0, x.clone());
    }
    return tangents(t0, x, new double[][] {v})[0];
  }

  /** By the variational equations; by central differences if a jump moves with the state. */
  private double[][] tangents(double t0, double[] x, double[][] directions) {
    return flow.hasVariationalEquations()
        ? variations(t0, x, directions)
        : Arrays.stream(directions).map(v -> difference(t0, x, v)).toArray(double[][]::new);
  }

  /** The size that a state is measured against at the last point seen, where it is x. */
  private double measure(int i, double x) {
    return sizes.regrows(i) && x != 0 ? Math.abs(x) : sizes.of(i) > 0 ? sizes.of(i) : expected[i];
  }

  /** The largest entry of v, each in units of the size that it is measured against. */
  private double length(double[] x, double[] v) {
    sizes.see(x);
    double length = 0;
    for (int i = 0; i < n; i++) {
      double size = measure(i, x[i]);
      length = Math.max(length, Math.abs(v[i]) / (size > 0 ? size : 1));
    }
    return length;
  }

  private double[] difference(double t0, double[] x, double[] v) {
    double length = length(x, v);
    double h = length > 0 ? Math.cbrt(tolerance.relative()) / length : 1;
    double[] above = new double[n];
    double[] below = new double[n];
    Arrays.setAll(above, i -> x[i] + h * v[i]);
    Arrays.setAll(below, i -> x[i] - h * v[i]);
    boolean[] kept = flow.isNonNegative(x);
    boolean forward = true;
    boolean backward = true;
    for (int i = 0; i < n; i++) {
      forward &= !kept[i] || above[i] >= 0;
      backward &= !kept[i] || below[i] >= 0;
    }
    // One-sided where the other side would leave the states' range.
    double[] upper = forward || !backward ? above : x.clone();
    double[] lower = backward || !forward ? below : x.clone();
    apply(t0, upper);
    apply(t0, lower);
    double width = forward == backward ? 2 * h : h;
    Arrays.setAll(above, i -> (upper[i] - lower[i]) / width);
    return above;
  }

  private double[][] variations(double t0, double[] x, double[][] directions) {
    int columns = directions.length;
    if (variations == null || variations.columns != columns) {
      Variational system = new Variational(flow, columns);
      Sizes own = new Sizes(system.dimension(), () -> system.feedback(flow.feedback()));
      variations =
          new Variations(
              columns,
              own,
              flow.variationalStepper(system, own, ode -> Steppers.automatic(ode, tolerance)));
    }
    double[] y = Arrays.copyOf(x, n * (1 + columns));
    double[] scales = new double[y.length];
    sizes.see(x);
    for (int i = 0; i < n; i++) {
      scales[i] = measure(i, x[i]);
    }
    for (int j = 1; j <= columns; j++) {
      System.arraycopy(directions[j - 1], 0, y, j * n, n);
      double length = length(x, directions[j - 1]);
      for (int i = 0; i < n; i++) {
        // No entry needs more digits than a variation of this length would give it.
        scales[j * n + i] = length * scales[i];
      }
    }
    variations.sizes.forget();
    variations.sizes.name(scales);
    try {
      variations.stepper.advance(t0, y, t0 + period, StepSink.NONE);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
    double[][] images = new double[columns][];
    Arrays.setAll(images, j -> Arrays.copyOfRange(y, (j + 1) * n, (j + 2) * n));
    return images;
  }
}
