package org.lieavg.internal.numerics.integrate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What an adaptive run remembers: the error each state is allowed, and the step to try next. In a
 * step from x0 to x1 that error is tolerance · (max(|x0|, |x1|) + floor) + noise. Its first part is
 * at most RESOLUTION · √tolerance of the state's {@link SwitchDistance}: at a kink, an error in the
 * time of switching enters the solution squared.
 */
final class StepControl {
  /** Error estimates below this are rounding noise. */
  private static final double TIGHTEST = 1e-14;

  private static final double RESOLUTION = 0.3;

  // The usual bounds on the next step (Hairer, Nørsett and Wanner, Solving ODEs I, II.4).
  private static final double SAFETY = 0.85;
  private static final double MOST_SHRINKING = 0.2;
  private static final double MOST_GROWTH = 6;

  /** The first step is this share of the interval, or of the time in which a state would double. */
  private static final double FIRST_STEP = 0.01;

  /** Two trials show the same power of t if the exponents agree to this share. */
  private static final double SAME_POWER = 0.1;

  /** The weights of an error estimate add up to about this, and so multiply the noise. */
  private static final double NOISE_GAIN = 16;

  private static final int FAILURES_PER_SAMPLE = 3;

  /** Noise can also hold the steps short without failing any. */
  private static final int STEPS_PER_SAMPLE = 1024;

  final double tolerance;

  /** One over the error allowed in each state during the present step. */
  final double[] weights;

  private final StateSizes sizes;
  private final double[] origin;
  private final @Nullable SwitchDistance clearance;
  private final double resolution;

  /** The error that its clearance allows in each state. */
  private final double[] caps;

  /** The clearances at the start of the step. */
  private final double[] distances;

  private final RateNoise noise;
  private final double[] exponents;
  private final double[] reached;
  private double step;
  private double longestStep = Double.POSITIVE_INFINITY;
  private double lastIdeal = Double.POSITIVE_INFINITY;
  private boolean rejected;
  private boolean tried;
  private boolean sampled;
  private boolean noisy;
  private double time;
  private long steps;
  private long failures;

  StepControl(SafeguardedOde guard, double tolerance) {
    this.tolerance = Math.max(tolerance, TIGHTEST);
    sizes = guard.sizes;
    int n = guard.ode.dimension();
    weights = new double[n];
    origin = new double[n];
    clearance = guard.ode.clearance();
    resolution = RESOLUTION * Math.sqrt(this.tolerance);
    caps = new double[n];
    Arrays.fill(caps, Double.POSITIVE_INFINITY);
    distances = caps.clone();
    noise = new RateNoise(guard, tolerance);
    exponents = new double[n];
    reached = new double[n];
  }

  /** Prepares an advance over [t0, t1]. The first of a run starts with a cautious step. */
  void begin(double t0, double t1, double[] x, double[] rates) {
    if (step == 0) {
      step = FIRST_STEP * (t1 - t0);
      for (int i = 0; i < origin.length; i++) {
        double size = Math.max(Math.abs(x[i]), sizes.of(i));
        step = size > 0 ? Math.min(step, FIRST_STEP * size / Math.abs(rates[i])) : step;
      }
    }
    // An earlier advance may have been far shorter than this one.
    step = Math.max(step, 16 * SafeguardedOde.shortest(t0));
  }

  /** Tries a long step next, in an interval of the given length. */
  void startAfresh(double interval) {
    step = FIRST_STEP * interval;
  }

  /** Starts a step at (t, x). The noise is measured anew if the last step relied on it. */
  void leave(double t, double[] x) {
    sizes.pass(t);
    sizes.see(x);
    System.arraycopy(x, 0, origin, 0, origin.length);
    if (clearance != null) {
      clearance.leave(t, x, distances);
    }
    time = t;
    tried = false;
    sampled = false;
    if (noisy || ++steps % STEPS_PER_SAMPLE == 0) {
      sampleNoise();
    }
  }

  /**
   * Sets the weights for a trial of length h that ends at x.
   *
   * @param decay the rate at which each state forgets an error, where the method lets it
   */
  void weigh(double h, double[] x, double[] decay) {
    noisy = false;
    if (clearance != null) {
      clearance.reach(time + h, x, caps);
      for (int i = 0; i < caps.length; i++) {
        double least = TIGHTEST * (Math.abs(x[i]) + sizes.floor(i));
        caps[i] = resolution * caps[i] > least ? resolution * caps[i] : least;
      }
    }
    for (int i = 0; i < origin.length; i++) {
      double before = Math.abs(origin[i]);
      double after = Math.abs(x[i]);
      double allowed = tolerance * ((after > before ? after : before) + sizes.floor(i));
      allowed = allowed > caps[i] ? caps[i] : allowed;
      if (sampled) {
        double unavoidable = NOISE_GAIN * noise.levels[i] * h / (1 + h * decay[i]);
        noisy |= unavoidable > allowed;
        allowed += unavoidable;
      }
      weights[i] = 1 / allowed;
    }
  }

  /** Whether noise made up most of the error allowed in some state, in the last trial. */
  boolean isNoisy() {
    return noisy;
  }

  /** The largest entry, in units of the error allowed; NaN if any is. */
  double norm(double[] error) {
    double largest = 0;
    double sum = 0;
    for (int i = 0; i < origin.length; i++) {
      double size = Math.abs(error[i]) * weights[i];
      largest = size > largest ? size : largest;
      sum += size;
    }
    return Double.isNaN(sum) ? sum : largest;
  }

  /**
   * Looks in a failed trial, which ended at x with the given slope, for states that rise from 0 as
   * t^k. Their relative error is the same at every step size. Two trials that agree on k = h·x'/x
   * have seen a size that such a state will reach.
   */
  void foresee(double h, double[] x, double[] slope) {
    for (int i = 0; i < origin.length; i++) {
      double exponent = h * slope[i] / x[i];
      if (tried && exponent > 2 && Math.abs(exponent - exponents[i]) < SAME_POWER * exponent) {
        sizes.foresee(i, reached[i]);
      }
      exponents[i] = exponent;
      reached[i] = Math.abs(x[i]);
    }
    tried = true;
  }

  private void sampleNoise() {
    noise.sample(time, step, origin, distances);
    sampled = true;
  }

  StepControl within(double longest) {
    longestStep = longest;
    return this;
  }

  double step() {
    return step < longestStep ? step : longestStep;
  }

  /** Notes a failed attempt, and the step to try instead. */
  void retry(double shorter) {
    step = shorter;
    rejected = true;
    // Most failures are single and have nothing to do with noise; where it is the cause they recur.
    if (noisy || ++failures % FAILURES_PER_SAMPLE == 0) {
      sampleNoise();
    }
  }

  /**
   * Chooses the step after an attempt h, and returns whether that attempt passed.
   *
   * @param exact the step that would just have met the tolerance; NaN if the attempt met NaN
   */
  boolean judge(double h, double exact) {
    double ideal = SAFETY * exact;
    if (!(exact >= h)) {
      retry(ideal > MOST_SHRINKING * h ? ideal : MOST_SHRINKING * h);
      return false;
    }
    // A step cut short by the end of the interval says little about longer ones.
    if (h >= 0.5 * step || ideal < h) {
      // An estimate passes through zero now and then, so a long step needs two in its favour.
      double longest = rejected ? h : Math.max(MOST_GROWTH * h, step);
      step = Math.min(Math.min(ideal, Math.max(h, lastIdeal)), longest);
      lastIdeal = ideal;
    }
    rejected = false;
    return true;
  }

  /** Stays with the step h if the next would be only a little longer. */
  void hold(double h) {
    step = step >= h && step < 1.2 * h ? h : step;
  }
}
