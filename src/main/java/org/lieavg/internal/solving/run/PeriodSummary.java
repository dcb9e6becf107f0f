package org.lieavg.internal.solving.run;

import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** The mean and the extremes of the states and outputs over the steps that it is given. */
public final class PeriodSummary implements StepSink {
  /** Gauss's rule on this many points is exact for any dense output. */
  private static final int POINTS = 8;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(POINTS, 0, 1);

  /** This share of the time before the end of a step, no jump has yet been made. */
  private static final double BEFORE = 1e-13;

  /** The share of a step by which a slope at its end is probed. */
  private static final double INSIDE = 1e-5;

  /** Each round shrinks the bracket of an extreme by the golden ratio, and its error by 2.6. */
  private static final int ROUNDS = 16;

  private final @Nullable VectorFunction outputs;
  private final int n;

  /** With room for the integrals of the outputs, which the steps may carry. */
  private final double[] state;

  private final double[] extra;
  private final double[] shares = new double[POINTS + 2];
  private final double[][] samples;
  private final double[] trial;
  private final double[] integral;
  private final double[] least;
  private final double[] greatest;
  private final double period;
  private double length;

  public PeriodSummary(Definition model) {
    period = model.period();
    n = model.states().size();
    extra = new double[model.equations().outputs().size()];
    state = new double[n + extra.length];
    outputs = extra.length == 0 ? null : Variables.outputs(model);
    int columns = state.length;
    samples = new double[shares.length][columns];
    trial = new double[columns];
    integral = new double[columns];
    least = new double[columns];
    greatest = new double[columns];
    for (int j = 0; j < POINTS; j++) {
      shares[j + 1] = RULE.getPoint(j);
    }
  }

  public void reset() {
    Arrays.fill(integral, 0);
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    length = 0;
  }

  @Override
  public boolean accept(Step step) {
    double h = step.end() - step.start();
    shares[POINTS + 1] = 1 - BEFORE * (Math.abs(step.end()) + period) / h;
    if (shares[POINTS + 1] <= shares[POINTS]) {
      return true;
    }
    length += h;
    for (int j = 0; j < shares.length; j++) {
      sample(step, shares[j], samples[j]);
    }
    for (int i = 0; i < integral.length; i++) {
      for (int j = 0; j < POINTS; j++) {
        integral[i] += h * RULE.getWeight(j) * samples[j + 1][i];
      }
      greatest[i] = Math.max(greatest[i], peak(step, i, 1));
      least[i] = Math.min(least[i], -peak(step, i, -1));
    }
    return true;
  }

  /** The largest value of a column times the sign; refined if it lies inside the step. */
  private double peak(Step step, int column, int sign) {
    int best = 0;
    for (int j = 1; j < shares.length; j++) {
      best = sign * samples[j][column] > sign * samples[best][column] ? j : best;
    }
    double value = sign * samples[best][column];
    if (value < sign * (sign > 0 ? greatest : least)[column] - spread(column)) {
      return value;
    } else if (best == 0 || best == shares.length - 1) {
      // A peak may lie between the end and its neighbour; the column then rises from that end.
      sample(step, shares[best] + (best == 0 ? INSIDE : -INSIDE), trial);
      if (!(sign * trial[column] > value)) {
        return value;
      }
    }
    double low = shares[Math.max(0, best - 1)];
    double at = shares[best];
    double high = shares[Math.min(shares.length - 1, best + 1)];
    for (int round = 0; round < ROUNDS; round++) {
      double far = high - at > at - low ? high : low;
      double next = far + Schedule.GOLDEN * (at - far);
      sample(step, next, trial);
      boolean better = sign * trial[column] > value;
      double end = better ? at : next;
      low = better == next > at ? end : low;
      high = better == next > at ? high : end;
      at = better ? next : at;
      value = better ? sign * trial[column] : value;
    }
    return value;
  }

  /** No peak in a step rises so far above its samples. */
  private double spread(int column) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double[] sample : samples) {
      low = Math.min(low, sample[column]);
      high = Math.max(high, sample[column]);
    }
    return high - low;
  }

  private void sample(Step step, double share, double[] out) {
    double t = step.start() + share * (step.end() - step.start());
    step.at(t, state);
    System.arraycopy(state, 0, out, 0, n);
    if (outputs != null) {
      outputs.apply(t, state, extra);
      System.arraycopy(extra, 0, out, n, extra.length);
    }
  }

  public double[] mean() {
    return Arrays.stream(integral).map(sum -> sum / length).toArray();
  }

  public double[] least() {
    return least;
  }

  public double[] greatest() {
    return greatest;
  }
}
