package org.lieavg.orbit;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;

/**
 * Newton's method, damped until the next correction would be smaller than this one (Deuflhard's
 * natural monotonicity test), which does not depend on how the equations are scaled.
 */
final class Newton {
  private static final int MOST_ITERATIONS = 80;
  private static final double LEAST_DAMPING = 1.0 / 1024;

  /** A correction this small is the last: the one after would be lost in rounding. */
  private static final double CONVERGED = 1e-12;

  /** Corrections that stop shrinking below this are the noise of an ill-conditioned root. */
  private static final double NOISY = 1e-7;

  /**
   * Where the iteration ended.
   *
   * @param failure why that is no root, in words that follow "Newton's method"; null if it is one
   */
  record Outcome(double[] x, @Nullable String failure) {
    boolean found() {
      return failure == null;
    }
  }

  private Newton() {}

  /** Seeks a root from the guess. Sizes are absolute below {@code typical} and relative above. */
  static Outcome solve(Equation equation, double[] guess, double typical) {
    double[] x = guess;
    Local local = equation.at(x);
    if (local == null) {
      return new Outcome(x, "started outside the model's domain");
    }
    boolean marching = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Interrupts.check();
      double[] scale = Vectors.scale(x, typical);
      Linear linear = new Linear(local.jacobian(), scale, equation.noise());
      double[] correction = linear.solve(local.value());
      double size = Vectors.largest(correction, scale);
      boolean solvable = linear.unreached(local.value()) <= 100 * equation.noise();
      if (size <= CONVERGED && marching && linear.singular()) {
        // As on exp(-x): long steps at a steady pace, until the field is lost in rounding.
        return new Outcome(x, "ran off to where the field is flat");
      } else if (size <= CONVERGED) {
        double[] last = Vectors.plus(x, -1, correction);
        return solvable
            ? new Outcome(equation.at(last) == null ? x : last, null)
            : new Outcome(x, "met a singular Jacobian");
      }
      for (double damping = Math.min(1, 1 / size), first = damping; ; damping /= 2) {
        double[] trial = Vectors.plus(x, -damping, correction);
        Local next = equation.at(trial);
        if (next != null
            && Vectors.largest(linear.solve(next.value()), scale) <= (1 - damping / 4) * size) {
          double fall =
              Vectors.largest(next.value(), scale) / Vectors.largest(local.value(), scale);
          marching = size > 1e-3 && fall > 1e-3;
          x = trial;
          local = next;
          break;
        } else if (size < NOISY && solvable) {
          return new Outcome(x, null);
        } else if (!(damping > LEAST_DAMPING * first)) {
          return new Outcome(x, next == null ? "left the model's domain" : "stalled");
        }
      }
    }
    return new Outcome(x, "had not converged after " + MOST_ITERATIONS + " iterations");
  }
}
