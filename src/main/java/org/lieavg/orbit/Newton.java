package org.lieavg.orbit;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;

/**
 * Newton's method, damped until the next correction would be smaller than this one (Deuflhard's
 * natural monotonicity test), which does not depend on how the equations are scaled.
 */
final class Newton {
  private static final int MOST_ITERATIONS = 80;
  private static final int MOST_POLISHES = 12;
  private static final double LEAST_DAMPING = 1.0 / 1024;

  /** A correction this small is within the rounding of the typical size. */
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
      Linear linear = linear(equation, local, x, typical);
      double[] correction = linear.solve(local.value());
      double size = linear.size(correction);
      boolean solvable = linear.unreached(local.value()) <= 100 * equation.noise();
      if (size <= CONVERGED && marching && linear.singular()) {
        // As on exp(-x): long steps at a steady pace, until the field is lost in rounding.
        return new Outcome(x, "ran off to where the field is flat");
      } else if (size <= CONVERGED) {
        return solvable
            ? new Outcome(polish(equation, x, correction, typical), null)
            : new Outcome(x, "met a singular Jacobian");
      }
      for (double damping = Math.min(1, 1 / size), first = damping; ; damping /= 2) {
        double[] trial = Vectors.plus(x, -damping, correction);
        Local next = equation.at(trial);
        if (next != null && linear.size(linear.solve(next.value())) <= (1 - damping / 4) * size) {
          double fall = linear.size(next.value()) / linear.size(local.value());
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

  private static Linear linear(Equation equation, Local local, double[] x, double typical) {
    return new Linear(local.jacobian(), x, Vectors.scale(x, typical), equation.noise());
  }

  /** Goes on while a state far below the typical size is still gaining digits of its own. */
  private static double[] polish(Equation equation, double[] root, double[] first, double typical) {
    double[] x = root;
    double[] correction = first;
    for (int k = 0; k < MOST_POLISHES; k++) {
      double[] next = Vectors.plus(x, -1, correction);
      Local local = equation.at(next);
      if (local == null) {
        break;
      }
      x = next;
      Linear linear = linear(equation, local, x, typical);
      double[] before = correction;
      correction = linear.solve(local.value());
      boolean gaining = false;
      for (int i = 0; i < x.length; i++) {
        double size = Math.abs(correction[i]);
        gaining |= size > 1e-11 * Math.abs(x[i]) + 1e-40 && size < 0.6 * Math.abs(before[i]);
      }
      if (!gaining || linear.size(correction) > CONVERGED) {
        break;
      }
    }
    return x;
  }
}
