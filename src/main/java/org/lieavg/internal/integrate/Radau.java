package org.lieavg.internal.integrate;

import java.util.Arrays;
import org.lieavg.internal.integrate.Breakdown.Kind;

/**
 * Radau IIA collocation, L-stable, solved by simplified Newton iterations in the basis that
 * decouples the stages (Hairer and Wanner, Solving ODEs II, IV.8).
 *
 * <p>The error estimate is not the book's, which judges only the end of a step. Where every mode is
 * stiff the end is right whatever the step, while the dense output is not. So the defect of the
 * collocation polynomial is taken inside the step, where its error peaks, and turned into an error
 * by the factors at hand. That costs the same one evaluation.
 */
final class Radau implements Stepper, Step {
  static double FIVE_BELOW = 1e-4;
  static double NEWTON_TOLERANCE = 0.03;
  static double SLOW_CONTRACTION = 0.01;
  static double SAFETY = 0.85;
  static double MID = 0.5;
  private static final int MOST_ITERATIONS = 10;

  private final Guard guard;
  private final double tolerance;
  private final Collocation method;
  private final Linearisation linear;
  private final int n;
  private final int stages;

  /** Z_i, the stage values less the state at the start of the step. */
  private final double[][] increments;

  private final double[][] residuals;
  private final double[][] transformed;

  /** The last accepted step is origin + Σ polynomial[k] θ^(k+1). */
  private final double[][] polynomial;

  private final double[] origin;
  private final double[] state;
  private final double[] weights;
  private final double[] point;
  private final double[] defect;
  private double start = Double.NaN;
  private double end = Double.NaN;
  private double inverseStep;
  private double wanted;
  private double contraction = 1;
  private double lastError;

  Radau(Guard guard, double tolerance) {
    this.guard = guard;
    // The estimate is a difference of stage values, and drowns in their rounding below this.
    this.tolerance = Math.max(tolerance, 1e-14);
    method = tolerance < FIVE_BELOW ? Collocation.FIVE : Collocation.THREE;
    linear = new Linearisation(guard.ode, method);
    n = guard.ode.dimension();
    stages = method.stages;
    increments = new double[stages][n];
    residuals = new double[stages][n];
    transformed = new double[stages][n];
    polynomial = new double[stages][n];
    origin = new double[n];
    state = new double[n];
    weights = new double[n];
    point = new double[n];
    defect = new double[n];
  }

  Linearisation linearisation() {
    return linear;
  }

  /** Sets the size of the next step, and forgets the Jacobian. */
  void propose(double step) {
    wanted = step;
    contraction = 1;
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    if (!guard.begin(t0, t1)) {
      return t1;
    }
    System.arraycopy(x, 0, state, 0, n);
    if (!guard.rates(t0, state, defect)) {
      throw guard.lost(Kind.NOT_FINITE, t0, state);
    }
    wanted = guard.resumed(wanted > 0 ? wanted : guard.firstStep(state, defect));
    end = t0;
    // The last polynomial says nothing of what follows a kink.
    boolean smooth = false;
    do {
      step(smooth);
      smooth = true;
    } while (sink.accept(this) && end < t1);
    System.arraycopy(state, 0, x, 0, n);
    return end;
  }

  /** Takes one step from the end of the last, shortening it until it passes. */
  private void step(boolean smooth) {
    double t = end;
    for (int i = 0; i < n; i++) {
      weights[i] = 1 / (tolerance * (1 + Math.abs(state[i])));
    }
    boolean extrapolate = smooth;
    boolean rejected = false;
    while (true) {
      double next = guard.attempt(t, state, wanted);
      double h = next - t;
      predict(h, extrapolate && h * inverseStep < 10);
      boolean fresh = contraction > SLOW_CONTRACTION;
      if (fresh) {
        relinearise(t, h, extrapolate);
      }
      linear.factor(h);
      if (!iterate(t, h)) {
        wanted = fresh ? h / 2 : h;
        extrapolate &= !rejected;
        contraction = 1;
        rejected = true;
        continue;
      }
      double error = endsInDomain(next) ? error(t, h) : Double.NaN;
      double factor = SAFETY * Math.pow(error, -1.0 / (stages + 1));
      if (error < 1) {
        resize(h, rejected ? Math.min(factor, 1) : factor, error, smooth);
        accept(t, next);
        return;
      }
      wanted = h * (factor > 0.1 ? factor : 0.1);
      rejected = true;
    }
  }

  private void predict(double h, boolean extrapolate) {
    for (int j = 0; j < stages; j++) {
      double[] z = increments[j];
      if (extrapolate) {
        evaluate(1 + method.nodes[j] * h * inverseStep, z);
        for (int i = 0; i < n; i++) {
          z[i] -= state[i];
        }
      } else {
        Arrays.fill(z, 0);
      }
    }
  }

  /** The Jacobian in the middle of the step is half as far from any stage as that at its start. */
  private void relinearise(double t, double h, boolean extrapolate) {
    int middle = stages / 2;
    for (int i = 0; i < n; i++) {
      point[i] = state[i] + (MID > 0 ? increments[middle][i] : 0);
    }
    linear.update(extrapolate ? t + method.nodes[middle] * h : t, point);
  }

  /** Solves the collocation equations for the increments, and returns whether that converged. */
  private boolean iterate(double t, double h) {
    double limit = Math.max(NEWTON_TOLERANCE, 2e-15 / tolerance);
    double before = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      mix(method.derivative, increments, transformed);
      for (int j = 0; j < stages; j++) {
        double[] z = increments[j];
        double[] residual = residuals[j];
        double[] slope = transformed[j];
        for (int i = 0; i < n; i++) {
          point[i] = state[i] + z[i];
        }
        if (!guard.rates(t + method.nodes[j] * h, point, residual)) {
          return false;
        }
        for (int i = 0; i < n; i++) {
          residual[i] = h * residual[i] - slope[i];
        }
      }
      mix(method.inverseBasis, residuals, transformed);
      linear.solve(transformed);
      mix(method.basis, transformed, residuals);
      double size = correct();
      if (size * tolerance < 1e-15) {
        contraction = iteration == 0 ? contraction : Math.min(contraction, size / before);
        return true;
      }
      if (iteration > 0) {
        contraction = size / before;
        if (contraction < 1 && size * contraction < limit * (1 - contraction)) {
          return true;
        }
        if (!(contraction < (iteration == 1 ? 2 : 0.8))) {
          return size * tolerance < 1e-14;
        }
      }
      before = size;
    }
    return false;
  }

  /** Adds the Newton corrections, and returns the largest in units of the tolerance. */
  private double correct() {
    double largest = 0;
    double sum = 0;
    for (int j = 0; j < stages; j++) {
      double[] z = increments[j];
      double[] correction = residuals[j];
      for (int i = 0; i < n; i++) {
        z[i] += correction[i];
        double size = Math.abs(correction[i]) * weights[i];
        largest = size > largest ? size : largest;
        sum += size;
      }
    }
    return Double.isFinite(sum) ? largest : Double.NaN;
  }

  /** Newton's last iterate was never evaluated. It is if a state changed sign, or NaN was met. */
  private boolean endsInDomain(double t) {
    boolean suspect = guard.metEdge();
    for (int i = 0; i < n; i++) {
      point[i] = state[i] + increments[stages - 1][i];
      suspect |= point[i] < 0 != state[i] < 0;
    }
    return Guard.finite(point) && (!suspect || guard.rates(t, point, defect));
  }

  /** The largest error of the collocation polynomial, in units of the tolerance. */
  private double error(double t, double h) {
    double[] slope = residuals[0];
    for (int i = 0; i < n; i++) {
      double value = 0;
      double rise = 0;
      for (int j = 0; j < stages; j++) {
        value += method.probeValues[j] * increments[j][i];
        rise += method.probeSlopes[j] * increments[j][i];
      }
      point[i] = state[i] + value;
      slope[i] = rise;
    }
    guard.rates(t + method.probe * h, point, defect);
    for (int i = 0; i < n; i++) {
      defect[i] = h * defect[i] - slope[i];
    }
    linear.filter(defect);
    double largest = 1e-10;
    for (int i = 0; i < n; i++) {
      largest = Math.max(largest, Math.abs(defect[i]) * weights[i]);
    }
    return largest;
  }

  private void resize(double h, double factor, double error, boolean smooth) {
    if (h < 0.5 * wanted && factor > 1) {
      // A step cut short by the end of the interval says little about longer ones.
      return;
    }
    double growth = Math.min(factor, 6);
    if (smooth && error < lastError) {
      // The estimate passes through zero now and then, which is no reason for a long step.
      growth =
          Math.min(growth, Math.max(1, Math.sqrt(factor * lastFactor * 1 / (h * inverseStep))));
    }
    lastError = error;
    lastFactor = factor;
    boolean keepFactors = contraction <= SLOW_CONTRACTION && growth >= 1 && growth < 1.2;
    wanted = keepFactors ? h : h * growth;
  }

  private double lastFactor;

  private void accept(double t, double next) {
    start = t;
    end = next;
    inverseStep = 1 / (next - t);
    mix(method.monomials, increments, polynomial);
    for (int i = 0; i < n; i++) {
      origin[i] = state[i];
      state[i] += increments[stages - 1][i];
    }
  }

  /** Multiplies by a matrix across the stages. Written out, because short loops cost most here. */
  private void mix(double[] matrix, double[][] in, double[][] out) {
    double[] a = in[0];
    double[] b = in[1];
    double[] c = in[2];
    double[] d = in[stages - 2];
    double[] e = in[stages - 1];
    for (int j = 0, k = 0; j < stages; j++, k += stages) {
      double[] target = out[j];
      double ma = matrix[k];
      double mb = matrix[k + 1];
      double mc = matrix[k + 2];
      double md = stages == 5 ? matrix[k + 3] : 0;
      double me = stages == 5 ? matrix[k + 4] : 0;
      for (int i = 0; i < n; i++) {
        target[i] = ma * a[i] + mb * b[i] + mc * c[i] + (md * d[i] + me * e[i]);
      }
    }
  }

  private void evaluate(double theta, double[] out) {
    double[] a = polynomial[0];
    double[] b = polynomial[1];
    double[] c = polynomial[2];
    double[] d = polynomial[stages - 2];
    double[] e = polynomial[stages - 1];
    double square = theta * theta;
    double fourth = stages == 5 ? square * square : 0;
    for (int i = 0; i < n; i++) {
      out[i] =
          origin[i]
              + theta * a[i]
              + square * (b[i] + theta * c[i])
              + fourth * (d[i] + theta * e[i]);
    }
  }

  @Override
  public double start() {
    return start;
  }

  @Override
  public double end() {
    return end;
  }

  @Override
  public double[] last() {
    return state;
  }

  @Override
  public void at(double t, double[] out) {
    if (t >= end) {
      System.arraycopy(state, 0, out, 0, n);
    } else {
      evaluate((t - start) * inverseStep, out);
    }
  }
}
