package org.lieavg.internal.symbolic.time;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Calculus on the Chebyshev-Gauss nodes of [-1, 1], which never touch an end, where a jump may be.
 */
public final class Chebyshev {
  private static final Map<Integer, Chebyshev> RULES = new ConcurrentHashMap<>();

  final int size;
  public final double[] nodes;

  /** Row i integrates from -1 to node i; the last row, to 1. */
  final double[][] integral;

  /** The first half of the integral's rows, as they act on f(x) + f(−x) and on f(x) − f(−x). */
  private final double[][] even;

  private final double[][] odd;

  /** Row k gives the coefficient of T_k. */
  private final double[][] transform;

  private final double[] barycentric;

  private Chebyshev(int size) {
    this.size = size;
    nodes = new double[size];
    barycentric = new double[size];
    transform = new double[size][size];
    integral = new double[size + 1][size];
    for (int j = 0; j < size; j++) {
      nodes[j] = Math.cos(angle(j));
      barycentric[j] = (j % 2 == 0 ? 1 : -1) * Math.sin(angle(j));
      for (int k = 0; k < size; k++) {
        transform[k][j] = (k == 0 ? 1.0 : 2.0) / size * Math.cos(k * angle(j));
      }
    }
    for (int i = 0; i <= size; i++) {
      for (int k = 0; k < size; k++) {
        double area = primitive(k, i == size ? 0 : angle(i)) - primitive(k, Math.PI);
        for (int j = 0; j < size; j++) {
          integral[i][j] += area * transform[k][j];
        }
      }
    }
    even = new double[size / 2][size / 2];
    odd = new double[size / 2][size / 2];
    for (int i = 0; i < size / 2; i++) {
      for (int j = 0; j < size / 2; j++) {
        even[i][j] = (integral[i][j] + integral[i][size - 1 - j]) / 2;
        odd[i][j] = (integral[i][j] - integral[i][size - 1 - j]) / 2;
      }
    }
  }

  /** The size must be a multiple of 4. */
  public static Chebyshev of(int size) {
    return RULES.computeIfAbsent(size, Chebyshev::new);
  }

  private double angle(int j) {
    return Math.PI * (size - j - 0.5) / size;
  }

  /** A primitive of T_k, at the cosine of the angle. */
  private static double primitive(int k, double angle) {
    double lower = k == 1 ? 0 : Math.cos((k - 1) * angle) / (k - 1);
    return (Math.cos((k + 1) * angle) / (k + 1) - lower) / 2;
  }

  /**
   * Multiplies by {@link #integral}. By symmetry one row serves a node and its mirror image, and
   * two are taken at a time so that the sums do not wait in turn.
   */
  public void integrate(double[] values, int offset, double[] areas) {
    double whole = dot(integral[size], values, offset);
    int last = offset + size - 1;
    for (int i = 0; i < even.length; i += 2) {
      double[] p = even[i];
      double[] q = odd[i];
      double[] r = even[i + 1];
      double[] s = odd[i + 1];
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int j = 0; j < p.length; j++) {
        double sum = values[offset + j] + values[last - j];
        double difference = values[offset + j] - values[last - j];
        a += p[j] * sum;
        b += q[j] * difference;
        c += r[j] * sum;
        d += s[j] * difference;
      }
      areas[i] = a + b;
      areas[i + 1] = c + d;
      areas[size - 1 - i] = whole - a + b;
      areas[size - 2 - i] = whole - c + d;
    }
    areas[size] = whole;
  }

  /** The size of the last two coefficients: what the nodes fail to resolve is smaller. */
  public double tail(double[] values, int offset) {
    return Math.max(
        Math.abs(dot(transform[size - 1], values, offset)),
        Math.abs(dot(transform[size - 2], values, offset)));
  }

  /** The weights that interpolate at x. */
  public double[] weights(double x) {
    double[] weights = new double[size];
    double total = 0;
    for (int j = 0; j < size; j++) {
      weights[j] = barycentric[j] / (x == nodes[j] ? 1e-100 : x - nodes[j]);
      total += weights[j];
    }
    double scale = 1 / total;
    for (int j = 0; j < size; j++) {
      weights[j] *= scale;
    }
    return weights;
  }

  /** The length must be a multiple of 4; the sums then do not wait in turn. */
  public static double dot(double[] row, double[] values, int offset) {
    double a = 0;
    double b = 0;
    for (int j = 0, k = offset; j < row.length; j += 4, k += 4) {
      a += row[j] * values[k] + row[j + 1] * values[k + 1];
      b += row[j + 2] * values[k + 2] + row[j + 3] * values[k + 3];
    }
    return a + b;
  }
}
