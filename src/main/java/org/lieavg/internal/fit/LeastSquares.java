package org.lieavg.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.fit.Observations.Reading;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Levenberg and Marquardt's method on exact derivatives. A step is cut off at the bounds, and an
 * unknown that presses against one is held. A trial at which the model fails counts as a bad one,
 * so the step is shortened. For one thread.
 */
public final class LeastSquares {
  /** The search ends when the optimum is this share of the residuals away. */
  private static final double CLOSE = 1e-6;

  /** Within this many standard errors of the optimum, it has converged. */
  private static final double CONVERGED = 1e-2;

  /** The error of a fitted value, as a share of it, in tolerances. */
  private static final double NOISE = 100;

  /** A trial has failed when it takes so many times the steps of the best one. */
  private static final long COSTLY = 1000;

  /**
   * The model at some values of the unknowns, with each reading times the root of its weight.
   *
   * @param columns the derivatives of the fitted values by each unknown; 0 for one that is held, or
   *     whose effect is lost in the noise
   * @param held those that press against a bound
   * @param noise the length that the integrator's errors may have in the residuals
   */
  record Trial(
      double[] point,
      Response.Rows rows,
      double[] residuals,
      double[][] columns,
      BitSet held,
      double noise) {
    double cost() {
      return Vectors.length(residuals);
    }

    /** Whether the optimum is within a share of the residuals, going by the derivatives here. */
    boolean isWithin(double share, double noises) {
      return new Covariance(columns).offset(residuals) <= share * cost() + noises * noise;
    }
  }

  private final Response response;
  private final Observations data;
  private final List<Range> ranges;
  private final double[] first;
  private Trial best;
  private int trials = 1;
  private String failure = "";

  private LeastSquares(Response response, Observations data, List<Range> ranges) {
    this.response = response;
    this.data = data;
    this.ranges = ranges;
    first = response.unknowns().values();
    try {
      best = trial(first, Long.MAX_VALUE);
    } catch (ComputationException e) {
      throw new ComputationException(
          "The fit cannot start from %s. Give the model other values with with(...). %s"
              .formatted(Printer.point(response.unknowns().names(), first), e.getMessage()),
          e);
    }
  }

  /** Searches from the model's values, and solves the model at most so many times. */
  public static Estimate solve(
      Response response, Observations data, List<Range> ranges, int mostTrials) {
    try (Progress progress = Progress.start("Fitting")) {
      LeastSquares search = new LeastSquares(response, data, ranges);
      double before = Double.POSITIVE_INFINITY;
      // A search that has stalled at a bound or a failure may go on with a fresh step length.
      while (search.best.cost() < before && search.trials < mostTrials) {
        before = search.best.cost();
        search.descend(mostTrials, progress);
        before = search.converged() ? 0 : before;
      }
      return new Estimate(
          response, data, search.best, search.converged() ? "" : search.stop(mostTrials));
    }
  }

  private boolean converged() {
    return best.isWithin(CONVERGED / Math.sqrt(data.readings().size()), 1);
  }

  private String stop(int mostTrials) {
    return "The fit has not converged, so its values and errors are not those of an optimum. "
        + (trials >= mostTrials
            ? "It reached its limit of %d trials. Go on from model(), or allow more."
                .formatted(mostTrials)
            : "No step lowers the sum of squares, as at a kink or where the model fails. Try other starting values, bounds or a logarithmic scale.")
        + failure;
  }

  /**
   * The coordinates start at 0 and the residuals at length 1. So the first step may explain about
   * as much as there is to explain, in any units.
   */
  private void descend(int mostTrials, Progress progress) {
    Trial origin = best;
    if (origin.cost() == 0) {
      return;
    }
    int m = first.length;
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(1)
          .withCostRelativeTolerance(CLOSE * CLOSE)
          .optimize(
              new LeastSquaresBuilder()
                  .start(new double[m])
                  .target(new double[data.readings().size()])
                  .model(
                      u -> {
                        progress.advance((double) trials / mostTrials);
                        return evaluate(origin, u);
                      })
                  .parameterValidator(u -> cutOff(origin, u))
                  .checker((iteration, previous, current) -> best.isWithin(CLOSE, 1 / NOISE))
                  .maxEvaluations(mostTrials - trials + 1)
                  .maxIterations(Integer.MAX_VALUE)
                  .build());
    } catch (MathIllegalStateException stopped) {
      // The best trial is kept, and is judged in the same way however the search ended.
    }
  }

  private double[] point(Trial origin, RealVector u) {
    return IntStream.range(0, first.length)
        .mapToDouble(j -> ranges.get(j).value(origin.point[j], u.getEntry(j)))
        .toArray();
  }

  /** A hair beyond a bound that is passed, so that rounding cannot leave the value short of it. */
  private RealVector cutOff(Trial origin, RealVector u) {
    double[] point = point(origin, u);
    RealVector cut = u.copy();
    for (int j = 0; j < point.length; j++) {
      if (ranges.get(j).stops(point[j], u.getEntry(j))) {
        double edge = ranges.get(j).coordinate(origin.point[j], point[j]);
        cut.setEntry(j, edge * (1 + 1e-12));
      }
    }
    return cut;
  }

  /** The fitted values less the readings, and their derivatives by the coordinates. */
  private Pair<RealVector, RealMatrix> evaluate(Trial origin, RealVector u) {
    double[] point = point(origin, u);
    Trial trial = origin;
    double badness = 1;
    if (!Arrays.equals(point, origin.point)) {
      trials++;
      try {
        trial = trial(point, COSTLY * (best.rows.steps() + 1));
        best = trial.cost() < best.cost() ? trial : best;
      } catch (ComputationException | InputException e) {
        failure =
            " The last trial that failed was at %s. %s"
                .formatted(Printer.point(response.unknowns().names(), point), e.getMessage());
        badness = 100;
      }
    }
    double[][] columns = trial.columns.clone();
    Arrays.setAll(
        columns, j -> Vectors.times(ranges.get(j).slope(point[j]) / origin.cost(), columns[j]));
    return new Pair<>(
        new ArrayRealVector(Vectors.times(-badness / origin.cost(), trial.residuals), false),
        new Array2DRowRealMatrix(columns, false).transpose());
  }

  private Trial trial(double[] point, long mostSteps) {
    Response.Rows rows = response.at(point, data.times(), mostSteps);
    int count = data.readings().size();
    double[] residuals = new double[count];
    double[] sizes = new double[count];
    double[][] columns = new double[point.length][count];
    for (int k = 0; k < count; k++) {
      Reading reading = data.readings().get(k);
      int row = data.row(reading);
      double fitted = rows.values()[reading.quantity()][row];
      double root = Math.sqrt(reading.weight());
      double factor = reading.logarithmic() ? root / fitted : root;
      residuals[k] = root * reading.residual(fitted);
      sizes[k] = factor * fitted;
      double sum = residuals[k] * residuals[k];
      for (int j = 0; j < point.length; j++) {
        columns[j][k] = factor * rows.slopes()[reading.quantity()][j][row];
        sum += columns[j][k];
      }
      if (!Double.isFinite(sum)) {
        throw new ComputationException(
            "At t = %s, %s is %s, which gives no finite residual and derivative. %s"
                .formatted(
                    Printer.rounded(reading.t(), 6),
                    data.quantities().get(reading.quantity()),
                    fitted,
                    String.join(" ", rows.doubts()))
                .strip());
      }
    }
    double noise = NOISE * response.tolerance() * Vectors.length(sizes);
    BitSet held = new BitSet();
    for (int j = 0; j < point.length; j++) {
      double effect = Vectors.length(columns[j]);
      double size = Math.max(Math.abs(first[j]), Math.abs(point[j]));
      boolean idle = first[j] != 0 && size * effect < noise / NOISE;
      double direction = idle ? 0 : Vectors.dot(columns[j], residuals);
      // A logarithmic scale has a bound at 0, which is reached when the rest cannot be seen.
      boolean spent = ranges.get(j).logarithmic() && direction < 0 && point[j] * effect < noise;
      held.set(j, spent || ranges.get(j).stops(point[j], direction));
      if (idle || held.get(j)) {
        Arrays.fill(columns[j], 0);
      }
    }
    return new Trial(point, rows, residuals, columns, held, noise);
  }
}
