package org.lieavg.internal.numerics.integrate;

import static org.lieavg.internal.numerics.integrate.StageIncrements.LAST;
import static org.lieavg.internal.numerics.integrate.StageIncrements.STAGES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Breakdown.Kind;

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
  static final RadauCoefficients METHOD = new RadauCoefficients(STAGES);

  /** A Jacobian is kept while the iteration contracts faster than this. */
  private static final double FAST_CONTRACTION = 0.01;

  private static final int MOST_ITERATIONS = 10;
  private static final int STEPS_BEFORE_LOOKING = 64;

  /** A mode that the solution does not excite slows no iteration, however its Jacobian drifts. */
  private static final int STEPS_PER_JACOBIAN = 16;

  private final SafeguardedOde guard;
  private final StepControl control;
  private final FactoredJacobian linear;
  private final SizeForecast foresight;
  private final int n;

  /** Null within a leap. */
  private final @Nullable InitialLayer leap;

  private final StageIncrements increments;
  private final double[] state;

  /** The end of the step in trial. */
  private final double[] reached;

  private final double[] point;
  private final double[] slope;
  private final double[] defect;

  /** The share of the allowed error that Newton's iteration may leave. */
  private final double newtonShare;

  private double start = Double.NaN;
  private double end = Double.NaN;
  private double inverseStep;
  private double contraction = 1;
  private long accepted;

  /** Whether the Jacobian was evaluated for the step in hand. */
  private boolean fresh;

  Radau(SafeguardedOde guard, StepControl control) {
    this(guard, control, new InitialLayer(guard, control.tolerance));
  }

  /** Neither looks ahead nor leaps. */
  static Radau withinLeap(SafeguardedOde guard, StepControl control) {
    return new Radau(guard, control, null);
  }

  private Radau(SafeguardedOde guard, StepControl control, @Nullable InitialLayer leap) {
    this.leap = leap;
    this.guard = guard;
    this.control = control;
    linear = new FactoredJacobian(guard.ode, METHOD);
    foresight = new SizeForecast(guard, linear, METHOD.real[0]);
    // What is left adds up over the steps, and a tight tolerance takes many.
    newtonShare = Math.min(0.03, Math.pow(control.tolerance, 0.25));
    n = guard.ode.dimension();
    state = new double[n];
    increments = new StageIncrements(state);
    reached = increments.points[LAST];
    slope = new double[n];
    point = new double[n];
    defect = new double[n];
  }

  FactoredJacobian linearisation() {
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
    increments.straighten(x);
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
      if (extrapolate) {
        increments.extrapolate(h * inverseStep);
      } else {
        increments.clear();
      }
      fresh = !(contraction <= FAST_CONTRACTION) || (accepted + 1) % STEPS_PER_JACOBIAN == 0;
      if (fresh) {
        relinearise(t, h, extrapolate);
      }
      linear.factor(h);
      if (!iterate(t, h) || linear.overstates(next, reached, METHOD.real[0] / h)) {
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
        increments.lastSlope(h, slope);
        control.foresee(h, reached, slope);
      }
      // A Jacobian from inside a failed trial may be far too large, as on the flank of a diode. It
      // would make every correction and the error vanish alike.
      contraction = fresh ? 1 : contraction;
    }
  }

  /** The Jacobian in the middle of the step is half as far from any stage as that at its start. */
  private void relinearise(double t, double h, boolean extrapolate) {
    int middle = STAGES / 2;
    linear.update(extrapolate ? t + METHOD.nodes[middle] * h : t, increments.points[middle]);
  }

  /** Solves the collocation equations for the increments, and returns whether that converged. */
  private boolean iterate(double t, double h) {
    double rounding = 1e-15 / control.tolerance;
    double limit = Math.max(newtonShare, 2 * rounding);
    double before = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      for (int j = 0; j < STAGES; j++) {
        if (!guard.rates(t + METHOD.nodes[j] * h, increments.points[j], increments.rates[j])) {
          return false;
        }
      }
      increments.improve(h, linear.factors, defect);
      control.weigh(h, reached, linear.decay);
      double norm = control.norm(defect);
      double size = Double.isFinite(norm) ? norm : Double.NaN;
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
      if (state[i] == 0 && reached[i] != 0 && guard.sizes.floor(i) == StateSizes.LEAST) {
        return true;
      }
    }
    return false;
  }

  /** Newton's last iterate was never evaluated. It is if a state changed sign, or NaN was met. */
  private boolean endsInDomain(double t) {
    boolean suspect = guard.metEdge();
    for (int i = 0; i < n; i++) {
      suspect |= reached[i] < 0 != state[i] < 0;
    }
    return SafeguardedOde.finite(reached) && (!suspect || guard.rates(t, reached, defect));
  }

  /** The largest error of the collocation polynomial, in units of the tolerance. */
  private double error(double t, double h) {
    increments.probe(point, slope);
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
    accepted++;
    increments.accept();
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
  public boolean isImplicit() {
    return true;
  }

  @Override
  public void carry(double t, double[] variation) {
    linear.factor(t - start);
    Arrays.fill(defect, 0);
    if (!fresh) {
      at((start + t) / 2, point);
      linear.drift((start + t) / 2, point, t - start, variation, defect);
    }
    linear.factors.exponential(variation, defect, increments.sides);
  }

  @Override
  public void at(double t, double[] out) {
    if (t >= end) {
      System.arraycopy(state, 0, out, 0, n);
    } else {
      double theta = (t - start) * inverseStep;
      for (int i = 0; i < n; i++) {
        out[i] = increments.value(i, theta);
      }
    }
  }
}
