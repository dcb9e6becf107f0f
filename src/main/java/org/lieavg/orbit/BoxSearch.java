package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.lieavg.internal.Progress;

/**
 * Roots in a box, by Newton's method from quasi-random starts. The search ends when the latter
 * three quarters of its starts have found nothing new; it cannot prove that nothing is left.
 *
 * @param exhausted whether the search ran out of starts while it was still finding roots
 */
record BoxSearch(List<double[]> roots, int starts, boolean exhausted) {
  private static final int LEAST_STARTS = 256;
  private static final int MOST_STARTS = 8192;

  /** Roots closer than this share of the box are one; a double root is no sharper. */
  private static final double SAME = 1e-6;

  /** Searches with the given solver, and keeps only one of the roots that are not isolated. */
  static BoxSearch of(
      Equation equation,
      Function<double[], Newton.Outcome> solver,
      double[] lower,
      double[] upper) {
    double[] width = Vectors.plus(upper, -1, lower);
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(lower.length);
    List<double[]> roots = new ArrayList<>();
    boolean family = false;
    // A start costs n³, and in many dimensions no number of them would fill the box.
    int needed = lower.length > 30 ? LEAST_STARTS / 8 : LEAST_STARTS;
    int most = MOST_STARTS * needed / LEAST_STARTS;
    int starts = 0;
    try (Progress progress = Progress.start("Searching for fixed points")) {
      while (starts < Math.min(needed, most)) {
        progress.advance((double) starts++ / needed);
        double[] start = sobol.nextVector();
        Arrays.setAll(start, i -> lower[i] + width[i] * start[i]);
        Newton.Outcome outcome = solver.apply(start);
        double[] root = outcome.x();
        double[] fromCentre = Vectors.plus(Vectors.plus(root, -1, lower), -0.5, width);
        if (outcome.found()
            && Vectors.largest(fromCentre, width) <= 0.5 + 1e-9
            && roots.stream().noneMatch(r -> same(r, root, width))) {
          boolean degenerate = equation.spectrum(root).degenerate();
          if (!(degenerate && family)) {
            family |= degenerate;
            roots.add(root);
            needed = Math.max(needed, 4 * starts);
          }
        }
      }
    }
    roots.sort((a, b) -> compare(a, b, width));
    return new BoxSearch(roots, starts, needed > most);
  }

  private static boolean same(double[] a, double[] b, double[] width) {
    double[] scale = new double[a.length];
    Arrays.setAll(scale, i -> Math.min(width[i], 1 + Math.abs(a[i])));
    return Vectors.largest(Vectors.plus(a, -1, b), scale) < SAME;
  }

  /** By the first state, then the second, and so on, whatever the rounding. */
  private static int compare(double[] a, double[] b, double[] width) {
    for (int i = 0; i < a.length; i++) {
      double grain = 1e-9 * width[i];
      int order = Long.compare(Math.round(a[i] / grain), Math.round(b[i] / grain));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }
}
