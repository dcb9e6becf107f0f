package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.time.Chebyshev;

/**
 * Solves one period of a smooth system from many starts, by Picard's iteration x ← x₀ + ∫Y(x, t) on
 * Chebyshev nodes. Under fast forcing each round gains several digits, and the forcing at the nodes
 * is worked out only once, so this costs a fraction of what steps do. For one thread.
 */
public final class PicardPeriod {
  /** The numbers of nodes, in the order in which they are tried. */
  private static final int[] NODES = {20, 24, 32, 48};

  /** With more rounds than this, steps are cheaper. */
  private static final int MOST_ROUNDS = 12;

  /** The iteration is given up after two failures, and one more for so many successes. */
  private static final int SUCCESSES_PER_FAILURE = 4;

  private final ForcedFlow flow;
  private final StateSizes sizes;
  private final double start;
  private final double half;
  private final double[] offsets;
  private final int n;
  private final double[] rate;
  private final double[] end;
  private final double[] allowed;

  private int level;
  private Nodes nodes;
  private int successes;
  private int failures;
  private long evaluations;

  /** The forcing and the solution on one set of nodes. */
  private final class Nodes {
    final Chebyshev rule;
    final VectorFunction[] fields;

    /** For each offset, the weights that interpolate there. */
    final double[][] weights;

    /** By the node, and then the state. */
    final double[][] points;

    /** By the state, and then the node. */
    final double[] rates;

    /** The integral to each node and to the end, by the state. */
    final double[][] areas;

    Nodes(int count) {
      rule = Chebyshev.of(count);
      fields = new VectorFunction[count];
      Arrays.setAll(fields, j -> flow.ratesAt(start + half * (1 + rule.nodes[j])));
      weights = new double[offsets.length][];
      Arrays.setAll(weights, k -> rule.weights(offsets[k] / half - 1));
      points = new double[count][n];
      rates = new double[n * count];
      areas = new double[n][count + 1];
    }
  }

  /**
   * The forcing must have no stop inside the period.
   *
   * @param offsets the times after the start at which the solution is wanted, from 0 to the period
   */
  public PicardPeriod(ForcedFlow flow, double start, double[] offsets) {
    this.flow = flow;
    this.start = start;
    this.offsets = offsets;
    sizes = flow.sizes();
    half = offsets[offsets.length - 1] / 2;
    n = flow.dimension();
    rate = new double[n];
    end = new double[n];
    allowed = new double[n];
    nodes = new Nodes(NODES[0]);
  }

  /** The work so far, given the operations in one evaluation of the rates. */
  public double operations(double rates) {
    return evaluations * (rates + 2.0 * n * NODES[level]);
  }

  /**
   * Fills in the samples after the first, which is the start. Returns false, and changes nothing,
   * if the period needs a stepper.
   *
   * @param span the offset of the last sample, which may fall short of the period
   * @param error what each state may be off by, as a share of its size
   */
  public boolean solve(double[][] samples, double span, double error) {
    if (failures > 1 + successes / SUCCESSES_PER_FAILURE) {
      return false;
    }
    double[] x = samples[0];
    sizes.see(x);
    boolean solved = converges(x, error);
    while (solved && !isResolved()) {
      solved = level + 1 < NODES.length;
      if (solved) {
        nodes = new Nodes(NODES[++level]);
        solved = converges(x, error);
      }
    }
    if (!solved || !keepsSigns(x)) {
      failures++;
      Arrays.stream(nodes.areas).forEach(areas -> Arrays.fill(areas, 0));
      return false;
    }
    successes++;
    for (int k = 1; k < samples.length - 1; k++) {
      interpolate(x, nodes.weights[k], samples[k]);
    }
    double[] last = samples[samples.length - 1];
    if (span < 2 * half) {
      interpolate(x, nodes.rule.weights(span / half - 1), last);
    } else {
      System.arraycopy(end, 0, last, 0, n);
    }
    return true;
  }

  private void interpolate(double[] x, double[] weights, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] + half * Chebyshev.dot(weights, nodes.areas[i], 0);
    }
  }

  private boolean converges(double[] x, double error) {
    // The last period's motion is the first guess, which saves a round.
    for (int j = 0; j < nodes.points.length; j++) {
      for (int i = 0; i < n; i++) {
        nodes.points[j][i] = x[i] + half * nodes.areas[i][j];
      }
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
      evaluate();
      boolean settled = true;
      for (int i = 0; i < n; i++) {
        settled &= integrate(i, x[i], error);
      }
      if (settled) {
        return true;
      }
    }
    return false;
  }

  private void evaluate() {
    int count = nodes.points.length;
    for (int j = 0; j < count; j++) {
      nodes.fields[j].apply(0, nodes.points[j], rate);
      for (int i = 0; i < n; i++) {
        nodes.rates[i * count + j] = rate[i];
      }
    }
    evaluations += count;
  }

  /** Renews state i at the nodes, and says whether it has settled; NaN never has. */
  private boolean integrate(int i, double from, double error) {
    double[][] points = nodes.points;
    double[] areas = nodes.areas[i];
    nodes.rule.integrate(nodes.rates, i * points.length, areas);
    end[i] = from + half * areas[points.length];
    double size = 0;
    double change = 0;
    for (int j = 0; j < points.length; j++) {
      double value = from + half * areas[j];
      size += Math.abs(value);
      change += Math.abs(value - points[j][i]);
      points[j][i] = value;
    }
    allowed[i] = error * (size / points.length + sizes.floor(i));
    return change / points.length <= allowed[i] && Double.isFinite(size);
  }

  /** The integral of T_k is of the size 1/k. */
  private boolean isResolved() {
    int count = nodes.points.length;
    for (int i = 0; i < n; i++) {
      if (!(half * nodes.rule.tail(nodes.rates, i * count) / count <= allowed[i])) {
        return false;
      }
    }
    return true;
  }

  /** A state that cannot turn negative may seem to, past a saturation too narrow for the nodes. */
  private boolean keepsSigns(double[] x) {
    boolean[] kept = flow.isNonNegative(x);
    for (int i = 0; i < n; i++) {
      for (int j = 0; kept[i] && j < nodes.points.length; j++) {
        if (nodes.points[j][i] < 0 || end[i] < 0) {
          return false;
        }
      }
    }
    return true;
  }
}
