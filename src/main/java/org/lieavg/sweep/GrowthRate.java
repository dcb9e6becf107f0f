package org.lieavg.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.linear.Floquet;
import org.lieavg.internal.numerics.linear.Spectrum;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.orbit.SegmentFlow;
import org.lieavg.internal.solving.orbit.ShootingGrid;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Printer;

/** The largest real part of a Floquet exponent of the solution through a point. */
final class GrowthRate {
  private static final double TOLERANCE = 1e-11;

  /** Growth over a period that is within the error of its computation, and is given as 0. */
  private static final double NEUTRAL = 1e-9;

  /** The series may be off by this much in the growth over a period, and this share of it. */
  private static final double AGREEMENT = 0.02;

  private static final double CLOSED = 1e-3;

  /** Growths over a period that differ by less than this differ by the error of integration. */
  private static final double ALIKE = 1e-6;

  private final ForcedFlow flow;
  private final boolean jumps;
  private final double t0;
  private final double period;
  private final double[] start;
  private final Consumer<String> warnings;

  GrowthRate(Definition model, double t0, double[] x, Consumer<String> warnings) {
    if (model.form().clock()) {
      throw new InputException(
          "The model changes with slow time, so it has no Floquet exponents. Measure its runs.");
    }
    this.flow = ForcedFlow.standard(model);
    this.jumps = !model.jumps().isEmpty();
    this.t0 = t0;
    this.period = model.period();
    this.start = Variables.toStandard(model, t0, x);
    this.warnings = warnings;
  }

  /** By the series, which is then checked against one period solved directly. */
  double rate(Averaged averaged, boolean check) {
    Expansion.Bound system = averaged.bind(start);
    double[] z = new double[start.length];
    system.inverse(t0).apply(t0, start, z);
    double rate = settled(Spectrum.of(Jacobian.dense(system, 0, z)).growth());
    double exact = check ? exact() : rate;
    if (Math.abs(rate - exact) > AGREEMENT * (1 / period + Math.abs(exact))) {
      warnings.accept(
          "The series gives the growth rate "
              + Printer.rounded(rate, 3)
              + ", but one period solved directly gives "
              + Printer.rounded(exact, 3)
              + ". Raise the order, average in a rotating frame, or sweep the model itself.");
    }
    return rate;
  }

  double exact() {
    ForcedFlow.Monodromy map = flow.monodromy(t0, start, t0 + period, TOLERANCE);

    if (!closes(map.end()) && !isLinear(map)) {
      warnings.accept(
          "The growth rate is only local, as the initial point is not on a periodic orbit. Start at"
              + " an equilibrium, or measure orbit().exponents().");
    }
    return settled(growth(map) / period);
  }

  private double settled(double rate) {
    if (!Double.isFinite(rate)) {
      throw new ComputationException(
          "The growth rate is " + rate + " at the initial point. Start away from a singularity.");
    }
    return Math.abs(rate * period) < NEUTRAL ? 0 : rate;
  }

  private boolean closes(double[] end) {
    double[] scale = new SegmentFlow(flow, TOLERANCE).scale(t0, start, t0 + period);
    return Vectors.distance(start, end, scale) <= CLOSED;
  }

  /** Whether the Jacobian is the same at both ends, at a phase where no usual forcing vanishes. */
  private boolean isLinear(ForcedFlow.Monodromy map) {
    double[] end = map.end();
    double t = t0 + ShootingGrid.QUIET_PHASE * period;
    double[][] here = Jacobian.dense(flow, t, start);
    double[][] there = Jacobian.dense(flow, t, end);
    return Arrays.deepEquals(here, there) && (!jumps || hasSameMultiplier(map));
  }

  /** A jump may be nonlinear though the rates are not. */
  private boolean hasSameMultiplier(ForcedFlow.Monodromy map) {
    return Math.abs(growth(map) - growth(flow.monodromy(t0, map.end(), t0 + period, TOLERANCE)))
        <= ALIKE;
  }

  private static double growth(ForcedFlow.Monodromy map) {
    return Floquet.of(List.<double[][]>of(map.matrix())).leading().getReal();
  }
}
