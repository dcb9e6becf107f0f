package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/**
 * The rates in one {@link Mode}, and their derivative. Along surfaces they are Filippov's: f + Σ
 * αₖΔₖ, where f is the field below them all, Δₖ its jump across surface k, and the shares α keep
 * every guard constant. For one thread.
 */
final class ModeField {
  /** A sum within this share of one of its terms is rounding. */
  private static final double CANCELLED = 8 * Math.ulp(1.0);

  private final int n;
  private final VectorFunction rates;
  private final Supplier<Jacobian> jacobian;
  private final Supplier<VectorFunction> withNormals;
  private final Supplier<Jacobian> jacobianWithNormals;

  /** The states, and then the levels. */
  private final double[] inputs;

  /** The rates below all the surfaces, followed by those of the guards; and their jumps Δ. */
  private final double[] below;

  private double[][] jumps = {};
  private List<Mode.Surface> sliding = List.of();

  /** The inverse of the matrix of the jumps in the guards' rates. */
  private double[][] inverse = {};

  /** α for each surface, at the last point evaluated. */
  double[] shares = {};

  /** The Jacobian at the last point linearised; while sliding, with α held and the guards' rows. */
  private double[] entries = {};

  private int[] rows = {};
  private int[] columns = {};

  ModeField(HybridSystem system, int dimension, double[] parameters) {
    n = dimension;
    rates = system.rates.values.get().bind(parameters);
    jacobian = Suppliers.memoize(() -> system.rates.jacobian(parameters));
    withNormals = Suppliers.memoize(() -> system.withNormals.get().values.get().bind(parameters));
    jacobianWithNormals = Suppliers.memoize(() -> system.withNormals.get().jacobian(parameters));
    inputs = new double[n + system.held];
    below = new double[n + system.ofStates];
  }

  void hold(double[] levels, List<Mode.Surface> surfaces) {
    System.arraycopy(levels, 0, inputs, n, inputs.length - n);
    sliding = surfaces;
    if (shares.length != surfaces.size()) {
      shares = new double[surfaces.size()];
      jumps = new double[surfaces.size()][below.length];
    }
  }

  boolean isSliding() {
    return !sliding.isEmpty();
  }

  /** The rate of a guard below the surfaces, after {@link #balance}. */
  double normal(int k) {
    return below[n + k];
  }

  /** By how much the guard of surface s changes faster above it than below. */
  double normalJump(int s) {
    return jumps[s][n + sliding.get(s).leader()];
  }

  /** Works out the guards' rates, the jumps and the shares at a point. */
  void balance(double t, double[] x) {
    System.arraycopy(x, 0, inputs, 0, n);
    onEachSide(withNormals.get(), t, below, jumps);
    int m = shares.length;
    double[][] matrix = new double[m][m];
    for (int k = 0; k < m * m; k++) {
      matrix[k / m][k % m] = jumps[k % m][n + sliding.get(k / m).leader()];
    }
    if (m <= 1) {
      inverse = m == 0 ? matrix : new double[][] {{1 / matrix[0][0]}};
    } else {
      DecompositionSolver lu =
          new LUDecomposition(new Array2DRowRealMatrix(matrix, false), Double.MIN_VALUE)
              .getSolver();
      inverse =
          lu.isNonSingular()
              ? lu.getInverse().getData()
              : MatrixUtils.createRealIdentityMatrix(m).scalarMultiply(Double.NaN).getData();
    }
    shares = cancelling(below);
  }

  private void onEachSide(VectorFunction function, double t, double[] low, double[][] steps) {
    sliding.forEach(surface -> surface.put(false, inputs, n));
    function.apply(t, inputs, low);
    for (int s = 0; s < steps.length; s++) {
      sliding.get(s).put(true, inputs, n);
      function.apply(t, inputs, steps[s]);
      sliding.get(s).put(false, inputs, n);
      for (int i = 0; i < low.length; i++) {
        steps[s][i] -= low[i];
      }
    }
  }

  /** The multiples of the jumps that cancel the guards' rates in an array. */
  private double[] cancelling(double[] extended) {
    double[] normals = new double[sliding.size()];
    Arrays.setAll(normals, s -> -extended[n + sliding.get(s).leader()]);
    return Vectors.times(inverse, normals);
  }

  /** Writes the rates in an array plus multiples of the jumps; one that sticks is exactly 0. */
  private void combine(double[] extended, double[] multiples, double[] out, int offset) {
    for (int i = 0; i < n; i++) {
      double sum = extended[i];
      for (int s = 0; s < multiples.length; s++) {
        sum += multiples[s] * jumps[s][i];
      }
      out[offset + i] = Math.abs(sum) < CANCELLED * Math.abs(extended[i]) ? 0 : sum;
    }
  }

  void rates(double t, double[] x, double[] out) {
    if (isSliding()) {
      balance(t, x);
      combine(below, shares, out, 0);
    } else {
      System.arraycopy(x, 0, inputs, 0, n);
      rates.apply(t, inputs, out);
    }
  }

  /** The pattern of the Jacobian away from any surface. */
  Jacobian pattern() {
    return jacobian.get();
  }

  /** Evaluates the derivative at a point, for the methods below. An infinite slope is left out. */
  void linearise(double t, double[] x) {
    Jacobian own = isSliding() ? jacobianWithNormals.get() : jacobian.get();
    rows = own.rows();
    columns = own.columns();
    entries = entries.length == rows.length ? entries : new double[rows.length];
    if (isSliding()) {
      balance(t, x);
      double[][] steps = new double[shares.length][entries.length];
      onEachSide(own::values, t, entries, steps);
      for (int s = 0; s < shares.length; s++) {
        entries = Vectors.plus(entries, shares[s], steps[s]);
      }
    } else {
      System.arraycopy(x, 0, inputs, 0, n);
      own.values(t, inputs, entries);
    }
    for (int e = 0; e < entries.length; e++) {
      entries[e] = Double.isFinite(entries[e]) ? entries[e] : 0;
    }
  }

  /** The rates of the variation that begins at an offset in v, to the same place in out. */
  void multiply(double[] v, double[] out, int offset) {
    double[] product = isSliding() ? new double[below.length] : out;
    int start = isSliding() ? 0 : offset;
    Arrays.fill(product, start, start + n, 0);
    for (int e = 0; e < entries.length; e++) {
      product[start + rows[e]] += entries[e] * v[offset + columns[e]];
    }
    if (isSliding()) {
      combine(product, cancelling(product), out, offset);
    }
  }

  /** The entries that the pattern has room for. Sliding may fill in others. */
  void entries(double[] out) {
    int count = pattern().rows().length;
    System.arraycopy(entries, 0, out, 0, count);
    if (isSliding()) {
      Map<Integer, double[]> normals = new HashMap<>();
      for (int e = count; e < entries.length; e++) {
        normals.computeIfAbsent(columns[e], j -> new double[below.length])[rows[e]] = entries[e];
      }
      normals.replaceAll((j, column) -> cancelling(column));
      for (int e = 0; e < count; e++) {
        double[] multiples = normals.get(columns[e]);
        for (int s = 0; multiples != null && s < multiples.length; s++) {
          out[e] += multiples[s] * jumps[s][rows[e]];
        }
      }
    }
  }

  /** Moves a variation along the jumps until it changes no guard, given by how much it does. */
  void project(double[] v, double[] guards) {
    double[] extended = Doubles.concat(Arrays.copyOf(v, n), guards);
    combine(extended, cancelling(extended), v, 0);
  }
}
