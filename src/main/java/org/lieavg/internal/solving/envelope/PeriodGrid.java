package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.solving.run.Run;

/** The periods of a run, counted from its start. The last may be cut short. */
public record PeriodGrid(double start, double period, double until) {
  /** Times that differ by so many roundings are one. */
  private static final int ROUNDINGS = 8;

  public PeriodGrid(Run run, double period) {
    this(run.start(), period, run.until());
  }

  /** The start of period k, or the end of the run if that is within rounding of it or earlier. */
  public double time(long k) {
    double t = start + k * period;
    return t >= until - margin(until) && k > 0 ? until : t;
  }

  double margin(double t) {
    return ROUNDINGS * Math.ulp(Math.abs(t) + Math.abs(start));
  }

  /** The period that holds t, or that begins within rounding of it. */
  public long index(double t) {
    return (long) Math.floor((t + margin(t) - start) / period);
  }

  /** Whether period k begins at t, to rounding. */
  public boolean isStart(long k, double t) {
    return Math.abs(t - time(k)) <= margin(t);
  }

  /** The number of whole periods. */
  public long whole() {
    return index(until);
  }
}
