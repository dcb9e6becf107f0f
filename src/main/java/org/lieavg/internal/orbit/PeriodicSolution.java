package org.lieavg.internal.orbit;

import java.util.Arrays;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.method.DirectMethod;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.Newton;
import org.lieavg.internal.numerics.Vectors;
import org.lieavg.internal.run.IntegratorChoice;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Solution;

/**
 * A periodic solution, held by its states at the starts of the segments.
 *
 * @param root of the shooting equations
 */
public record PeriodicSolution(Definition model, Newton.Outcome root) {
  static final double TOLERANCE = 1e-12;
  private static final int OUTPUTS = 480;

  double[] unknowns() {
    return root.x();
  }

  int segments() {
    return unknowns().length / model.states().size();
  }

  /** The state at the model's start time. */
  public double[] start() {
    return Arrays.copyOf(unknowns(), model.states().size());
  }

  /** How far x is from the start, as a share of each state's size. */
  public double distance(double[] x) {
    return Vectors.distance(start(), x, root.scale());
  }

  Shooting shooting(double tolerance) {
    return new Shooting(model, segments(), tolerance);
  }

  Extremes extremes() {
    Extremes extremes = new Extremes(model.states().size());
    shooting(TOLERANCE)
        .trace(
            unknowns(),
            step -> {
              extremes.include(step::at, step.start(), step.end());
              return true;
            });
    return extremes;
  }

  /** A stepper that stays on this solution, however unstable it is. */
  public Stepper stepper(Ode ode, double tolerance) {
    return shooting(TOLERANCE).anchored(Steppers.automatic(ode, tolerance), unknowns());
  }

  /** One period of it. */
  public Solution rows() {
    IntegratorChoice anchored =
        new IntegratorChoice(IntegratorChoice.AUTOMATIC.name(), Double.NaN, this::stepper);
    Run run =
        Run.DEFAULT.from(model, start()).until(model.period()).every(model.period() / OUTPUTS);
    return Solution.of(new DirectMethod(model), run.tolerance(TOLERANCE).integrator(anchored));
  }
}
