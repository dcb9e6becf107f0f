package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;

/**
 * The condition that a solution closes after one period. The unknowns are the states at the starts
 * of equal segments. One segment serves unless the orbit is strongly unstable: then a guess would
 * leave it long before the period is over.
 */
record Shooting(Flow flow, double period, int dimension, int segments) implements Equation {
  private static final int MOST_SEGMENTS = 64;
  private static final int MOST_UNKNOWNS = 256;

  /** A mode that shrinks by more than this logarithm within one piece is lost in the error. */
  private static final double LOST = -18;

  /** Solves a system with its variational equations. */
  interface Flow {
    /** The state at t1 and its derivative by x; null if the solution does not last that long. */
    @Nullable Local across(double t0, double[] x, double t1);
  }

  /** Enough segments that a mode which grows by e^growth in a period grows by e in each. */
  static int segmentsFor(double growth, int dimension) {
    int most = Math.min(MOST_SEGMENTS, MOST_UNKNOWNS / dimension);
    return (int) Math.max(1, Math.min(most, Math.ceil(growth)));
  }

  double time(int segment) {
    return segment == segments ? period : period * segment / segments;
  }

  double[] state(double[] unknowns, int segment) {
    return Arrays.copyOfRange(unknowns, segment * dimension, (segment + 1) * dimension);
  }

  @Override
  public @Nullable Local at(double[] unknowns) {
    double[] gaps = Vectors.times(-1, unknowns);
    double[][] jacobian = new double[gaps.length][gaps.length];
    for (int k = 0; k < segments; k++) {
      Local end = flow.across(time(k), state(unknowns, k), time(k + 1));
      if (end == null) {
        return null;
      }
      for (int i = 0; i < dimension; i++) {
        int row = (k + 1) % segments * dimension + i;
        gaps[row] += end.value()[i];
        System.arraycopy(end.jacobian()[i], 0, jacobian[row], k * dimension, dimension);
        jacobian[row][row] -= 1;
      }
    }
    return new Local(gaps, jacobian);
  }

  /** Enough for stability; very small multipliers need {@link #fullSpectrum}. */
  @Override
  public Spectrum spectrum(double[] unknowns) {
    return Floquet.of(factors(unknowns, 1));
  }

  /**
   * Cuts the period into pieces until each shows the fastest decay. A mode that is too fast for the
   * affordable number of pieces gets the logarithm −∞.
   */
  Spectrum fullSpectrum(double[] unknowns) {
    double affordable = Math.min(4096, 3e7 / Math.pow(dimension, 3));
    List<RealMatrix> factors = factors(unknowns, 1);
    while (4 * factors.size() <= affordable && !factors.stream().allMatch(Floquet::resolves)) {
      factors = factors(unknowns, 4 * factors.size() / segments);
    }
    double lost = LOST * factors.size();
    return new Spectrum(
        Floquet.of(factors).logarithms().stream()
            .map(growth -> growth.getReal() < lost ? new Complex(Double.NEGATIVE_INFINITY) : growth)
            .toList(),
        true);
  }

  private List<RealMatrix> factors(double[] unknowns, int pieces) {
    List<RealMatrix> factors = new ArrayList<>();
    for (int k = 0; k < segments; k++) {
      double[] x = state(unknowns, k);
      double from = time(k);
      for (int piece = 1; piece <= pieces; piece++) {
        double to = time(k + 1) - (time(k + 1) - time(k)) * (pieces - piece) / pieces;
        Local end = flow.across(from, x, to);
        if (end == null) {
          throw new ComputationException(
              "The orbit grazes the edge of the model's domain, so it has no multipliers.");
        }
        factors.add(MatrixUtils.createRealMatrix(end.jacobian()));
        x = end.value();
        from = to;
      }
    }
    return factors;
  }

  @Override
  public double noise() {
    return 1e-11;
  }
}
