package org.lieavg.internal.integrate;

import static org.lieavg.internal.integrate.DormandPrinceTableau.DENSE;
import static org.lieavg.internal.integrate.DormandPrinceTableau.ERROR_3;
import static org.lieavg.internal.integrate.DormandPrinceTableau.ERROR_5;
import static org.lieavg.internal.integrate.DormandPrinceTableau.NODES;
import static org.lieavg.internal.integrate.DormandPrinceTableau.STAGES;

import java.util.Arrays;
import org.lieavg.internal.integrate.Breakdown.Kind;

/**
 * Dormand and Prince's explicit method of order 8: 12 evaluations a step, and 3 more if its dense
 * output (order 7) is used. A restart costs one evaluation and allocates nothing.
 */
final class DormandPrince implements Stepper, Step {
  static final int EVALUATIONS_PER_STEP = 12;

  /** The method is stable while the step times the fastest rate is below about this. */
  static final double STABLE = 6;

  /** The stage at the end of a step. The one before shares its time, but not quite its state. */
  private static final int END = 12;

  /** The stages after this one have no weight on stages 1 and 2. */
  private static final int LAST_EARLY = 5;

  /** Of a sound step, the dense output's last coefficient is far below this share of the state. */
  private static final double WILD = 10;

  /** The least that e5 is taken to be, over z² e3. For a sine it is several times more. */
  private static final double LEAST_FIFTH = 0.015;

  private static final double[][] WEIGHTS =
      Arrays.stream(STAGES).map(row -> Arrays.copyOf(row, NODES.length)).toArray(double[][]::new);

  private final Guard guard;
  private final StepControl control;
  private final int n;
  private final double[][] rates;
  private final double[][] dense;
  private final double[] origin;
  private final double[] state;
  private final double[] point;
  private final double[] estimate;
  private final double[] zero;
  private double start;
  private double end;
  private boolean interpolated;
  private boolean sound;
  private double stiffness;
  private double pace;

  DormandPrince(Guard guard, StepControl control) {
    this.guard = guard;
    this.control = control;
    n = guard.ode.dimension();
    rates = new double[NODES.length][n];
    dense = new double[3 + DENSE.length][n];
    origin = new double[n];
    state = new double[n];
    point = new double[n];
    estimate = new double[n];
    zero = new double[n];
  }

  /** The last step times the fastest rate of the system. */
  double stiffness() {
    return stiffness;
  }

  /** The last step times the rate at which the solution itself changes course. */
  double pace() {
    return pace;
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    if (!guard.begin(t0, t1)) {
      return t1;
    }
    System.arraycopy(x, 0, state, 0, n);
    if (!evaluate(t0, state, END)) {
      throw guard.lost(Kind.NOT_FINITE, t0, state);
    }
    control.begin(t0, t1, state, rates[END]);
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
    System.arraycopy(state, 0, origin, 0, n);
    System.arraycopy(rates[END], 0, rates[0], 0, n);
    control.leave(start, origin);
    interpolated = false;
    while (true) {
      end = guard.attempt(start, origin, control.step());
      double h = end - start;
      double error = stages(h) ? error(h) : Double.NaN;
      if (control.judge(h, h / Math.sqrt(Math.sqrt(Math.sqrt(error))))) {
        return;
      } else if (!Double.isNaN(error)) {
        control.foresee(h, state, rates[END]);
      }
    }
  }

  private boolean stages(double h) {
    for (int s = 1; s <= END; s++) {
      double[] target = s == END ? state : point;
      if (s <= LAST_EARLY) {
        early(WEIGHTS[s], h, target);
      } else {
        late(WEIGHTS[s], origin, h, target);
      }
      if (!evaluate(s == END ? end : start + NODES[s] * h, target, s)) {
        return false;
      }
    }
    return Guard.finite(state);
  }

  /** The rates that are kept stay finite, since stages not yet reached enter with weight 0. */
  private boolean evaluate(double t, double[] x, int stage) {
    boolean finite = guard.rates(t, x, rates[stage]);
    if (!finite) {
      Arrays.fill(rates[stage], 0);
    }
    return finite;
  }

  // The two sums over stages are written out, because short loops cost most here.
  private void early(double[] w, double h, double[] out) {
    double[][] k = rates;
    for (int i = 0; i < n; i++) {
      double first = w[0] * k[0][i] + w[1] * k[1][i] + w[2] * k[2][i];
      out[i] = origin[i] + h * (first + (w[3] * k[3][i] + w[4] * k[4][i]));
    }
  }

  private void late(double[] w, double[] base, double h, double[] out) {
    double[][] k = rates;
    for (int i = 0; i < n; i++) {
      double first = w[0] * k[0][i] + w[3] * k[3][i] + (w[4] * k[4][i] + w[5] * k[5][i]);
      double second = w[6] * k[6][i] + w[7] * k[7][i] + w[8] * k[8][i];
      double third = w[9] * k[9][i] + w[10] * k[10][i] + w[11] * k[11][i];
      out[i] = base[i] + h * (first + second + third);
    }
  }

  /** In units of the error allowed: e5² / √(e5² + e3²/100), from the two embedded methods. */
  private double error(double h) {
    control.weigh(h, state, zero);
    stiffness = h * quotient(rates[END - 1], point);
    pace = h * quotient(rates[0], origin);
    late(ERROR_5, zero, h, estimate);
    double fifth = control.norm(estimate);
    late(ERROR_3, zero, h, estimate);
    double third = control.norm(estimate);
    fifth = Math.max(fifth, leastFifth(h, fifth, third));
    double ratio = fifth > 0 ? 0.1 * third / fifth : 0;
    // The estimate assumes a step that is short against every mode. Past that it falls up to 300
    // times below the error of the dense output; the factor is fitted to that.
    double reach = Math.min(stiffness, STABLE);
    double excess = Math.max(0, reach - pace);
    return fifth / Math.sqrt(1 + ratio * ratio) * (1 + reach * reach + 10 * excess * excess);
  }

  /**
   * Now and then e5 passes through 0, and its square would then let any step pass. With z the step
   * over the time scale, e3 goes as z³ times the move and e5 as z² e3, which gives a lower bound.
   */
  private double leastFifth(double h, double fifth, double third) {
    double most = LEAST_FIFTH * third;
    if (fifth >= most) {
      return 0;
    }
    double cube = third / (h * Math.max(control.norm(rates[0]), control.norm(rates[END])));
    double share = fifth / most;
    return share * share * share < cube * cube ? most * Math.min(1, Math.cbrt(cube * cube)) : 0;
  }

  /** The change in the rates over that in the state, from another point to the end of the step. */
  private double quotient(double[] f, double[] x) {
    double rise = 0;
    double run = 0;
    for (int i = 0; i < n; i++) {
      double df = control.weights[i] * (rates[END][i] - f[i]);
      double dx = control.weights[i] * (state[i] - x[i]);
      rise += df * df;
      run += dx * dx;
    }
    return run > 0 ? Math.sqrt(rise / run) : 0;
  }

  /** Returns false if one of the further stages met what the step itself did not. */
  private boolean interpolate() {
    double h = end - start;
    for (int s = END + 1; s < NODES.length; s++) {
      sum(STAGES[s], origin, h, point);
      if (!evaluate(start + NODES[s] * h, point, s)) {
        return false;
      }
    }
    for (int i = 0; i < n; i++) {
      dense[0][i] = state[i] - origin[i];
      dense[1][i] = h * rates[0][i] - dense[0][i];
      dense[2][i] = dense[0][i] - h * rates[END][i] - dense[1][i];
    }
    for (int j = 0; j < DENSE.length; j++) {
      sum(DENSE[j], zero, h, dense[3 + j]);
    }
    return control.norm(dense[dense.length - 1]) * control.tolerance < WILD;
  }

  private void sum(double[] w, double[] base, double h, double[] out) {
    late(w, base, h, out);
    for (int s = END; s < w.length; s++) {
      for (int i = 0; i < n; i++) {
        out[i] += h * w[s] * rates[s][i];
      }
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
      Guard own = new Guard(guard.ode, guard.sizes.copy());
      new StiffnessSwitch(own, new StepControl(own, control.tolerance))
          .advance(start, x, t, StepSink.NONE);
      System.arraycopy(x, 0, out, 0, n);
      return;
    }
    double s = (t - start) / (end - start);
    double r = 1 - s;
    double[][] c = dense;
    for (int i = 0; i < n; i++) {
      double tail = c[3][i] + s * (c[4][i] + r * (c[5][i] + s * c[6][i]));
      out[i] = origin[i] + s * (c[0][i] + r * (c[1][i] + s * (c[2][i] + r * tail)));
    }
  }
}
