package org.lieavg.internal.numerics.integrate;

import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.CROSSING;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.DENSE;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.DENSE_ERROR;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.DIFFERENCE_6;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.ERROR_3;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.ERROR_5;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.NODES;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.STAGES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Breakdown.Kind;

/**
 * Dormand and Prince's explicit method of order 8: 12 evaluations a step, and 4 more if its dense
 * output (of degree 7) is used. A restart costs one evaluation and allocates nothing.
 */
final class DormandPrince implements Stepper, Step {
  static final int EVALUATIONS_PER_STEP = 12;

  /** The method is stable while the step times the fastest rate is below about this. */
  static final double STABLE = 6;

  /** The stage at the end of a step. The one before shares its time, but not quite its state. */
  private static final int END = 12;

  /** The rates of one state at all stages lie side by side, so that a sum over them is one pass. */
  private static final int WIDTH = 16;

  /** Likewise the coefficients of its dense output, from the state at the start of the step. */
  private static final int TERMS = 8;

  /** The stages after this one have no weight on stages 1 and 2. */
  private static final int LAST_EARLY = 5;

  /** Of a sound step, the dense output's last coefficient is far below this share of the state. */
  private static final double WILD = 10;

  /** In tolerances. A larger defect has another cause, such as a pole of a branch that is held. */
  private static final double LARGEST_DEFECT = 1000;

  /** About the multiple of the rates' fifth divided difference that e5 is. */
  private static final double SIXTH = 4e-4;

  private static final double NOISY_SIXTH = SIXTH / 30;

  private static final double[][] WEIGHTS = padded(STAGES);
  private static final double[][] DENSE_WEIGHTS = padded(DENSE);
  private static final double[] SLOPES = slopes(CROSSING);

  private final SafeguardedOde guard;
  private final StepControl control;
  private final int n;
  private final double[] stages;
  private final double[] dense;
  private final double[] origin;
  private final double[] state;
  private final double[] point;

  /** The rates at the two ends of the step, and at the stage in hand. */
  private final double[] firstRates;

  private final double[] lastRates;
  private final double[] rates;
  private final double[] zero;
  private double start;
  private double end;
  private boolean interpolated;
  private boolean sound;
  private @Nullable TaylorExponential exponential;
  private double stiffness;
  private double pace;

  DormandPrince(SafeguardedOde guard, StepControl control) {
    this.guard = guard;
    this.control = control;
    n = guard.ode.dimension();
    stages = new double[WIDTH * n];
    dense = new double[TERMS * n];
    origin = new double[n];
    state = new double[n];
    point = new double[n];
    firstRates = new double[n];
    lastRates = new double[n];
    rates = new double[n];
    zero = new double[n];
  }

  private static double[][] padded(double[][] rows) {
    return Arrays.stream(rows).map(row -> Arrays.copyOf(row, WIDTH)).toArray(double[][]::new);
  }

  /** The derivatives of 1, s, s(1 − s), s²(1 − s), ..., in which the dense output is written. */
  private static double[] slopes(double s) {
    double[] slopes = new double[TERMS];
    double value = 1;
    for (int k = 1; k < TERMS; k++) {
      double factor = k % 2 == 1 ? s : 1 - s;
      slopes[k] = slopes[k - 1] * factor + (k % 2 == 1 ? value : -value);
      value *= factor;
    }
    return slopes;
  }

  /** The last step times the fastest rate of the system. */
  double stiffness() {
    return stiffness;
  }

  /**
   * The last step times the rate at which the solution itself changes course. One that has moved by
   * less than it may err has no course.
   */
  double pace() {
    for (int i = 0; i < n; i++) {
      if (control.weights[i] * Math.abs(state[i] - origin[i]) > 1) {
        return pace;
      }
    }
    return 0;
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    if (!guard.begin(t0, t1)) {
      return t1;
    }
    System.arraycopy(x, 0, state, 0, n);
    if (!guard.rates(t0, state, lastRates)) {
      throw guard.lost(Kind.NOT_FINITE, t0, state);
    }
    control.begin(t0, t1, state, lastRates);
    end = t0;
    do {
      step();
    } while (sink.accept(this) && end < t1);
    System.arraycopy(state, 0, x, 0, n);
    return end;
  }

  /** Takes one step from the end of the last, shortening it until it passes. */
  private void step() {
    start = end;
    for (int i = 0; i < n; i++) {
      origin[i] = state[i];
      firstRates[i] = lastRates[i];
    }
    control.leave(start, origin);
    interpolated = false;
    while (true) {
      end = guard.attempt(start, origin, control.step());
      double h = end - start;
      double error = stages(h) ? error(h) : Double.NaN;
      if (control.judge(h, h / Math.sqrt(Math.sqrt(Math.sqrt(error))))) {
        return;
      } else if (!Double.isNaN(error)) {
        control.foresee(h, state, lastRates);
      }
    }
  }

  /** Only finite rates are kept, since stages not yet reached enter with weight 0. */
  private boolean stages(double h) {
    for (int s = 1; s < END; s++) {
      if (s <= LAST_EARLY) {
        earlyPoint(s, s == 1 ? firstRates : rates, h);
      } else {
        latePoint(s, h, point);
      }
      if (!guard.rates(start + NODES[s] * h, point, rates)) {
        return false;
      }
    }
    latePoint(END, h, state);
    return guard.rates(end, state, lastRates) && SafeguardedOde.finite(state);
  }

  /** Keeps the rates of the stage before, and works out the state at stage s. */
  private void earlyPoint(int s, double[] before, double h) {
    double[] w = WEIGHTS[s];
    double[] k = stages;
    for (int i = 0, at = 0; i < n; i++, at += WIDTH) {
      k[at + s - 1] = before[i];
      double first = w[0] * k[at] + w[1] * k[at + 1] + w[2] * k[at + 2];
      point[i] = origin[i] + h * (first + (w[3] * k[at + 3] + w[4] * k[at + 4]));
    }
  }

  private void latePoint(int s, double h, double[] out) {
    double[] w = WEIGHTS[s];
    for (int i = 0, at = 0; i < n; i++, at += WIDTH) {
      stages[at + s - 1] = rates[i];
      out[i] = origin[i] + h * sum(w, stages, at);
    }
  }

  // The sums over stages are written out, because short loops cost most here.
  private static double sum(double[] w, double[] k, int at) {
    double first = w[0] * k[at] + w[3] * k[at + 3] + (w[4] * k[at + 4] + w[5] * k[at + 5]);
    double second = w[6] * k[at + 6] + w[7] * k[at + 7] + w[8] * k[at + 8];
    double third = w[9] * k[at + 9] + w[10] * k[at + 10] + w[11] * k[at + 11];
    return first + second + third;
  }

  private static double denseSum(double[] w, double[] k, int at) {
    double further = w[12] * k[at + 12] + w[13] * k[at + 13];
    return sum(w, k, at) + (further + (w[14] * k[at + 14] + w[15] * k[at + 15]));
  }

  /** In units of the error allowed: e5² / √(e5² + e3²/100), from the two embedded methods. */
  private double error(double h) {
    control.weigh(h, state, zero);
    stiffness = h * quotient(rates, point);
    pace = h * quotient(firstRates, origin);
    double fifth = 0;
    double third = 0;
    double sixth = 0;
    for (int i = 0, at = 0; i < n; i++, at += WIDTH) {
      // The weight of a state at rest at 0 is so large that h times it may overflow.
      double weight = control.weights[i];
      fifth = Math.max(fifth, weight * Math.abs(sum(ERROR_5, stages, at)));
      third = Math.max(third, weight * Math.abs(sum(ERROR_3, stages, at)));
      sixth = Math.max(sixth, weight * Math.abs(sum(DIFFERENCE_6, stages, at)));
    }
    // Now and then e5 passes through 0, and its square would then let any step pass. The next
    // difference is a quarter of a cycle away from it, but multiplies noise ten times more.
    fifth = Math.max(fifth, (control.isNoisy() ? NOISY_SIXTH : SIXTH) * sixth);
    double ratio = fifth > 0 ? 0.1 * third / fifth : 0;
    // The estimate assumes a step that is short against every mode. Past that it falls up to 300
    // times below the error of the dense output; the factor is fitted to that.
    double reach = Math.min(stiffness, STABLE);
    double excess = Math.max(0, reach - pace);
    return h * fifth / Math.sqrt(1 + ratio * ratio) * (1 + reach * reach + 10 * excess * excess);
  }

  /** The change in the rates over that in the state, from another point to the end of the step. */
  private double quotient(double[] f, double[] x) {
    double rise = 0;
    double run = 0;
    for (int i = 0; i < n; i++) {
      double df = control.weights[i] * (lastRates[i] - f[i]);
      double dx = control.weights[i] * (state[i] - x[i]);
      rise += df * df;
      run += dx * dx;
    }
    return run > 0 ? Math.sqrt(rise / run) : 0;
  }

  /** Returns false if one of the further stages met what the step itself did not. */
  private boolean interpolate() {
    double h = end - start;
    for (int s = END + 1; s < WIDTH; s++) {
      double[] before = s == END + 1 ? lastRates : rates;
      for (int i = 0, at = 0; i < n; i++, at += WIDTH) {
        stages[at + s - 1] = before[i];
        point[i] = origin[i] + h * denseSum(WEIGHTS[s], stages, at);
      }
      if (!guard.rates(start + NODES[s] * h, point, rates)) {
        return false;
      }
    }
    boolean tame = true;
    for (int i = 0, at = 0, c = 0; i < n; i++, at += WIDTH, c += TERMS) {
      stages[at + WIDTH - 1] = rates[i];
      dense[c] = origin[i];
      dense[c + 1] = state[i] - origin[i];
      dense[c + 2] = h * firstRates[i] - dense[c + 1];
      dense[c + 3] = dense[c + 1] - h * lastRates[i] - dense[c + 2];
      dense[c + 4] = h * denseSum(DENSE_WEIGHTS[0], stages, at);
      dense[c + 5] = h * denseSum(DENSE_WEIGHTS[1], stages, at);
      dense[c + 6] = h * denseSum(DENSE_WEIGHTS[2], stages, at);
      dense[c + 7] = h * denseSum(DENSE_WEIGHTS[3], stages, at);
      if (origin[i] == 0 && state[i] == 0) {
        // The further stages reach further along a chain of states at 0 than the step did.
        Arrays.fill(dense, c, c + TERMS, 0);
      }
      tame &= Math.abs(dense[c + 7]) * control.weights[i] * control.tolerance < WILD;
    }
    if (tame) {
      removeLeadingError(h);
    }
    return tame;
  }

  /**
   * The dense output can err by 20 tolerances in a step whose end is right. That error has much the
   * same shape in every system, so the defect of the equation at one point gives its size.
   */
  private void removeLeadingError(double h) {
    evaluate(CROSSING, point);
    if (!guard.rates(start + CROSSING * h, point, rates)) {
      return;
    }
    double[] c = dense;
    double[] w = SLOPES;
    for (int i = 0, at = 0; i < n; i++, at += TERMS) {
      double cubic = c[at + 1] + w[2] * c[at + 2] + w[3] * c[at + 3];
      double tail = w[4] * c[at + 4] + w[5] * c[at + 5] + (w[6] * c[at + 6] + w[7] * c[at + 7]);
      double defect = h * rates[i] - cubic - tail;
      defect = Math.abs(defect) * control.weights[i] < LARGEST_DEFECT ? defect : 0;
      c[at + 4] += defect * DENSE_ERROR[0];
      c[at + 5] += defect * DENSE_ERROR[1];
      c[at + 6] += defect * DENSE_ERROR[2];
      c[at + 7] += defect * DENSE_ERROR[3];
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
    if (t >= end || t <= start) {
      System.arraycopy(t >= end ? state : origin, 0, out, 0, n);
      return;
    } else if (!interpolated) {
      sound = interpolate();
      interpolated = true;
    }
    if (!sound) {
      double[] x = origin.clone();
      // Wild stages are the mark of a stiff mode at rest, whose noise the run's own floors let
      // pass.
      SafeguardedOde own = new SafeguardedOde(guard.ode, guard.sizes.copy());
      new StiffnessSwitch(own, new StepControl(own, control.tolerance))
          .advance(start, x, t, StepSink.NONE);
      System.arraycopy(x, 0, out, 0, n);
      return;
    }
    evaluate((t - start) / (end - start), out);
  }

  @Override
  public void carry(double t, double[] variation) {
    double middle = (start + t) / 2;
    if (interpolated) {
      at(middle, point);
    } else {
      // Hermite's cubic, which costs no further stage.
      double h = end - start;
      for (int i = 0; i < n; i++) {
        point[i] = (origin[i] + state[i]) / 2 + h / 8 * (firstRates[i] - lastRates[i]);
      }
    }
    exponential = exponential != null ? exponential : new TaylorExponential(guard.ode, control);
    exponential.apply(middle, point, t - start, variation);
  }

  private void evaluate(double s, double[] out) {
    double r = 1 - s;
    double[] c = dense;
    for (int i = 0, at = 0; i < n; i++, at += TERMS) {
      double tail = c[at + 4] + s * (c[at + 5] + r * (c[at + 6] + s * c[at + 7]));
      out[i] = c[at] + s * (c[at + 1] + r * (c[at + 2] + s * (c[at + 3] + r * tail)));
    }
  }
}
