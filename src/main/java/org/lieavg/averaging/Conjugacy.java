package org.lieavg.averaging;

import java.util.Arrays;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;

/**
 * The two time-T maps of Lemma 6.1, which Φ would make conjugate if the series were exact. Both are
 * integrated to a tolerance of 1e-13, over the period from a start t0.
 */
public final class Conjugacy {
  private static final double TOLERANCE = 1e-13;

  private final AveragedSystem system;
  private final Averaged averaged;
  private final Definition model;
  private final double start;

  private Conjugacy(AveragedSystem system, double start) {
    this.start = start;
    this.system = system;
    this.averaged = Internals.of(system);
    this.model = averaged.model();
    if (averaged.hasTones()) {
      throw new InputException(
          "The model's frequencies share no period, so it has no period map. Compare a run with the direct solver instead.");
    }
  }

  /** The maps of an averaged system and its model. */
  public static Conjugacy of(AveragedSystem system) {
    return new Conjugacy(system, Internals.of(system).model().start());
  }

  /** The maps from another t0; by default it is the model's own, or 0. */
  public Conjugacy start(double t) {
    return new Conjugacy(system, Run.finite("The start of the period", t));
  }

  /** The forced system's map P_Y: x(t0 + T) for a given x(t0). */
  public double[] forcedMap(double... x) {
    return forcedMapFrom(start, x);
  }

  private double[] forcedMapFrom(double t, double[] x) {
    ForcedFlow flow = ForcedFlow.of(model);
    flow.domain().requireInside(t, Definition.point("The point", x, model.states()));
    return flow.map(t, x, t + model.period(), TOLERANCE);
  }

  /** The averaged system's map P_Z: z(t0 + T) for a given z(t0). */
  public double[] averagedMap(double... z) {
    system.rates(z);
    double[] end = z.clone();
    try {
      Steppers.automatic(averaged.bind(z), TOLERANCE)
          .advance(0, end, model.period(), StepSink.NONE);
    } catch (Breakdown e) {
      throw ForcedFlow.standard(model).domain().explain(e, "The averaged solution");
    }
    return end;
  }

  /** The defect P_Y(Φ_t0(z)) - Φ_(t0+T)(P_Z(z)), in the model's states. */
  public double[] defect(double... z) {
    double[] end = averagedMap(z);
    // With slow time in t, the forced system starts in the period that z has reached.
    double t = model.form().clock() ? z[z.length - 1] : start;
    double[] forced = forcedMapFrom(t, system.pullback(t, z));
    double[] pulled = system.pullback(t + model.period(), end);
    Arrays.setAll(forced, i -> forced[i] - pulled[i]);
    return forced;
  }

  @Override
  public String toString() {
    return "Time-T maps of " + system;
  }
}
