package org.lieavg.internal.numerics.integrate;

/** A solution that cannot be continued. Callers that know the model put it in the user's terms. */
public final class Breakdown extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The limit on the steps of one run, as judged by its pace. */
  public static final double MOST_STEPS = 5e8;

  /** What stopped the run. */
  public enum Kind {
    /** Every step, however short, meets rates that are NaN or infinite. */
    NOT_FINITE,
    /** The state grows without bound. */
    BLOW_UP,
    /** The step fell below the spacing of the times, with the state bounded: a singularity. */
    STEP_UNDERFLOW,
    /** At the present pace the run would not end: stiffness, or chatter along a discontinuity. */
    TOO_MANY_STEPS
  }

  private final Kind kind;
  private final double time;
  private final double[] state;
  private final double trialTime;
  private final double[] trial;

  Breakdown(Kind kind, double time, double[] state, double trialTime, double[] trial) {
    super(kind + " at t = " + time);
    this.kind = kind;
    this.time = time;
    this.state = state.clone();
    this.trialTime = trialTime;
    this.trial = trial.clone();
  }

  public Kind kind() {
    return kind;
  }

  /** The last time reached. */
  public double time() {
    return time;
  }

  /** The state at {@link #time}. */
  public double[] state() {
    return state.clone();
  }

  /** The time that goes with {@link #trial}. */
  public double trialTime() {
    return trialTime;
  }

  /** For NOT_FINITE the state at which the rates were not finite; otherwise {@link #state}. */
  public double[] trial() {
    return trial.clone();
  }
}
