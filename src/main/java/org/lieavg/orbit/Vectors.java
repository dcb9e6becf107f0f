package org.lieavg.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Printer;

/** The few operations on points that the solvers share. */
final class Vectors {
  private Vectors() {}

  /** x + factor * y. */
  static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = new double[x.length];
    Arrays.setAll(sum, i -> x[i] + factor * y[i]);
    return sum;
  }

  static double[] times(double factor, double[] x) {
    return Arrays.stream(x).map(value -> factor * value).toArray();
  }

  static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  static double length(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  static double largest(double[] x) {
    return Arrays.stream(x).map(Math::abs).max().orElse(0);
  }

  /** The largest component, each measured by its scale. */
  static double largest(double[] x, double[] scale) {
    return IntStream.range(0, x.length).mapToDouble(i -> Math.abs(x[i]) / scale[i]).max().orElse(0);
  }

  /** The size of a state that happens to be near zero: 1, unless all the states are smaller. */
  static double typical(double[] x) {
    double largest = largest(x);
    return largest > 1e-15 && largest < 1 ? largest : 1;
  }

  static double[] scale(double[] x, double typical) {
    return Arrays.stream(x).map(value -> Math.abs(value) + typical).toArray();
  }

  /** The distance from x to y: absolute below the typical size, relative above. */
  static double distance(double[] x, double[] y, double typical) {
    return largest(plus(y, -1, x), scale(x, typical));
  }

  static boolean finite(double[] x) {
    return Arrays.stream(x).allMatch(Double::isFinite);
  }

  /** A point as a message shows it. */
  static String describe(List<String> names, double[] x) {
    return Names.list(
        IntStream.range(0, x.length)
            .mapToObj(i -> names.get(i) + " = " + Printer.rounded(x[i], 6))
            .toList());
  }
}
