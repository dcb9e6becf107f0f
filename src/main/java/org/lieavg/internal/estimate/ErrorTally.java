package org.lieavg.internal.estimate;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Variables;

/** The largest of the sampled errors, in the user's variables. */
public final class ErrorTally {
  /** The samples miss the peaks, and the kicks are interpolated, so the estimate is raised. */
  private static final double SAFETY = 1.5;

  /** An error above this share of a state's range makes its curve misleading. */
  private static final double MISLEADING = 0.25;

  private final List<String> states;
  private final VectorFunction toUser;
  private final double[] truth;
  private final double[] approximation;
  private final double[] largest;
  private final double[] low;
  private final double[] high;
  private final double tolerance;

  /** The error of the dense output, which comes and goes within a step and escapes the samples. */
  private final double[] floor;

  private double scaled;

  public ErrorTally(Definition model, List<Integer> clocks, double tolerance) {
    this.tolerance = tolerance;
    states = model.states();
    toUser = Variables.toUser(model);
    truth = new double[states.size()];
    approximation = truth.clone();
    largest = truth.clone();
    low = truth.clone();
    high = truth.clone();
    floor = new double[truth.length];
    Arrays.setAll(floor, i -> clocks.contains(i) ? 0 : 2 * tolerance);
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
  }

  /** Takes two points in the variables that are averaged. */
  public void add(double t, double[] forced, double[] pulled) {
    toUser.apply(t, forced, truth);
    toUser.apply(t, pulled, approximation);
    for (int i = 0; i < truth.length; i++) {
      double gap = Math.abs(truth[i] - approximation[i]) + Math.ulp(truth[i]);
      double error =
          Double.isNaN(gap)
              ? Double.POSITIVE_INFINITY
              : SAFETY * gap + floor[i] * Math.max(1, Math.abs(truth[i]));
      largest[i] = Math.max(largest[i], error);
      low[i] = Math.min(low[i], truth[i]);
      high[i] = Math.max(high[i], truth[i]);
      // A state that has changed sign may do so again between samples, where the bound is absolute.
      boolean crossed = low[i] * high[i] < 0;
      double size = crossed ? 0 : Math.abs(truth[i]);
      scaled = Math.max(scaled, Double.isFinite(error) ? error / Math.max(1, size) : error);
    }
  }

  public double absolute() {
    return Arrays.stream(largest).max().orElse(0);
  }

  public double scaled() {
    return scaled;
  }

  public @Nullable String doubt() {
    for (int i = 0; i < largest.length; i++) {
      double range = high[i] - low[i];
      if (!(largest[i]
          <= MISLEADING * range
              + 100 * Math.max(1e-12, tolerance) * Math.max(1, Math.abs(high[i])))) {
        return "The result is not reliable: the error of "
            + states.get(i)
            + " is estimated at "
            + Printer.rounded(largest[i], 2)
            + ", beside a range of "
            + Printer.rounded(range, 2)
            + " in the true solution.";
      }
    }
    return null;
  }
}
