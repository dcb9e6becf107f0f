package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.lieavg.internal.symbolic.time.Stops;

/** The least and the greatest value of each state along a path. */
public final class Extremes {
  private static final int SAMPLES = 8;
  private static final int PIECES = 16;

  public final double[] min;
  public final double[] max;

  Extremes(int dimension) {
    min = new double[dimension];
    max = new double[dimension];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
  }

  /** Over one period of a path that has kinks only at the stops, where its extremes often lie. */
  static Extremes over(StatePath path, int dimension, double start, double period, Stops stops) {
    Extremes extremes = new Extremes(dimension);
    DoubleUnaryOperator nextStop = stops.until(start + period);
    for (double t = start; t < start + period; ) {
      double stop = nextStop.applyAsDouble(t);
      int pieces = (int) Math.ceil(PIECES * (stop - t) / period);
      for (int k = 0; k < pieces; k++) {
        extremes.include(path, t + (stop - t) * k / pieces, t + (stop - t) * (k + 1) / pieces);
      }
      t = stop;
    }
    return extremes;
  }

  /** Takes in a short smooth stretch: samples of it, and the vertices of parabolas through them. */
  void include(StatePath path, double from, double to) {
    double[][] x = new double[SAMPLES + 1][];
    Arrays.setAll(x, k -> path.at(from + (to - from) * k / SAMPLES, min.length));
    for (int i = 0; i < min.length; i++) {
      for (int k = 0; k <= SAMPLES; k++) {
        include(i, x[k][i]);
        if (k % 2 == 1) {
          double slope = (x[k + 1][i] - x[k - 1][i]) / 2;
          double bend = x[k + 1][i] - 2 * x[k][i] + x[k - 1][i];
          include(
              i, Math.abs(slope) < Math.abs(bend) ? x[k][i] - slope * slope / bend / 2 : x[k][i]);
        }
      }
    }
  }

  private void include(int i, double value) {
    min[i] = Math.min(min[i], value);
    max[i] = Math.max(max[i], value);
  }
}
