package org.lieavg.internal.solving.orbit;

import com.google.common.primitives.Ints;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.linear.LinearSolver;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.envelope.Envelope;
import org.lieavg.internal.solving.run.Run;

/**
 * Carries a slow transient over many periods at once, far enough to know where it ends.
 *
 * @param periods how many it has covered
 */
record Relaxation(double[] state, double periods) {
  /** After so many periods a drift is rounding, so what still moves is taken to move for ever. */
  static final double FOR_EVER = 1e13;

  /** Of a step of the envelope, which decides the basin of a start this near to its edge. */
  private static final double ENVELOPE_TOLERANCE = 1e-7;

  /** The envelope covers at most so many times the periods that have passed. */
  private static final double HORIZON = 64;

  /** It solves at most so many, and so many times those that were solved one by one. */
  private static final int ALLOWANCE = 256;

  private static final int ALLOWANCE_PER_PERIOD = 8;

  /** A shorter implicit step costs more than its periods would. */
  private static final double SHORTEST = 4;

  private static final int MOST_STEPS = 300;

  /** The error of an implicit step, as a share of each state's size. */
  private static final double TOLERANCE = 0.03;

  private static final double MOST_GROWTH = 5;

  /** A step that differs from its linear prediction by this share calls for a new Jacobian. */
  private static final double STALE = 0.2;

  /** A state rings if it has gone to and fro by this share of its size so many times. */
  private static final double SWING = 0.1;

  private static final int SWINGS = 3;

  /** By the envelope, whose period is the grid's. */
  static Relaxation byEnvelope(ShootingGrid grid, double[] x, double elapsed, int solved) {
    double count = Math.ceil(Math.min(HORIZON * elapsed, FOR_EVER) / grid.periods());
    Run run =
        Run.DEFAULT
            .start(grid.time(0))
            .from(grid.model(), x)
            .until(grid.time(0) + count * grid.length())
            .tolerance(AttractorSearch.TOLERANCE)
            .within(grid.model());
    Envelope pass = new Envelope(grid.model(), grid.length(), run, ENVELOPE_TOLERANCE, null);
    try {
      while (!pass.isOver()
          && !pass.isLost()
          && pass.solved() < ALLOWANCE + ALLOWANCE_PER_PERIOD * solved) {
        pass.advance();
      }
    } catch (ComputationException breakdown) {
      // The periods that follow meet it again, and report it.
    }
    return new Relaxation(
        grid.closed(0, pass.state(), false), (double) pass.covered() * grid.periods());
  }

  /**
   * For a model too large for the envelope's matrices. With G(x) = P(x) − x, it takes linearly
   * implicit Euler steps of h periods, (I/h − G')Δx = G, which turn into Newton's as h grows
   * (pseudo-transient continuation). They end when the solution has almost stopped, or moves too
   * fast for them.
   *
   * @return null if the solution rings, since the steps could damp it into another basin
   */
  static @Nullable Relaxation byImplicitSteps(
      Shooting stride, double[] start, double[] startScale) {
    double[] x = start;
    double[] scale = startScale;
    Residual residual = stride.at(x);
    LinearSolver jacobian = null;
    boolean fresh = false;
    double h = 2 * SHORTEST;
    double periods = 0;
    double[] legs = new double[x.length];
    int[] swings = new int[x.length];
    for (int k = 0;
        residual != null && k < MOST_STEPS && periods < FOR_EVER && h >= SHORTEST;
        k++) {
      if (jacobian == null) {
        jacobian = LinearSolver.of(stride, residual, x, scale);
        fresh = true;
      }
      LinearSolver implicit = jacobian.shifted(1 / h);
      double[] step = Vectors.times(-1, implicit.solve(residual.value()));
      double[] reached = relaxed(stride, stride.admit(x, Vectors.plus(x, 1, step)));
      Residual next = reached == null ? null : stride.at(reached);
      if (reached == null || next == null) {
        h /= MOST_GROWTH;
        continue;
      }
      double[] wider = Vectors.larger(Vectors.larger(scale, jacobian.scale()), next.sizes());
      double[] ahead = Vectors.times(-1, implicit.solve(next.value()));
      // Half the difference of two steps is the trapezoidal rule's correction to the first.
      double error = Vectors.distance(step, ahead, wider) / 2 / TOLERANCE;
      double[] foreseen = Vectors.times(-1 / h, implicit.solve(step));
      double length = Vectors.largest(Vectors.over(step, wider));
      boolean stale = !(Vectors.distance(ahead, foreseen, wider) <= STALE * length);
      if (error <= 1) {
        if (rings(Vectors.over(step, wider), legs, swings)) {
          return null;
        }
        x = reached;
        residual = next;
        scale = Vectors.larger(scale, next.sizes());
        periods += h * stride.grid.periods();
        fresh = false;
        // A step that leaves little for the next has spanned the slowest time scale.
        if (length <= TOLERANCE && Vectors.largest(Vectors.over(ahead, wider)) <= length / 4) {
          break;
        }
      }
      jacobian = stale && !fresh ? null : jacobian;
      h *= Math.max(1 / MOST_GROWTH, Math.min(MOST_GROWTH, 0.9 / Math.sqrt(error)));
    }
    return new Relaxation(x, periods);
  }

  /** Adds a step to the way that each state has gone since it last turned, and counts long ways. */
  private static boolean rings(double[] step, double[] legs, int[] swings) {
    for (int i = 0; i < step.length; i++) {
      double before = legs[i] * step[i] < 0 ? 0 : legs[i];
      legs[i] = before + step[i];
      swings[i] += Math.abs(before) < SWING && Math.abs(legs[i]) >= SWING ? 1 : 0;
    }
    return Ints.max(swings) >= SWINGS;
  }

  /** One stride on, when the fast modes that a step stirs up have gone. */
  private static double @Nullable [] relaxed(Shooting stride, double[] trial) {
    try {
      return Vectors.finite(trial) ? stride.across(0, trial, new double[trial.length]) : null;
    } catch (ComputationException breakdown) {
      return null;
    }
  }
}
