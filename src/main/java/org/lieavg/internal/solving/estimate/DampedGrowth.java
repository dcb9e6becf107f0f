package org.lieavg.internal.solving.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.linear.Spectrum;
import org.lieavg.internal.solving.run.Run;

/**
 * Looks for a mode that grows while implicit steps damp it, as after a slow passage through a Hopf
 * point. Neither their error nor a tighter tolerance shows it, but the eigenvalues do.
 */
final class DampedGrowth {
  /** An implicit step follows a mode up to about this h|λ|. */
  private static final double FOLLOWED = 4;

  /** Growth by this logarithm matters. */
  private static final double SIGNIFICANT = 7;

  /** A run of n states is looked at BUDGET/n² times within these bounds, if n is not too large. */
  private static final int BUDGET = 256;

  private static final int FEWEST_LOOKS = 8;
  private static final int MOST_STATES = 64;

  private final Ode system;
  private final Run run;
  private final double[] start;
  private final BitSet steady;
  private final double interval;
  private double lookedAt;

  /** The logarithm of the growth that has been hidden since there was none. */
  private double hidden;

  /** The states whose rate is constant make no errors, and are left out. */
  DampedGrowth(Ode system, Run run, double[] start, BitSet steady) {
    this.system = system;
    this.run = run;
    this.start = start;
    this.steady = steady;
    int n = Math.max(2, start.length - steady.cardinality());
    interval =
        n > MOST_STATES
            ? Double.POSITIVE_INFINITY
            : run.span() / Math.max(FEWEST_LOOKS, BUDGET / n / n);
    lookedAt = run.start();
  }

  /** Whether, by the end of this step, the steps have hidden enough growth to matter. */
  boolean isSeen(Step step) {
    double elapsed = step.end() - lookedAt;
    if (elapsed < interval && (step.end() < run.until() || Double.isInfinite(interval))) {
      return false;
    }
    lookedAt = step.end();
    double[] x = step.last();
    // One that has never moved, as a disease that is absent, has no error to grow from.
    int[] moving =
        IntStream.range(0, x.length).filter(i -> !steady.get(i) && x[i] != start[i]).toArray();
    if (!step.isImplicit() || moving.length == 0) {
      hidden = 0;
      return false;
    }
    double[][] full = Jacobian.dense(system, step.end(), x);
    double[][] block = new double[moving.length][];
    Arrays.setAll(block, i -> Arrays.stream(moving).mapToDouble(j -> full[moving[i]][j]).toArray());
    Spectrum modes = Spectrum.of(block);
    boolean damped =
        modes.growth() > 0
            && (step.end() - step.start()) * Math.max(modes.growth(), modes.frequency()) > FOLLOWED;
    hidden = damped ? hidden + modes.growth() * elapsed : 0;
    return hidden > SIGNIFICANT;
  }
}
