package org.lieavg.internal.solving.orbit;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.lieavg.internal.Progress;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.flow.PeriodMap;
import org.lieavg.internal.solving.flow.TangentFlow;
import org.lieavg.internal.solving.run.Run;

/**
 * Lyapunov exponents by Benettin's method: the tangent flow, made orthonormal again before its
 * columns part by more than it has digits for.
 *
 * @param exponents largest first; −∞ for a mode that an event wipes out, or that is too fast
 * @param errors the standard error of each, from the scatter of the means over parts of the run
 */
public record LyapunovSpectrum(double[] exponents, double[] errors) {
  /** The run is cut into so many parts for the errors. */
  private static final int PARTS = 20;

  /**
   * The logarithm by which columns should grow or shrink in a stride, and the most that they may.
   */
  private static final double AIM = 5;

  private static final double MOST = 12;

  /** A mode that needs shorter strides than this share of the run counts as wiped out. */
  private static final double SHORTEST = 1e-6;

  /** The units of the states are whole powers of this, so that sizes near 1 keep theirs. */
  private static final double UNIT_BASE = 1e4;

  /** The leading so many, from the time after a transient to the end of a resolved run. */
  public static LyapunovSpectrum of(Definition model, Run run, double skip, int count) {
    MovingBasis basis = new MovingBasis(model.startedAt(run.start(), run.from()), run, count);
    double from = run.start() + skip;
    double part = (run.until() - from) / PARTS;
    double[][] rates = new double[count][PARTS];
    try (Progress progress = Progress.start("Following nearby solutions")) {
      basis.advance(from);
      for (int k = 0; k < PARTS; k++) {
        progress.advance((double) k / PARTS);
        double[] growth = basis.advance(k == PARTS - 1 ? run.until() : from + (k + 1) * part);
        for (int j = 0; j < count; j++) {
          rates[j][k] = j < basis.alive ? growth[j] / part : Double.NEGATIVE_INFINITY;
        }
      }
    }
    Arrays.sort(rates, Comparator.comparingDouble(own -> -Arrays.stream(own).sum()));
    return new LyapunovSpectrum(
        Arrays.stream(rates).mapToDouble(own -> Arrays.stream(own).sum() / PARTS).toArray(),
        Arrays.stream(rates)
            .mapToDouble(own -> Math.sqrt(StatUtils.variance(own) / PARTS))
            .toArray());
  }

  /** The solution, with orthonormal directions that it carries along. */
  private static final class MovingBasis {
    /** The directions after so many have been wiped out. */
    int alive;

    private final PeriodMap map;
    private final TangentFlow tangent;
    private final double[] units;
    private final double shortest;
    private double[][] directions;
    private double[] x;
    private double t;
    private double stride;

    MovingBasis(Definition model, Run run, int count) {
      ForcedFlow flow = ForcedFlow.of(model);
      map = new PeriodMap(flow, run.effectiveTolerance());
      tangent = new TangentFlow(flow, List.of(), count, run.effectiveTolerance());
      x = run.from();
      t = run.start();
      alive = count;
      shortest = SHORTEST * run.span();
      stride = run.span() / PARTS / PARTS;
      double[] sizes = new SegmentFlow(flow, SegmentFlow.ROUGH).scale(t, x, t + run.span() / PARTS);
      units =
          Arrays.stream(sizes)
              .map(size -> Math.pow(UNIT_BASE, Math.rint(Math.log(size) / Math.log(UNIT_BASE))))
              .toArray();
      // The first few unit vectors alone may span an invariant subspace that is not the fastest.
      Random random = new Random(0);
      directions =
          count == x.length
              ? MatrixUtils.createRealIdentityMatrix(count).getData()
              : Stream.generate(() -> random.doubles(x.length, -1, 1).toArray())
                  .limit(count)
                  .toArray(double[][]::new);
      orthonormalise(directions);
    }

    /** Returns the logarithm of each direction's growth on the way. */
    double[] advance(double end) {
      double[] total = new double[directions.length];
      while (t < end) {
        double next = t + 1.1 * stride >= end ? end : t + stride;
        double[] reached = x.clone();
        double[][] images = carry(reached, next);
        double[] growth = orthonormalise(images);
        double spread =
            Math.max(0, Doubles.max(growth))
                - Math.min(0, Arrays.stream(growth).limit(alive).min().orElse(0));
        if (spread <= MOST || stride <= shortest) {
          alive = (int) Arrays.stream(growth).limit(alive).filter(own -> own >= -MOST).count();
          // What is left of a direction that was wiped out is rounding.
          Integer[] order =
              IntStream.range(0, growth.length)
                  .boxed()
                  .sorted(Comparator.comparing(j -> growth[j] < -MOST))
                  .toArray(Integer[]::new);
          double[] before = total.clone();
          Arrays.setAll(total, j -> before[order[j]] + growth[order[j]]);
          Arrays.setAll(directions, j -> j < alive ? images[order[j]] : new double[x.length]);
          x = reached;
          stride = next == end ? stride : stride * Math.min(2, AIM / Math.min(spread, MOST));
          t = next;
        } else {
          stride = (next - t) / 4;
        }
      }
      return total;
    }

    private double[][] carry(double[] state, double until) {
      for (int j = 0; j < directions.length; j++) {
        System.arraycopy(
            Vectors.times(units, directions[j]), 0, tangent.variations[j], 0, state.length);
      }
      map.differentiate(t, state, until, tangent, tangent);
      tangent.end(variation -> 0);
      return Arrays.stream(tangent.variations)
          .map(v -> Vectors.over(Arrays.copyOf(v, state.length), units))
          .toArray(double[][]::new);
    }

    /** By Gram and Schmidt's method, in place; returns the logarithms of the lengths. */
    private static double[] orthonormalise(double[][] vectors) {
      double[] logarithms = new double[vectors.length];
      for (int j = 0; j < vectors.length; j++) {
        for (int k = 0; k < j; k++) {
          vectors[j] = Vectors.plus(vectors[j], -Vectors.dot(vectors[j], vectors[k]), vectors[k]);
        }
        double length = Vectors.length(vectors[j]);
        logarithms[j] = Math.log(length);
        vectors[j] = Vectors.times(logarithms[j] < -MOST ? 0 : 1 / length, vectors[j]);
      }
      return logarithms;
    }
  }
}
