package org.lieavg.internal.numerics.integrate;

import org.jspecify.annotations.Nullable;

/**
 * Runs the explicit method until its steps are about as long as stability allows, then the L-stable
 * one for as long as that costs less. A change that did not pay doubles the evidence needed for the
 * next, so a system on the border loses little.
 */
final class StiffnessSwitch implements Stepper, StepSink {
  /** Step times fastest rate. Accuracy keeps it below this when the solution moves at that rate. */
  private static final double SUSPECT = 2;

  private static final int LEAST_EVIDENCE = 10;

  /** A change that fails to pay in every period must not put off one that is needed for good. */
  private static final int MOST_EVIDENCE = 320;

  private static final int STEPS_PER_REVIEW = 16;

  /** An evaluation in the implicit method brings linear algebra with it. */
  private static final double IMPLICIT_OVERHEAD = 1.5;

  /** Breakdowns this close together, as a share of the time, have one cause. */
  private static final double SAME_PLACE = 1e-9;

  private final SafeguardedOde guard;
  private final StepControl control;
  private final DormandPrince explicit;
  private @Nullable Radau radau;

  /** The L-stable method while it is in charge. */
  private @Nullable Radau active;

  private StepSink sink = StepSink.NONE;
  private boolean stopped;
  private boolean change;
  private long evidence;
  private long needed = LEAST_EVIDENCE;

  /** The mean stiffness of the explicit steps before the change: how far that method gets. */
  private double reach = SUSPECT;

  private int steps;
  private double covered;
  private double costAtReview;
  private double saved;
  private double rescued = Double.NaN;

  StiffnessSwitch(SafeguardedOde guard, StepControl control) {
    this.guard = guard;
    this.control = control;
    explicit = new DormandPrince(guard, control);
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    this.sink = sink;
    stopped = false;
    rescued = Double.NaN;
    double t = t0;
    do {
      if (change) {
        handOver();
      }
      try {
        t = (active == null ? explicit : active).advance(t, x, t1, this);
      } catch (Breakdown breakdown) {
        t = rescue(breakdown, x, t1);
      }
    } while (t < t1 && !stopped);
    return t;
  }

  /**
   * A system may be too stiff for the explicit method to take even the steps that show it. And a
   * state that leaves 0 may be lost in the rounding of t at short steps, though not at long ones.
   */
  private double rescue(Breakdown breakdown, double[] x, double t1) {
    Breakdown.Kind kind = breakdown.kind();
    // The explicit trials of a stiff system overflow, which looks like leaving the domain.
    boolean stuck =
        kind == Breakdown.Kind.NOT_FINITE ? active == null : kind != Breakdown.Kind.TOO_MANY_STEPS;
    double t = breakdown.time();
    if (!stuck || nearRescue(t, t1 - t)) {
      throw breakdown;
    }
    rescued = t;
    change = active == null;
    System.arraycopy(breakdown.state(), 0, x, 0, guard.ode.dimension());
    control.startAfresh(t1 - t);
    return t;
  }

  private boolean nearRescue(double t, double remaining) {
    return Math.abs(t - rescued) <= SAME_PLACE * Math.max(Math.abs(t), remaining);
  }

  @Override
  public boolean accept(Step step) {
    stopped = !sink.accept(step);
    covered += step.end() - step.start();
    // Where a method has just failed, the explicit one is not tried.
    change = active == null ? heldBack() : overpriced(active) && !nearRescue(step.end(), 0);
    return !stopped && !change;
  }

  private boolean heldBack() {
    double stiffness = explicit.stiffness();
    // At a tight tolerance a fast mode shortens the steps long before it would be unstable.
    if (stiffness > SUSPECT || stiffness > 0.3 + 5 * explicit.pace()) {
      reach += (Math.min(stiffness, DormandPrince.STABLE) - reach) / 4;
      evidence++;
    } else if (evidence > 0) {
      evidence--;
    }
    return evidence >= needed;
  }

  private boolean overpriced(Radau method) {
    if (++steps < STEPS_PER_REVIEW) {
      return false;
    }
    double explicitSteps = covered * method.linearisation().fastestRate() / reach;
    double gain =
        DormandPrince.EVALUATIONS_PER_STEP * explicitSteps - (cost(method) - costAtReview);
    saved += gain;
    startReview(method);
    return gain < 0;
  }

  private void handOver() {
    change = false;
    if (active != null) {
      needed = saved > 0 ? LEAST_EVIDENCE : Math.min(MOST_EVIDENCE, 2 * needed);
      evidence = 0;
      active = null;
    } else {
      radau = radau != null ? radau : new Radau(guard, control);
      saved = 0;
      startReview(radau);
      active = radau;
    }
  }

  private void startReview(Radau method) {
    steps = 0;
    covered = 0;
    costAtReview = cost(method);
  }

  private double cost(Radau method) {
    return IMPLICIT_OVERHEAD * guard.evaluations() + method.linearisation().cost();
  }
}
