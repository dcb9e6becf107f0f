package org.lieavg.internal.solving.run;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.numerics.integrate.StateSizes;

/**
 * The estimated error of each state over a run, beside the state's size.
 *
 * @param errors the largest error of each state; all arrays are empty if there is no estimate
 * @param sizes the largest |x| of each state, or its named scale if that is larger
 * @param mixed the largest error/max(1, |x|) of any state at any time
 */
public record StateErrors(double[] errors, double[] sizes, double mixed) {
  public static final StateErrors NONE = new StateErrors(new double[0], new double[0], Double.NaN);

  /** A state that passes through 0 is not asked there for digits below this share of its size. */
  private static final double DEEPEST = 1e-6;

  /** What the mixed error of a state of this size is measured against where it changes sign. */
  public static double unitAtZero(double size) {
    return Math.max(1, DEEPEST * size);
  }

  public boolean isKnown() {
    return errors.length > 0;
  }

  /** In the states' own units, whichever they are; NaN if there is no estimate. */
  public double largest() {
    return Arrays.stream(errors).max().orElse(Double.NaN);
  }

  /** The error as a share of the size. One below the range of doubles does not count. */
  public double share(int state) {
    return errors[state] < StateSizes.LEAST ? 0 : errors[state] / sizes[state];
  }

  /** NaN if there is no estimate. */
  public double worstShare() {
    return IntStream.range(0, errors.length).mapToDouble(this::share).max().orElse(Double.NaN);
  }

  /** The states' indices, from the worst share to the best. */
  public List<Integer> ranking() {
    return IntStream.range(0, errors.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -share(i)))
        .toList();
  }

  /** The least E for which both promises of accuracy(E) hold. */
  public double accuracy() {
    return Math.max(mixed, worstShare());
  }
}
