package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.lieavg.internal.Progress;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * Roots in a box, by Newton's method from quasi-random starts. The search ends when the latter
 * three quarters of its starts have found nothing new; it cannot prove that nothing is left.
 *
 * @param exhausted whether the search ran out of starts while it was still finding roots
 */
record BoxSearch(List<Newton.Outcome> roots, int starts, boolean exhausted) {
  private static final int LEAST_STARTS = 256;
  private static final int MOST_STARTS = 8192;

  /** Roots closer than this share of their size are one; a double root is no sharper. */
  private static final double SAME = 1e-6;

  /** The share of the box that stands for the size of a root at 0. */
  private static final double NEAR_ZERO = 1e-3;

  /** Searches with the given solver, and keeps only one of the roots that are not isolated. */
  static BoxSearch of(
      OrbitEquation equation,
      Function<double[], Newton.Outcome> solver,
      double[] lower,
      double[] upper) {
    double[] width = Vectors.plus(upper, -1, lower);
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(lower.length);
    List<Newton.Outcome> roots = new ArrayList<>();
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
            && Vectors.largest(Vectors.over(fromCentre, width)) <= 0.5 + 1e-9
            && roots.stream().noneMatch(r -> same(r, outcome, width))) {
          boolean degenerate = equation.multipliers(root).degenerate();
          if (!(degenerate && family)) {
            family |= degenerate;
            roots.add(outcome);
            needed = Math.max(needed, 4 * starts);
          }
        }
      }
    }
    roots.sort((a, b) -> compare(a.x(), b.x(), width));
    return new BoxSearch(roots, starts, needed > most);
  }

  /** In a box far wider than its roots, the box's size would not tell them apart. */
  private static boolean same(Newton.Outcome a, Newton.Outcome b, double[] width) {
    double[] size = new double[width.length];
    Arrays.setAll(size, i -> Math.min(width[i], a.sizes()[i] + NEAR_ZERO * width[i]));
    return Vectors.distance(a.x(), b.x(), size) < SAME;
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
