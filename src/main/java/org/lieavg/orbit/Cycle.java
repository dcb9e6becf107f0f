package org.lieavg.orbit;

import java.util.Arrays;
import org.lieavg.ComputationException;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Internals;
import org.lieavg.internal.flow.ForcedFlow;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.method.DirectMethod;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.IntegratorChoice;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Solution;

/** A solution of the forced system over one period, held by its states at the segments' starts. */
record Cycle(Definition model, double[] unknowns) {
  private static final double TOLERANCE = 1e-12;
  private static final int OUTPUTS = 480;

  /** The shooting equations of a model, integrated to the given tolerance. */
  static Shooting shooting(Definition model, int segments, double tolerance) {
    ForcedFlow flow = ForcedFlow.of(model);
    return new Shooting(
        (t0, x, t1) -> {
          try {
            ForcedFlow.Monodromy end = flow.monodromy(t0, x, t1, tolerance);
            return new Local(end.end(), end.matrix());
          } catch (ComputationException breakdown) {
            // Newton's method answers with a shorter step.
            return null;
          }
        },
        model.period(),
        model.states().size(),
        segments);
  }

  /** The path's states at the starts of so many segments. */
  static Cycle along(Definition model, Path path, int segments) {
    int n = model.states().size();
    double[] unknowns = new double[n * segments];
    for (int k = 0; k < segments; k++) {
      System.arraycopy(path.at(model.period() * k / segments, n), 0, unknowns, k * n, n);
    }
    return new Cycle(model, unknowns);
  }

  int segments() {
    return unknowns.length / model.states().size();
  }

  double[] start() {
    return Arrays.copyOf(unknowns, model.states().size());
  }

  Shooting shooting(double tolerance) {
    return shooting(model, segments(), tolerance);
  }

  Extremes extremes() {
    Extremes extremes = new Extremes(model.states().size());
    ForcedFlow.of(model)
        .stepper(ode -> anchored(Steppers.automatic(ode, TOLERANCE)))
        .advance(
            0,
            start(),
            model.period(),
            step -> {
              extremes.include(step::at, step.start(), step.end());
              return true;
            });
    return extremes;
  }

  Trajectory trajectory() {
    IntegratorChoice method =
        new IntegratorChoice(
            IntegratorChoice.AUTOMATIC.name(),
            Double.NaN,
            (ode, tolerance) -> anchored(Steppers.automatic(ode, tolerance)));
    Run run =
        Run.DEFAULT.from(model, start()).until(model.period()).every(model.period() / OUTPUTS);
    return Internals.wrap(
        Trajectory.class,
        Solution.of(new DirectMethod(model), run.tolerance(TOLERANCE).integrator(method)));
  }

  /** Puts the state back on the orbit at each segment, since an unstable one would be lost. */
  private Stepper anchored(Stepper inner) {
    Shooting shooting = shooting(TOLERANCE);
    return (t0, x, t1, sink) -> {
      boolean[] wanted = {true};
      double t = t0;
      for (int k = 1; k < segments() && wanted[0]; k++) {
        double anchor = shooting.time(k);
        if (anchor > t && anchor <= t1) {
          t = inner.advance(t, x, anchor, step -> wanted[0] = sink.accept(step));
          if (t == anchor) {
            System.arraycopy(shooting.state(unknowns, k), 0, x, 0, x.length);
          }
        }
      }
      return wanted[0] ? inner.advance(t, x, t1, sink) : t;
    };
  }
}
