package org.lieavg.internal.numerics.integrate;

import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.ERROR_3;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.ERROR_5;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.NODES;
import static org.lieavg.internal.numerics.integrate.DormandPrinceTableau.STAGES;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Dormand and Prince's method of order 8 for many solutions side by side, on the steps that it is
 * given. Arrays are indexed by the state and then by the lane. No lane affects another.
 */
public final class LaneStepper {
  /** The rates of all lanes at one time. */
  public interface Field {
    void rates(double t, double[][] x, double[][] out);
  }

  /** A sum over the stages, without those of weight 0. */
  private record Sum(int[] stages, double[] weights) {
    static Sum of(double[] all) {
      int[] stages = IntStream.range(0, all.length).filter(s -> all[s] != 0).toArray();
      return new Sum(stages, Arrays.stream(stages).mapToDouble(s -> all[s]).toArray());
    }
  }

  private static final int END = DormandPrince.EVALUATIONS_PER_STEP;
  private static final Sum[] SUMS = Arrays.stream(STAGES).map(Sum::of).toArray(Sum[]::new);
  private static final Sum FIFTH = Sum.of(ERROR_5);
  private static final Sum THIRD = Sum.of(ERROR_3);

  /** The solutions, which each step changes in place. */
  public final double[][] state;

  /** The sum of the estimated errors of all steps so far; NaN once a lane is lost. */
  public final double[][] error;

  private final Field field;
  private final double[][][] rates;
  private final double[][] point;
  private final double[] fifth;
  private final double[] third;
  private final double[] zero;

  public LaneStepper(Field field, double[][] start) {
    this.field = field;
    int lanes = start[0].length;
    state = Arrays.stream(start).map(double[]::clone).toArray(double[][]::new);
    error = new double[start.length][lanes];
    rates = new double[END][start.length][lanes];
    point = new double[start.length][lanes];
    fifth = new double[lanes];
    third = new double[lanes];
    zero = new double[lanes];
  }

  /** One step. The field is asked no closer to its ends than a margin, since it may jump there. */
  public void step(double t, double h, double margin) {
    double inset = Math.min(margin, h / 2);
    for (int s = 0; s < END; s++) {
      for (int i = 0; i < state.length && s > 0; i++) {
        sum(SUMS[s], i, h, state[i], point[i]);
      }
      field.rates(
          t + Math.max(inset, Math.min(h - inset, NODES[s] * h)), s == 0 ? state : point, rates[s]);
    }
    for (int i = 0; i < state.length; i++) {
      sum(SUMS[END], i, h, state[i], state[i]);
      sum(FIFTH, i, h, zero, fifth);
      sum(THIRD, i, h, zero, third);
      addError(error[i]);
    }
  }

  /** e5² / max(e5, e3/10), which bounds the usual e5² / √(e5² + e3²/100) and cannot underflow. */
  private void addError(double[] total) {
    for (int k = 0; k < total.length; k++) {
      double e5 = Math.abs(fifth[k]);
      total[k] += e5 * (e5 / (Double.MIN_NORMAL + Math.max(e5, 0.1 * Math.abs(third[k]))));
    }
  }

  private void sum(Sum sum, int i, double h, double[] base, double[] out) {
    int[] stages = sum.stages;
    for (int j = 0; j < stages.length; j += 2) {
      int other = Math.min(j + 1, stages.length - 1);
      double second = other > j ? h * sum.weights[other] : 0;
      add(
          j == 0 ? base : out,
          h * sum.weights[j],
          rates[stages[j]][i],
          second,
          rates[stages[other]][i],
          out);
    }
  }

  private static void add(double[] base, double u, double[] a, double v, double[] b, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = base[k] + (u * a[k] + v * b[k]);
    }
  }
}
