package org.lieavg.internal.solving.envelope;

import java.util.Arrays;
import org.lieavg.internal.model.analysis.Thresholds;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.flow.FlowStep;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/**
 * Follows the least and greatest value of each threshold's formula from node to node. A reset or a
 * pulse that acts in only a few periods leaves no trace at nodes on either side of them, so a step
 * may only approach one, and the period map is not smooth across it. Nor is it where a kink drifts
 * from one period into the next, so the value with which each period opens is followed too.
 */
final class ThresholdWatch implements StepSink {
  /** The even phases at which the formulas are sampled, besides those of the solver's steps. */
  private static final int PHASES = 8;

  /** This share of a step before its end, or so many roundings, no jump has yet been made. */
  private static final double BEFORE = 1e-9;

  private static final double ROUNDINGS = 1024;

  /** A jump's condition is continued for so many times that gap, to see whether it was met. */
  private static final double BEYOND = 100;

  /** At the last rate of approach, a step covers at most this share of the way to a threshold. */
  private static final double APPROACH = 0.5;

  /** An exponent may rise by this much in any step. */
  private static final double RISE = 2;

  /** The period opens this share after its start, which is often itself a jump in time. */
  private static final double OPENS = 1e-6;

  /** Over fewer periods than this, a change of slope is a kink and foretells nothing. */
  private static final int SHORT = 16;

  private static final int LEAST = 0;
  private static final int GREATEST = 1;
  private static final int OPENING = 2;
  private static final int ENTRIES = 3;

  private final Thresholds thresholds;
  private final VectorFunction formulas;
  private final double period;
  private final double tolerance;
  private final double[] x;
  private final double[] values;
  private final double[] middle;
  private final double[] largest;

  // The entries of formula j begin at ENTRIES·j.
  private final double[] trial;
  private final double[] accepted;
  private final double[] slopes;

  /** The second divided differences, and the periods between the last two nodes. */
  private final double[] bends;

  private long gap;

  private long trialIndex;
  private long acceptedIndex = -1;
  private double start;
  private int phase;
  private boolean met;
  private boolean followsOpenings;

  /** Unless it is sharp, a guard may change sides unseen within the tolerance of its size. */
  ThresholdWatch(
      Thresholds thresholds, double[] parameters, int dimension, double period, double tolerance) {
    this.thresholds = thresholds;
    this.period = period;
    this.tolerance = tolerance;
    formulas = thresholds.bind(parameters);
    x = new double[dimension];
    values = new double[thresholds.size()];
    Arrays.fill(values, Double.NaN);
    middle = new double[values.length];
    largest = new double[values.length];
    trial = new double[ENTRIES * values.length];
    accepted = new double[trial.length];
    slopes = new double[trial.length];
    bends = new double[trial.length];
  }

  /** A slow state averages over the period, so only a fast one shows where that opens. */
  void followOpenings(boolean fastStates) {
    followsOpenings = fastStates;
  }

  /** The sink for a trial of period k. */
  StepSink watch(long k) {
    trialIndex = k;
    phase = 0;
    start = Double.NaN;
    for (int e = 0; e < trial.length; e++) {
      trial[e] = e % ENTRIES == LEAST ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    return values.length == 0 ? StepSink.NONE : this;
  }

  @Override
  public boolean accept(Step step) {
    double h = step.end() - step.start();
    if (Double.isNaN(start)) {
      start = step.start();
      sample(step, start + Math.min(h / 2, OPENS * period));
      for (int j = 0; j < values.length; j++) {
        trial[ENTRIES * j + OPENING] = values[j];
      }
    }
    for (int j = thresholds.firstGrip(); j < values.length; j++) {
      note(j, ((FlowStep) step).grip(j - thresholds.firstGrip()));
    }
    sample(step, step.start() + h / 2);
    System.arraycopy(values, 0, middle, 0, middle.length);
    double early = Math.max(BEFORE * h, ROUNDINGS * Math.ulp(step.end()));
    if (BEYOND * early < h) {
      sample(step, step.end() - early);
      for (int j = 0; j < values.length && thresholds.isTrigger(j); j++) {
        note(j, values[j] + (values[j] - middle[j]) * BEYOND * early / h);
      }
    }
    for (; phase < PHASES; phase++) {
      double t = start + period * (phase + 0.5) / PHASES;
      if (t > step.end()) {
        break;
      }
      sample(step, t);
    }
    return true;
  }

  private void sample(Step step, double t) {
    step.at(t, x);
    formulas.apply(t, x, values);
    for (int j = 0; j < values.length; j++) {
      note(j, values[j]);
    }
  }

  private void note(int j, double value) {
    int least = ENTRIES * j + LEAST;
    int greatest = ENTRIES * j + GREATEST;
    trial[least] = value < trial[least] ? value : trial[least];
    trial[greatest] = value > trial[greatest] ? value : trial[greatest];
  }

  /** Whether the trial of a long step lies beyond a threshold from the last node. */
  boolean crossed() {
    int e = firstCrossed();
    met |= e >= 0 && isSharp(e);
    return e >= 0;
  }

  /** Makes a period that was solved by itself the last node, and says whether it has crossed. */
  boolean keepSingle() {
    boolean beyond = firstCrossed() >= 0;
    keep();
    return beyond;
  }

  private int firstCrossed() {
    for (int e = 0; e < trial.length && acceptedIndex >= 0; e++) {
      if (!thresholds.isExponent(e / ENTRIES) && apart(e, accepted[e], trial[e])) {
        return e;
      }
    }
    return -1;
  }

  private boolean isSharp(int e) {
    return thresholds.isSharp(e / ENTRIES) && e % ENTRIES != OPENING;
  }

  private boolean apart(int e, double a, double b) {
    if (e % ENTRIES == OPENING && !followsOpenings) {
      return false;
    }
    int j = e / ENTRIES;
    double least = isSharp(e) ? 0 : tolerance * largest[j];
    return thresholds.level(j, a) != thresholds.level(j, b)
        && Math.max(Math.abs(a), Math.abs(b)) > least;
  }

  /**
   * Whether the run has come to a sharp threshold. An error in the approach moves the time of the
   * crossing, and can be far larger after it than any M shows.
   */
  boolean hasMet() {
    return met;
  }

  /** Makes the trial the last node. */
  void keep() {
    for (int e = 0; e < trial.length; e++) {
      if (trialIndex != acceptedIndex) {
        double slope =
            acceptedIndex < 0 ? 0 : (trial[e] - accepted[e]) / (trialIndex - acceptedIndex);
        bends[e] = gap == 0 ? 0 : (slope - slopes[e]) / (trialIndex - acceptedIndex + gap);
        slopes[e] = slope;
      }
      accepted[e] = trial[e];
      int j = e / ENTRIES;
      largest[j] = Math.max(largest[j], Double.isFinite(trial[e]) ? Math.abs(trial[e]) : 0);
    }
    gap = acceptedIndex < 0 ? 0 : trialIndex == acceptedIndex ? gap : trialIndex - acceptedIndex;
    acceptedIndex = trialIndex;
  }

  /** Forgets the last node, after a period that was not watched. */
  void restart() {
    acceptedIndex = -1;
    gap = 0;
    Arrays.fill(slopes, 0);
    Arrays.fill(bends, 0);
  }

  /** Shortens a step until it only approaches what does not act yet. */
  long limit(long periods) {
    long length = periods;
    for (int e = 0; e < trial.length; e++) {
      while (length > 0 && reaches(e, length)) {
        length /= 2;
        met |= isSharp(e) && length < LongStepper.SHORTEST;
      }
    }
    return length;
  }

  private boolean reaches(int e, long length) {
    int j = e / ENTRIES;
    double low = accepted[ENTRIES * j + LEAST];
    double high = accepted[ENTRIES * j + GREATEST];
    if (thresholds.isExponent(j)) {
      return e % ENTRIES == GREATEST && high < 0 && slopes[e] * length > RISE - APPROACH * high;
    }
    // What acts in every period shows in the error of a step.
    boolean dormant = thresholds.level(j, low) == thresholds.level(j, high);
    double straight = accepted[e] + slopes[e] * length / APPROACH;
    // One that has just turned round has hardly any slope yet.
    double bent = gap < SHORT ? straight : straight + bends[e] * length * (length + gap);
    return (dormant || e % ENTRIES == OPENING)
        && (apart(e, accepted[e], straight) || apart(e, accepted[e], bent));
  }
}
