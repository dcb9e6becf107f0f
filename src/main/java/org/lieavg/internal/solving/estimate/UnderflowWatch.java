package org.lieavg.internal.solving.estimate;

import java.util.List;
import java.util.Optional;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Sizes;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Notices a trough deeper than doubles reach. That is harmless while the states in it only decay,
 * but once they would grow again, the time of their return is lost.
 */
public final class UnderflowWatch implements StepSink {
  /** A falling state is noted below this size, while it still has all its digits. */
  private static final double DEEP = 1e-200;

  private final Ode system;
  private final List<String> states;

  /** For each state in a trough, its value on the way down; 0 for the others. */
  private final double[] seeds;

  private final double[] last;
  private final double[] point;
  private final double[] rates;
  private String warning = "";

  public UnderflowWatch(Ode system, List<String> states) {
    this.system = system;
    this.states = states;
    seeds = new double[states.size()];
    last = new double[seeds.length];
    point = new double[seeds.length];
    rates = new double[seeds.length];
  }

  @Override
  public boolean accept(Step step) {
    double[] x = step.last();
    int lost = -1;
    for (int i = 0; i < seeds.length; i++) {
      double size = Math.abs(x[i]);
      // Only a state whose relative digits are kept falls by so little in a step.
      boolean followed = size > Sizes.LEAST && size > Sizes.SMALL * Sizes.SMALL * Math.abs(last[i]);
      seeds[i] = size > DEEP ? 0 : followed && size < Math.abs(last[i]) ? x[i] : seeds[i];
      lost = seeds[i] != 0 && size <= Sizes.LEAST ? i : lost;
      last[i] = x[i];
    }
    if (lost >= 0 && warning.isEmpty() && grows(step.end(), x)) {
      warning =
          "%s fell below %s, where numbers lose their digits, and from t = %s it would grow again. Its return is not to be trusted: write the equation for its logarithm."
              .formatted(
                  states.get(lost), Printer.number(Sizes.LEAST), Printer.rounded(step.end(), 4));
    }
    return true;
  }

  /** Whether the seeds grow by themselves, with no source to refill them. */
  private boolean grows(double t, double[] x) {
    for (int i = 0; i < seeds.length; i++) {
      point[i] = seeds[i] == 0 ? x[i] : seeds[i];
    }
    system.rates(t, point, rates);
    double growth = 0;
    for (int i = 0; i < seeds.length; i++) {
      if (seeds[i] != 0 && Math.abs(rates[i]) > Math.sqrt(DEEP)) {
        return false;
      }
      growth += seeds[i] == 0 ? 0 : rates[i] / seeds[i];
    }
    return growth > 0;
  }

  public Optional<String> warning() {
    return warning.isEmpty() ? Optional.empty() : Optional.of(warning);
  }
}
