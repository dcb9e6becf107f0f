package org.lieavg.internal.numerics.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;

/**
 * Newton's method, damped until the next correction would be smaller than this one (Deuflhard's
 * natural monotonicity test). Each unknown is measured by its own {@link VariableScaling scale},
 * and a Jacobian is kept for as long as the corrections shrink fast.
 */
public final class Newton {
  private static final int MOST_JACOBIANS = 80;
  private static final int MOST_JACOBIANS_UNDAMPED = 8;
  private static final double LEAST_DAMPING = 1.0 / 1024;

  /** A correction this small is within the rounding of the scales. */
  private static final double CONVERGED = 1e-12;

  /** Corrections that stop shrinking below this are the noise of an ill-conditioned root. */
  private static final double NOISY = 1e-7;

  /** So are those below this, if G is within its own noise, as for a very slow mode. */
  private static final double UNRESOLVED = 1e-5;

  /** A step that leaves this share of the correction shows that the Jacobian still holds. */
  private static final double LINEAR = 0.02;

  /** An unknown that has fallen to this share of its scale is on its way to 0. */
  private static final double VANISHED = 1e-40;

  /**
   * Where the iteration ended.
   *
   * @param sizes the unknowns' own sizes there; 0 for one that is mere rounding
   * @param scale by which they were measured, which is positive at a root
   * @param failure why that is no root, in words that follow "Newton's method"; null if it is one
   */
  public record Outcome(double[] x, double[] sizes, double[] scale, @Nullable String failure) {
    public boolean found() {
      return failure == null;
    }

    /** With the leading unknowns only. */
    public Outcome first(int count) {
      return new Outcome(
          Arrays.copyOf(x, count),
          Arrays.copyOf(sizes, count),
          Arrays.copyOf(scale, count),
          failure);
    }

    /** The same root, better known. */
    public Outcome at(double[] better) {
      return new Outcome(better, sizes, scale, failure);
    }

    /** The same place, refused as a root. */
    public Outcome refused(String reason) {
      return new Outcome(x, sizes, scale, reason);
    }
  }

  private final NonlinearSystem system;
  private final boolean damped;
  private final double tolerance;
  private final double[] sizes;
  private double[] x;
  private Residual residual;

  /** The longest step, in scales. It grows while the system behaves as its Jacobian says. */
  private double reach = 1;

  private boolean marching;

  private Newton(
      NonlinearSystem system,
      double[] guess,
      Residual residual,
      double[] sizes,
      boolean damped,
      double tolerance) {
    this.system = system;
    this.x = guess;
    this.residual = residual;
    this.sizes = Vectors.larger(sizes, guess);
    this.damped = damped;
    this.tolerance = tolerance;
  }

  /** Seeks a root from a guess that may be far off. A size of 0 is one that is not known. */
  public static Outcome solve(NonlinearSystem system, double[] guess, double[] sizes) {
    return run(system, guess, sizes, true, CONVERGED);
  }

  /** Corrects a prediction by full steps, each of which must halve the error. */
  public static Outcome correct(
      NonlinearSystem system, double[] prediction, double[] sizes, double tolerance) {
    return run(system, prediction, sizes, false, tolerance);
  }

  private static Outcome run(
      NonlinearSystem system, double[] guess, double[] sizes, boolean damped, double tolerance) {
    Residual first = system.at(guess);
    return first == null
        ? new Outcome(guess, sizes, sizes, "started outside the model's domain")
        : new Newton(system, guess, first, sizes, damped, tolerance).iterate();
  }

  private Outcome iterate() {
    int most = damped ? MOST_JACOBIANS : MOST_JACOBIANS_UNDAMPED;
    for (int k = 0; k < most; k++) {
      LinearSolver linear = LinearSolver.of(system, residual, x, sizes);
      Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : residual.sizes()[i]);
      Outcome outcome = steps(linear);
      if (outcome != null) {
        return outcome;
      }
    }
    return failed("had not converged after " + most + " iterations");
  }

  /** The steps that one Jacobian is good for; null if it is time for another. */
  private @Nullable Outcome steps(LinearSolver linear) {
    double[] correction = linear.solve(residual.value());
    for (boolean fresh = true; ; fresh = false) {
      double size = linear.size(correction);
      boolean solvable = linear.unreached(residual.value()) <= 100 * system.noise();
      if (!Double.isFinite(size)) {
        return failed("met a point without a derivative");
      } else if (size <= tolerance && marching && linear.singular()) {
        // As on exp(-x): long steps at a steady pace, until the field is lost in rounding.
        return failed("ran off to where the field is flat");
      } else if (size <= tolerance) {
        return solvable ? polished(linear, correction) : failed("met a singular Jacobian");
      }
      double first = damped ? Math.min(1, reach / size) : 1;
      for (double damping = first; ; damping /= 2) {
        Interrupts.check();
        double[] trial = system.admit(x, Vectors.plus(x, -damping, correction));
        Residual next = system.at(trial);
        double[] left = next == null ? correction : linear.solve(next.value());
        if (next != null && linear.size(left) <= (1 - damping / (damped ? 4 : 2)) * size) {
          double surprise = linear.size(Vectors.plus(left, damping - 1, correction));
          boolean holds = surprise <= LINEAR * damping * size;
          reach = holds ? 4 * reach : 1;
          marching =
              size > 1e-3 && linear.size(next.value()) > 1e-3 * linear.size(residual.value());
          x = trial;
          residual = next;
          correction = left;
          if (holds && damping == 1 && !linear.singular()) {
            break;
          }
          return null;
        } else if (solvable
            && size < (linear.size(residual.value()) <= system.noise() ? UNRESOLVED : NOISY)) {
          return found(linear);
        } else if (!fresh) {
          return null;
        } else if (!damped || !(damping * size > LEAST_DAMPING * Math.min(1, size))) {
          return failed(next == null ? "left the model's domain" : "stalled");
        }
      }
    }
  }

  /** Takes the last correction, and more while an unknown far below its scale gains digits. */
  private Outcome polished(LinearSolver converged, double[] last) {
    if (!damped) {
      x = system.admit(x, Vectors.plus(x, -1, last));
      return found(converged);
    }
    LinearSolver linear = converged;
    double[] correction = last;
    for (int k = 0; k < MOST_JACOBIANS; k++) {
      double[] trial = system.admit(x, Vectors.plus(x, -1, correction));
      Residual next = system.at(trial);
      if (next == null) {
        break;
      }
      x = trial;
      residual = next;
      if (!gaining(linear.solve(next.value()), correction, converged.scale())) {
        break;
      }
      linear = system.matrixFree() ? linear : LinearSolver.of(system, residual, x, sizes);
      correction = linear.solve(next.value());
      if (!(converged.size(correction) <= CONVERGED)) {
        break;
      }
    }
    return found(converged);
  }

  private boolean gaining(double[] correction, double[] before, double[] scale) {
    return IntStream.range(0, x.length)
        .anyMatch(
            i ->
                Math.abs(correction[i])
                        > 100 * CONVERGED * residual.sizes()[i] + VANISHED * scale[i]
                    && Math.abs(correction[i]) < 0.6 * Math.abs(before[i]));
  }

  private Outcome found(LinearSolver linear) {
    double[] own = residual.sizes().clone();
    Arrays.setAll(own, i -> own[i] > CONVERGED * linear.scale()[i] ? own[i] : 0);
    return new Outcome(x, own, linear.scale(), null);
  }

  private Outcome failed(String failure) {
    return new Outcome(x, residual.sizes(), sizes, failure);
  }
}
