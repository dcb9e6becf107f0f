package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.FrozenVariations;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * Products with the monodromy matrix M that only steer Newton's method. {@link FrozenVariations}
 * give them many times faster, and are used if the first agrees with a true product.
 */
final class RoughProducts {
  /** Of the solution along which the Jacobian is frozen. */
  private static final double TOLERANCE = 1e-6;

  private static final int STRETCHES_PER_PERIOD = 128;

  /** Of (M − I)v. Newton's method then gains about this factor in each step. */
  private static final double AGREEMENT = 0.02;

  /** The test vector is carried through so many periods, which leaves it the modes that matter. */
  private static final int PERIODS_FILTERED = 4;

  private enum Trust {
    UNTRIED,
    AGREED,
    FAILED
  }

  private final ShootingGrid grid;
  private final SegmentFlow flow;
  private Trust trust = Trust.UNTRIED;
  private double[] point = {};
  private @Nullable UnaryOperator<double[]> products;

  RoughProducts(ShootingGrid grid, SegmentFlow flow) {
    this.grid = grid;
    this.flow = flow;
  }

  /** At x, where the states have these sizes; null if only the true products will do. */
  @Nullable UnaryOperator<double[]> at(double[] x, double[] sizes, UnaryOperator<double[]> truth) {
    if (!Arrays.equals(x, point)) {
      products = freeze(x, sizes, truth);
      point = x.clone();
    }
    return products;
  }

  private @Nullable UnaryOperator<double[]> freeze(
      double[] x, double[] sizes, UnaryOperator<double[]> truth) {
    FrozenVariations frozen =
        trust == Trust.FAILED
            ? null
            : flow.frozen(
                grid.time(0),
                x,
                grid.time(1),
                TOLERANCE,
                grid.model().period() / STRETCHES_PER_PERIOD);
    if (frozen != null && trust == Trust.UNTRIED) {
      double[] v = Vectors.times(sizes, new Random(x.length).doubles(x.length).toArray());
      for (int k = 0; k < PERIODS_FILTERED; k++) {
        v = grid.closed(0, frozen.apply(v), true);
      }
      double[] image = truth.apply(v);
      double error = Vectors.distance(grid.closed(0, frozen.apply(v), true), image, sizes);
      trust = error < AGREEMENT * Vectors.distance(v, image, sizes) ? Trust.AGREED : Trust.FAILED;
    }
    return frozen != null && trust == Trust.AGREED
        ? v -> grid.closed(0, frozen.apply(v), true)
        : null;
  }
}
