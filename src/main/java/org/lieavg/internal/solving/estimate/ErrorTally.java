package org.lieavg.internal.solving.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.symbolic.expression.Printer;

/** The largest of the sampled errors of each of the user's states, and the range that it covers. */
public final class ErrorTally {
  /** The samples miss the peaks, and the kicks are interpolated, so the estimate is raised. */
  private static final double SAFETY = 1.5;

  /** Dense output errs by up to so many tolerances, within a step and so between the samples. */
  public static final double DENSE_OUTPUT = 2;

  /** An error above this share of a state's range makes its curve misleading. */
  private static final double MISLEADING = 0.25;

  /** A state that moves by less than so many tolerances is constant, and has no curve to spoil. */
  private static final double CONSTANT = 100;

  /** No run of any length is right to more digits than this. */
  private static final double ROUNDING = 1e-12;

  private static final double EPSILON = Math.ulp(1.0);

  private final double tolerance;
  private final double[] errors;
  private final double[] sizes;
  private final double[] low;
  private final double[] high;

  /** What dense output may add to each state's error, as a share of its value. */
  private final double[] dense;

  private double mixed;

  /**
   * @param scales the size named for each state, or NaN
   * @param tolerance of the dense output that the rows are read from; 0 if that adds no error
   */
  public ErrorTally(double[] scales, double tolerance) {
    this.tolerance = tolerance;
    sizes = Arrays.stream(scales).map(scale -> scale > 0 ? scale : 0).toArray();
    errors = new double[sizes.length];
    low = new double[sizes.length];
    high = new double[sizes.length];
    dense = new double[sizes.length];
    Arrays.fill(dense, DENSE_OUTPUT * tolerance);
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
  }

  /** Notes a state whose rate is constant, so that dense output gives it exactly. */
  public void straight(int state) {
    dense[state] = 0;
  }

  /** Takes the best knowledge of the true states at some time, and what the run gave there. */
  public void add(double[] truth, double[] given) {
    for (int i = 0; i < errors.length; i++) {
      add(i, truth[i], given[i]);
    }
  }

  /** The same for one state. */
  public void add(int i, double truth, double given) {
    double size = Math.abs(truth);
    double gap = Math.abs(truth - given) + EPSILON * size;
    if (!(gap < Double.POSITIVE_INFINITY)) {
      errors[i] = Double.POSITIVE_INFINITY;
      mixed = Double.POSITIVE_INFINITY;
      return;
    }
    double error = SAFETY * gap + dense[i] * size;
    if (error > errors[i]) {
      errors[i] = error;
    }
    if (truth < low[i] || truth > high[i]) {
      widen(i, truth);
    }
    // A state that has changed sign may do so again between samples, where the bound is absolute.
    double unit =
        low[i] < 0 && high[i] > 0 ? StateErrors.unitAtZero(sizes[i]) : size > 1 ? size : 1;
    if (error > mixed * unit) {
      mixed = error / unit;
    }
  }

  private void widen(int i, double truth) {
    sizes[i] = Math.max(sizes[i], Math.abs(truth));
    low[i] = Math.min(low[i], truth);
    high[i] = Math.max(high[i], truth);
  }

  /** Notes that the true solution could not be followed, so that nothing bounds the error. */
  public void lose() {
    Arrays.fill(errors, Double.POSITIVE_INFINITY);
    mixed = Double.POSITIVE_INFINITY;
  }

  public StateErrors result() {
    return new StateErrors(errors.clone(), sizes.clone(), mixed);
  }

  /**
   * Whether an accuracy is already lost.
   *
   * @param foreseen the sizes that the states will reach; asked for only if those so far are too
   *     small
   */
  public boolean exceeds(double accuracy, Supplier<double[]> foreseen) {
    boolean lost = mixed > accuracy;
    for (int i = 0; i < errors.length && !lost; i++) {
      lost = errors[i] > accuracy * sizes[i] && errors[i] > accuracy * foreseen.get()[i];
    }
    return lost;
  }

  private boolean misleads(int i) {
    double constant = CONSTANT * Math.max(ROUNDING, tolerance);
    return !(errors[i] <= MISLEADING * (high[i] - low[i]) + constant * sizes[i]);
  }

  /** Why the result should not be trusted, if so: the worst state whose curve would mislead. */
  public Optional<String> doubt(List<String> states) {
    boolean any = false;
    for (int i = 0; i < errors.length; i++) {
      any |= misleads(i);
    }
    if (!any) {
      return Optional.empty();
    }
    return result().ranking().stream()
        .filter(this::misleads)
        .findFirst()
        .map(
            i ->
                "The result is not reliable: the error of %s is estimated at %s, beside a range of %s in the true solution."
                    .formatted(
                        states.get(i),
                        Printer.rounded(errors[i], 2),
                        Printer.rounded(high[i] - low[i], 2)));
  }
}
