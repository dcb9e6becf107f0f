package org.lieavg.internal.solving.method;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.linear.Spectrum;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion.Bound;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.flow.DomainCheck;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.symbolic.expression.Printer;

/** Decides whether the series diverges at a point, and names the cause and the remedy. */
public final class SeriesDivergence {
  private static final int PHASES = 12;

  /** Up to this many states it is cheap to look ahead to order 6. */
  private static final int FEW_STATES = 6;

  private static final int MAX_DENSE = 200;

  /** Two further orders that add this share of what the two before them did no longer converge. */
  private static final double STALLED = 0.8;

  /** Terms below this share of the states' sizes are rounding. */
  private static final double ROUNDING = 1e-13;

  private final Averaged averaged;
  private final Definition model;
  private final ForcedFlow flow;
  private final double[] z;
  private final double[] sizes;
  private final double period;
  private final double frequency;

  private SeriesDivergence(Averaged averaged, ForcedFlow flow, double[] z, double[] sizes) {
    this.averaged = averaged;
    this.model = averaged.model();
    this.flow = flow;
    this.z = z;
    this.sizes = sizes;
    period = model.period();
    frequency = 2 * Math.PI / period;
  }

  /** The warning, if the series diverges at z. Terms are compared as shares of the sizes. */
  public static Optional<String> at(
      Averaged averaged, ForcedFlow flow, double[] z, double[] sizes) {
    SeriesDivergence divergence = new SeriesDivergence(averaged, flow, z, sizes);
    Spectrum spectrum = spectrum(flow, divergence.period, z);
    return divergence.diverges(spectrum)
        ? Optional.of(
            "The series diverges at order "
                + averaged.truncation().order()
                + ": "
                + divergence.cause(spectrum))
        : Optional.empty();
  }

  /** Terms come in pairs, so two orders are compared with the two before them. */
  private boolean diverges(Spectrum spectrum) {
    int order = averaged.truncation().order();
    boolean few = z.length <= FEW_STATES;
    if (!flow.analysis.smooth || order < 4 && !few) {
      return Math.max(spectrum.rate(), 2 * spectrum.frequency()) > 0.9 * frequency;
    }
    int top = few ? Math.max(6, order) : order;
    Bound middle = system(top - 2);
    double earlier = gap(middle, top == 4 ? null : system(top - 4), z, sizes, period);
    double later = gap(system(top), middle, z, sizes, period);
    return !(later < Math.max(STALLED * earlier, ROUNDING));
  }

  private Bound system(int order) {
    Truncation truncation = new Truncation(order, order, averaged.truncation().stroboscopic());
    if (truncation.equals(averaged.truncation())) {
      return averaged.bind(z);
    }
    return order <= averaged.truncation().order()
        ? Averaged.of(model, truncation).bind(z)
        : Averaged.pointwise(model, truncation);
  }

  /** What one approximation adds to another: to Φ, and to the motion over a period. */
  static double gap(
      Bound higher, @Nullable Bound lower, double[] z, double[] sizes, double period) {
    double[] a = new double[z.length];
    double[] b = new double[z.length];
    higher.rates(0, z, a);
    if (lower != null) {
      lower.rates(0, z, b);
    }
    double motion = period * distance(a, b, sizes);
    double swing = 0;
    for (int j = 0; j < PHASES; j++) {
      double t = period * (j * Schedule.GOLDEN % 1);
      higher.pullback(t).apply(t, z, a);
      if (lower != null) {
        lower.pullback(t).apply(t, z, b);
      }
      swing = Math.max(swing, distance(a, lower == null ? z : b, sizes));
    }
    return motion + swing;
  }

  private static double distance(double[] a, double[] b, double[] sizes) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]) / sizes[i]);
    }
    return largest;
  }

  /** Of the mean Jacobian; for many states, Gershgorin's bound on the rate. */
  static Spectrum spectrum(ForcedFlow flow, double period, double[] z) {
    Jacobian jacobian = flow.jacobian();
    int[] rows = jacobian.rows();
    double[] values = new double[rows.length];
    boolean dense = z.length <= MAX_DENSE;
    double[][] mean = new double[z.length][dense ? z.length : 1];
    int samples = 8 * PHASES;
    for (int j = 0; j < samples; j++) {
      jacobian.values(period * (j + 0.5) / samples, z, values);
      for (int k = 0; k < values.length; k++) {
        mean[rows[k]][dense ? jacobian.columns()[k] : 0] +=
            (dense ? values[k] : Math.abs(values[k])) / samples;
      }
    }
    return dense
        ? Spectrum.of(mean)
        : new Spectrum(
            Double.NaN,
            Arrays.stream(mean).mapToDouble(row -> row[0]).max().orElse(0),
            0,
            Double.NaN);
  }

  private String cause(Spectrum spectrum) {
    String forcing =
        " beside the forcing's angular frequency " + Printer.rounded(frequency, 3) + ".";
    String singularity = singularity();
    if (spectrum.frequency() > Math.max(spectrum.rate(), frequency / 4)) {
      return "the system oscillates at the frequency "
          + Printer.rounded(spectrum.frequency(), 3)
          + ", which is not slow"
          + forcing
          + " Average in a rotating frame, or ask for an accuracy, which needs no series.";
    } else if (spectrum.rate() > frequency / 4) {
      return "the system moves at the rate "
          + Printer.rounded(spectrum.rate(), 3)
          + ", which is not slow"
          + forcing
          + (singularity == null ? "" : " A singularity is near, too: " + singularity + ".")
          + " Ask for an accuracy instead of an order: the envelope takes stiff models.";
    } else if (singularity != null) {
      return "the oscillation comes near a singularity, "
          + singularity
          + ". Use a lower order, or ask for an accuracy.";
    }
    return "the forcing is too strong for its angular frequency "
        + Printer.rounded(frequency, 3)
        + ". Use a lower order, or a frame that follows the oscillation, or ask for an accuracy.";
  }

  /** The singular term, if the first corrector changes its argument by a good part of itself. */
  private @Nullable String singularity() {
    DomainCheck domain = flow.domain();
    DomainCheck.Singularity nearest = domain.nearest(0, z);
    if (nearest == null) {
      return null;
    }
    Bound first = system(1);
    double[] x = new double[z.length];
    for (int j = 0; j < PHASES; j++) {
      double t = period * j / PHASES;
      first.pullback(t).apply(t, z, x);
      double resting = domain.value(nearest.argument(), t, z);
      if (!(Math.abs(domain.value(nearest.argument(), t, x) - resting) < 0.2 * Math.abs(resting))) {
        return nearest.description();
      }
    }
    return null;
  }
}
