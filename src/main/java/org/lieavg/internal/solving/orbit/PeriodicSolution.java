package org.lieavg.internal.solving.orbit;

import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.method.DirectMethod;
import org.lieavg.internal.solving.run.ExtremesAndMeans;
import org.lieavg.internal.solving.run.IntegratorChoice;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Solution;

/**
 * A periodic solution, held by its states at the starts of the segments.
 *
 * @param root of the shooting equations
 */
public record PeriodicSolution(ShootingGrid grid, Newton.Outcome root) {
  private static final int OUTPUTS_PER_PERIOD = 480;

  /** Starts that differ by less than this share of each state's size are one. */
  static final double SAME = 1e-7;

  /** The share of a period by which a jump at the start time is sure to have been found. */
  private static final double JUST_AFTER = 1e-11;

  /** Of the integration, for a solution that is to be returned. */
  static double tolerance(ShootingGrid grid) {
    return grid.matrixFree() ? 1e-10 : 1e-12;
  }

  public Definition model() {
    return grid.model();
  }

  double[] unknowns() {
    return root.x();
  }

  /** The state at the model's start time. */
  public double[] start() {
    return after(0);
  }

  /** The state so many periods of the forcing later. */
  public double[] after(int periods) {
    return grid.phase() > 0 || periods > 0
        ? at(model().start() + (periods + (grid.phase() > 0 ? JUST_AFTER : 0)) * model().period())
        : grid.state(unknowns(), 0);
  }

  private double[] at(double t) {
    return shooting().at(t, unknowns());
  }

  /** How far x is from the start, as a share of each state's size. */
  double distance(double[] x) {
    return Vectors.distance(start(), x, root.scale());
  }

  /** Whether x is its start, to the error of Newton's method. */
  public boolean startsAt(double[] x) {
    return distance(x) < SAME;
  }

  /** Whether it is back at its start after so many periods, to a share of each state's size. */
  boolean repeatsAfter(int periods, double tolerance) {
    double[] later = at(grid.time(0) + periods * model().period());
    return Vectors.distance(later, grid.state(unknowns(), 0), root.scale()) <= tolerance;
  }

  /** The same solution on another grid, where it is a root to the error of the integration. */
  PeriodicSolution on(ShootingGrid other) {
    return new PeriodicSolution(
        other,
        new Newton.Outcome(
            shooting().resampled(unknowns(), other),
            other.joined(k -> grid.state(root.sizes(), 0)),
            other.joined(k -> grid.state(root.scale(), 0)),
            null));
  }

  /** The solution in one segment that is so many periods of the forcing ahead of this. */
  PeriodicSolution later(int periods) {
    return periods == 0
        ? this
        : new PeriodicSolution(grid, root.at(at(grid.time(0) + periods * model().period())));
  }

  PeriodicSolution onePeriodOn() {
    return new PeriodicSolution(
        grid, root.at(shooting().across(0, unknowns(), new double[grid.dimension()])));
  }

  double[] gains() {
    return shooting().gains(unknowns());
  }

  Shooting shooting() {
    return new Shooting(grid, tolerance(grid));
  }

  ExtremesAndMeans extremes() {
    ExtremesAndMeans extremes = new ExtremesAndMeans(grid.dimension());
    shooting().trace(unknowns(), extremes);
    return extremes;
  }

  /** One period of it, at equal steps. */
  public Solution rows() {
    IntegratorChoice anchored =
        new IntegratorChoice(IntegratorChoice.AUTOMATIC.name(), Double.NaN, this::stepper);
    Run run =
        Run.DEFAULT
            .start(model().start())
            .from(model(), start())
            .until(model().start() + grid.length())
            .every(model().period() / OUTPUTS_PER_PERIOD);
    return Solution.of(
        new DirectMethod(model()),
        run.tolerance(tolerance(grid)).integrator(anchored).within(model()));
  }

  /** Puts the state back on the orbit at each segment, since an unstable one would be lost. */
  public Stepper stepper(Ode ode, double tolerance) {
    StateSizes sizes = ode.sizes();
    IntStream.range(0, grid.dimension()).forEach(i -> sizes.foresee(i, root.sizes()[i]));
    Stepper inner = Steppers.automatic(ode, tolerance);
    return (t0, x, t1, sink) -> {
      boolean[] wanted = {true};
      double t = t0;
      for (int k = 0; k < grid.segments() && wanted[0]; k++) {
        double anchor = grid.time(k);
        if (anchor > t && anchor < t1) {
          t = inner.advance(t, x, anchor, step -> wanted[0] = sink.accept(step));
          if (t == anchor) {
            System.arraycopy(grid.state(unknowns(), k), 0, x, 0, x.length);
          }
        }
      }
      return wanted[0] ? inner.advance(t, x, t1, sink) : t;
    };
  }
}
