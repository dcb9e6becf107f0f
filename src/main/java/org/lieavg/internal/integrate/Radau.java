package org.lieavg.internal.integrate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.integrate.Breakdown.Kind;

/**
 * Radau IIA collocation with five stages, L-stable, solved by simplified Newton iterations in the
 * basis that decouples the stages (Hairer and Wanner, Solving ODEs II, IV.8).
 *
 * <p>The error estimate is not the book's, which judges only the end of a step. Where every mode is
 * stiff the end is right whatever the step, while the dense output is not. So the defect of the
 * collocation polynomial is taken inside the step, where its error peaks, and turned into an error
 * by the factors at hand. That costs the same one evaluation.
 */
final class Radau implements Stepper, Step {
  private static final int STAGES = 5;
  static final Collocation METHOD = new Collocation(STAGES);

  /** A Jacobian is kept while the iteration contracts faster than this. */
  private static final double FAST_CONTRACTION = 0.01;

  private static final int MOST_ITERATIONS = 10;
  private static final int STEPS_BEFORE_LOOKING = 64;

  private final Guard guard;
  private final StepControl control;
  private final Linearisation linear;
  private final Foresight foresight;
  private final int n;

  /** Null within a leap. */
  private final @Nullable Leap leap;

  /** Z_i, the stage values less the state at the start of the step. */
  private final double[][] increments;

  private final double[][] residuals;
  private final double[][] transformed;

  /** The last accepted step is origin + Σ polynomial[k] θ^(k+1). */
  private final double[][] polynomial;

  private final double[] origin;
  private final double[] state;
  private final double[] point;
  private final double[] defect;

  /** The share of the allowed error that Newton's iteration may leave. */
  private final double newtonShare;

  private double start = Double.NaN;
  private double end = Double.NaN;
  private double inverseStep;
  private double contraction = 1;

  Radau(Guard guard, StepControl control) {
    this(guard, control, new Leap(guard, control.tolerance));
  }

  /** Neither looks ahead nor leaps. */
  static Radau withinLeap(Guard guard, StepControl control) {
    return new Radau(guard, control, null);
  }

  private Radau(Guard guard, StepControl control, @Nullable Leap leap) {
    this.leap = leap;
    this.guard = guard;
    this.control = control;
    linear = new Linearisation(guard.ode, METHOD);
    foresight = new Foresight(guard, linear, METHOD.real[0]);
    // What is left adds up over the steps, and a tight tolerance takes many.
    newtonShare = Math.min(0.03, Math.pow(control.tolerance, 0.25));
    n = guard.ode.dimension();
    increments = new double[STAGES][n];
    residuals = new double[STAGES][n];
    transformed = new double[STAGES][n];
    polynomial = new double[STAGES][n];
    origin = new double[n];
    state = new double[n];
    point = new double[n];
    defect = new double[n];
  }

  Linearisation linearisation() {
    return linear;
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
    control.begin(t0, t1, state, defect);
    end = t0;
    // The last polynomial and Jacobian say nothing of what follows a kink.
    contraction = 1;
    long steps = 0;
    boolean smooth = false;
    do {
      lookAhead(steps);
      try {
        step(smooth);
        smooth = true;
      } catch (Breakdown stuck) {
        leap(stuck);
        smooth = false;
      }
      steps++;
    } while (sink.accept(this) && end < t1);
    System.arraycopy(state, 0, x, 0, n);
    return end;
  }

  /** At first, and now and then in a long advance, which may crawl after a state that left 0. */
  private void lookAhead(long steps) {
    if (leap == null) {
      return;
    } else if (Double.isNaN(start)) {
      foresight.lookFirst(end, state, control.step());
    } else if (steps >= STEPS_BEFORE_LOOKING && Long.bitCount(steps) == 1) {
      foresight.look(end, state, control.step());
      contraction = 1;
    }
  }

  /** Hands on a leap as one straight step. */
  private void leap(Breakdown stuck) {
    if (leap == null) {
      throw stuck;
    }
    double t = end;
    double[] x = state.clone();
    double next = leap.cross(t, x, stuck);
    for (int j = 0; j < STAGES; j++) {
      for (int i = 0; i < n; i++) {
        increments[j][i] = METHOD.nodes[j] * (x[i] - state[i]);
      }
    }
    accept(t, next);
    System.arraycopy(x, 0, state, 0, n);
    control.retry(next - t);
    contraction = 1;
  }

  /** Takes one step from the end of the last, shortening it until it passes. */
  private void step(boolean smooth) {
    double t = end;
    control.leave(t, state);
    for (int failures = 0; ; ) {
      double next = guard.attempt(t, state, control.step());
      double h = next - t;
      boolean extrapolate = smooth && failures < 2 && h * inverseStep < 10;
      predict(h, extrapolate);
      boolean fresh = !(contraction <= FAST_CONTRACTION);
      if (fresh) {
        relinearise(t, h, extrapolate);
      }
      linear.factor(h);
      if (!iterate(t, h) || linear.overstates(next, point, METHOD.real[0] / h)) {
        control.retry(fresh ? h / (2 << Math.min(failures, 2)) : h);
        contraction = 1;
        failures++;
        continue;
      }
      double error = endsInDomain(next) ? error(t, h) : Double.NaN;
      if (control.judge(h, h * Math.pow(error, -1.0 / (STAGES + 1)))) {
        if (contraction <= FAST_CONTRACTION) {
          control.hold(h);
        }
        accept(t, next);
        return;
      } else if (!Double.isNaN(error)) {
        foresee(h);
      }
      // A Jacobian from inside a failed trial may be far too large, as on the flank of a diode. It
      // would make every correction and the error vanish alike.
      contraction = fresh ? 1 : contraction;
    }
  }

  private void foresee(double h) {
    mix(METHOD.derivative, increments, transformed);
    for (int i = 0; i < n; i++) {
      point[i] = state[i] + increments[STAGES - 1][i];
      defect[i] = transformed[STAGES - 1][i] / h;
    }
    control.foresee(h, point, defect);
  }

  private void predict(double h, boolean extrapolate) {
    for (int j = 0; j < STAGES; j++) {
      double[] z = increments[j];
      if (extrapolate) {
        evaluate(1 + METHOD.nodes[j] * h * inverseStep, z);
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
    int middle = STAGES / 2;
    for (int i = 0; i < n; i++) {
      point[i] = state[i] + increments[middle][i];
    }
    linear.update(extrapolate ? t + METHOD.nodes[middle] * h : t, point);
  }

  /**
   * Solves the collocation equations for the increments, and returns whether that converged. The
   * point is then the end of the step.
   */
  private boolean iterate(double t, double h) {
    double rounding = 1e-15 / control.tolerance;
    double limit = Math.max(newtonShare, 2 * rounding);
    double before = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      mix(METHOD.derivative, increments, transformed);
      for (int j = 0; j < STAGES; j++) {
        double[] z = increments[j];
        double[] residual = residuals[j];
        double[] slope = transformed[j];
        for (int i = 0; i < n; i++) {
          point[i] = state[i] + z[i];
        }
        if (!guard.rates(t + METHOD.nodes[j] * h, point, residual)) {
          return false;
        }
        for (int i = 0; i < n; i++) {
          residual[i] = h * residual[i] - slope[i];
        }
      }
      mix(METHOD.inverseBasis, residuals, transformed);
      linear.factors.solve(transformed);
      mix(METHOD.basis, transformed, residuals);
      double size = correct(h);
      if (size < rounding) {
        contraction = iteration == 0 ? contraction : Math.min(contraction, size / before);
        return true;
      }
      if (leavesZero()) {
        // Each round reaches one more link in a chain of such states, which changes by all of
        // itself.
        contraction = 1;
        if (size < limit || Double.isNaN(size)) {
          return size < limit;
        }
      } else if (iteration > 0) {
        contraction = size / before;
        if (contraction < 0.5 && size * contraction < limit * (1 - contraction)) {
          return true;
        }
        boolean hopeless =
            iteration > 1 && size * Math.pow(contraction, MOST_ITERATIONS - iteration) > limit;
        if (hopeless || !(contraction < (iteration == 1 ? 2 : 0.8))) {
          return size < 10 * rounding;
        }
      }
      before = size;
    }
    return false;
  }

  private boolean leavesZero() {
    for (int i = 0; i < n; i++) {
      if (state[i] == 0 && point[i] != 0 && guard.sizes.floor(i) == Sizes.LEAST) {
        return true;
      }
    }
    return false;
  }

  /** Adds the Newton corrections, and returns the largest in units of the tolerance. */
  private double correct(double h) {
    for (int i = 0; i < n; i++) {
      point[i] = state[i] + increments[STAGES - 1][i] + residuals[STAGES - 1][i];
    }
    control.weigh(h, point, linear.decay);
    double[] weights = control.weights;
    double largest = 0;
    double sum = 0;
    for (int j = 0; j < STAGES; j++) {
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
      point[i] = state[i] + increments[STAGES - 1][i];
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
      for (int j = 0; j < STAGES; j++) {
        value += METHOD.probeValues[j] * increments[j][i];
        rise += METHOD.probeSlopes[j] * increments[j][i];
      }
      point[i] = state[i] + value;
      slope[i] = rise;
    }
    guard.rates(t + METHOD.probe * h, point, defect);
    for (int i = 0; i < n; i++) {
      defect[i] = h * defect[i] - slope[i];
    }
    linear.factors.solveReal(defect);
    return Math.max(1e-10, control.norm(defect));
  }

  private void accept(double t, double next) {
    start = t;
    end = next;
    inverseStep = 1 / (next - t);
    mix(METHOD.monomials, increments, polynomial);
    for (int i = 0; i < n; i++) {
      origin[i] = state[i];
      state[i] += increments[STAGES - 1][i];
    }
  }

  /** Multiplies by a matrix across the stages. Written out, because short loops cost most here. */
  private void mix(double[] matrix, double[][] in, double[][] out) {
    double[] a = in[0];
    double[] b = in[1];
    double[] c = in[2];
    double[] d = in[3];
    double[] e = in[4];
    for (int j = 0, k = 0; j < STAGES; j++, k += STAGES) {
      double[] target = out[j];
      double ma = matrix[k];
      double mb = matrix[k + 1];
      double mc = matrix[k + 2];
      double md = matrix[k + 3];
      double me = matrix[k + 4];
      for (int i = 0; i < n; i++) {
        target[i] = ma * a[i] + mb * b[i] + mc * c[i] + (md * d[i] + me * e[i]);
      }
    }
  }

  private void evaluate(double theta, double[] out) {
    double[] a = polynomial[0];
    double[] b = polynomial[1];
    double[] c = polynomial[2];
    double[] d = polynomial[3];
    double[] e = polynomial[4];
    double square = theta * theta;
    double fourth = square * square;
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
