package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Reads a solution and its variations at given times. A row at the time of an event is read from
 * the step that follows it, where the variations are back at δt = 0. For one thread.
 */
public final class TangentSampler {
  /** Takes the rows in order. The arrays are used again. */
  public interface Rows {
    /**
     * @param rates x' as the solution moves on from there, also where it slides
     * @param variations δx, for each
     */
    void accept(int row, double[] x, double[] rates, double[][] variations);
  }

  private final ForcedFlow flow;
  private final List<String> parameters;
  private final double tolerance;
  private final long mostSteps;
  private long steps;

  /** One that gives up when all its runs together have taken so many steps. */
  public TangentSampler(
      ForcedFlow flow, List<String> parameters, double tolerance, long mostSteps) {
    this.flow = flow;
    this.parameters = parameters;
    this.tolerance = tolerance;
    this.mostSteps = mostSteps;
  }

  public long steps() {
    return steps;
  }

  /**
   * Solves from a point at t0, before any dose with which a run from there begins.
   *
   * @param variations δx and then δp, for each
   * @param times rising, and none before t0
   */
  public void run(double t0, double[] start, double[][] variations, double[] times, Rows rows) {
    TangentFlow tangent = new TangentFlow(flow, parameters, variations.length, tolerance);
    for (int j = 0; j < variations.length; j++) {
      System.arraycopy(variations[j], 0, tangent.variations[j], 0, variations[j].length);
    }
    double[] x = start.clone();
    tangent.saltation.dose(t0, x);
    tangent.start(Vectors.abs(x));
    Reader reader = new Reader(tangent, start.length, times, rows);
    try {
      flow.stepper(t0, x, ode -> Steppers.automatic(ode, tolerance))
          .advance(t0, x, times[times.length - 1], reader);
    } catch (Breakdown e) {
      throw flow.domain().explain(e, "The solution");
    }
    tangent.end(variation -> 0);
    reader.finish(x);
  }

  private final class Reader implements StepSink {
    private final TangentFlow tangent;
    private final double[] times;
    private final Rows rows;
    private final double[] x;
    private final double[] rates;
    private final double[] packed;
    private final double[][] variations;
    private int row;

    Reader(TangentFlow tangent, int n, double[] times, Rows rows) {
      this.tangent = tangent;
      this.times = times;
      this.rows = rows;
      x = new double[n];
      rates = new double[n];
      variations = new double[tangent.variations.length][n];
      packed = new double[variations.length * (n + parameters.size())];
    }

    @Override
    public boolean accept(Step step) {
      FlowStep own = (FlowStep) step;
      if (own.restored) {
        throw new ComputationException(
            "At t = %s a state comes back from below 1e-250, where its derivatives are lost. Write the model for its logarithm."
                .formatted(Printer.rounded(step.end(), 6)));
      }
      return tangent.accept(step, inner -> read(own, inner));
    }

    private boolean read(FlowStep step, Step inner) {
      for (; row < times.length && times[row] < Math.min(step.from, inner.end()); row++) {
        Interrupts.check();
        double t = Math.max(times[row], inner.start());
        inner.at(t, packed);
        for (int j = 0; j < variations.length; j++) {
          System.arraycopy(packed, j * (x.length + parameters.size()), variations[j], 0, x.length);
        }
        tangent.field.rates(step.within(t, x), x, rates);
        rows.accept(row, x, rates, variations);
      }
      if (++steps > mostSteps) {
        throw new ComputationException("The solution takes over " + mostSteps + " steps.");
      }
      return true;
    }

    void finish(double[] end) {
      Arrays.setAll(variations, j -> Arrays.copyOf(tangent.variations[j], end.length));
      for (; row < times.length; row++) {
        tangent.field.rates(times[row], end, rates);
        rows.accept(row, end, rates, variations);
      }
    }
  }
}
