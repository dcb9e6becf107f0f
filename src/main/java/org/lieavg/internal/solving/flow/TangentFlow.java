package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * The derivative of a solution by its start and by parameters. It is given the steps of a {@link
 * ForcedFlow}'s stepper, and never changes them. Within each it solves the {@link
 * VariationalEquation} by steps of its own, so a state that is 0 or at rest hides nothing, and
 * between them it applies the {@link Saltation}. For one thread.
 */
public final class TangentFlow implements StepSink {
  /** Each is δx, then δp and last δt. They are set before a solution, and changed in place. */
  public final double[][] variations;

  public final double tolerance;
  private final ForcedFlow flow;
  private final List<String> parameters;
  private final int n;
  private final int width;
  final ModeField field;
  final Saltation saltation;
  private final VariationalEquation equation;

  /** Null if the Jacobian is frozen in each step. */
  private final @Nullable Stepper stepper;

  private final double[] packed;
  private final double[] named;

  /** Of each variation at the start, as a share of the states and parameters. */
  private final double[] lengths;

  private long steps;

  /** The most by which a variation from the identity has changed its own state. */
  private double excursion;

  /** For so many variations, each to a tolerance. */
  public TangentFlow(ForcedFlow flow, List<String> parameters, int count, double tolerance) {
    this.flow = flow;
    this.parameters = parameters;
    this.tolerance = tolerance;
    n = flow.dimension();
    width = n + parameters.size();
    variations = new double[count][width + 1];
    field = new ModeField(flow.dynamics.hybrid(parameters), n, flow.values);
    saltation = new Saltation(flow, parameters, field, variations);
    equation = new VariationalEquation(flow, field, width, count);
    stepper = Double.isNaN(tolerance) ? null : Steppers.automatic(equation, tolerance);
    packed = new double[width * count];
    named = new double[packed.length];
    lengths = new double[count];
  }

  /**
   * One variation, by {@link Step#carry}. That costs a part of each step, and may raise a suspicion
   * but settles none.
   */
  public static TangentFlow rough(ForcedFlow flow) {
    return new TangentFlow(flow, List.of(), 1, Double.NaN);
  }

  /** Makes the j-th variation a unit change of the j-th state or parameter. */
  public TangentFlow fromIdentity() {
    for (int j = 0; j < variations.length; j++) {
      Arrays.fill(variations[j], 0);
      variations[j][j] = 1;
    }
    return this;
  }

  /** Prepares for a solution whose errors count against these scales, of which some may be 0. */
  void start(double[] scales) {
    saltation.restart();
    steps = 0;
    excursion = 0;
    Arrays.fill(lengths, 0);
    for (int j = 0; j < variations.length; j++) {
      for (int i = 0; i < width; i++) {
        double scale =
            i < n
                ? scales[i]
                : Math.abs(flow.parameters().getOrDefault(parameters.get(i - n), 0.0));
        // A parameter at 0 tells no size, so its variation finds its own.
        double unit = scale > 0 ? scale : width == n ? 1 : Double.POSITIVE_INFINITY;
        lengths[j] = Math.max(lengths[j], Math.abs(variations[j][i]) / unit);
      }
    }
    equation.sizes.forget();
    measure(i -> scales[i]);
  }

  /** No entry needs more digits than a variation of its length would give it. */
  private void measure(IntToDoubleFunction scales) {
    for (int i = 0; i < n; i++) {
      double scale = scales.applyAsDouble(i);
      for (int j = 0; j < variations.length; j++) {
        named[j * width + i] = lengths[j] * scale;
      }
    }
    equation.sizes.name(named);
  }

  @Override
  public boolean accept(Step step) {
    return accept(step, StepSink.NONE);
  }

  /** The same, with a sink for the steps within, whose states are the variations in a row. */
  public boolean accept(Step step, StepSink within) {
    FlowStep own = (FlowStep) step;
    saltation.enter(own);
    if (stepper == null) {
      step.carry(step.end(), variations[0]);
    } else {
      for (int j = 0; j < variations.length; j++) {
        System.arraycopy(variations[j], 0, packed, j * width, width);
      }
      equation.along(own);
      if (width > n) {
        measure(own.sizes::scale);
      }
      try {
        stepper.advance(
            step.start(), packed, step.end(), inner -> ++steps > 0 && within.accept(inner));
      } catch (Breakdown e) {
        throw new ComputationException(
            "At t = %s the solution has no finite derivative by its start. Change a parameter slightly, or shorten the period."
                .formatted(Printer.rounded(e.time(), 6)),
            e);
      }
      for (int j = 0; j < variations.length; j++) {
        System.arraycopy(packed, j * width, variations[j], 0, n);
      }
    }
    saltation.leave(own);
    for (int j = 0; j < variations.length && j < n; j++) {
      excursion = Math.max(excursion, Math.abs(variations[j][j] - 1));
    }
    return true;
  }

  /** The steps that the variational equation has taken along the last solution. */
  public long steps() {
    return steps;
  }

  /** How far the diagonal of {@link #matrix} has been from 1, which sets the size of its error. */
  public double excursion() {
    return excursion;
  }

  /** The sizes by which a step of the flow was measured. */
  public static StateSizes sizes(Step step) {
    return ((FlowStep) step).sizes;
  }

  /** After the last step: lets each neighbour end later by a time that depends on its variation. */
  public void end(ToDoubleFunction<double[]> delay) {
    saltation.end(delay);
  }

  /** The δx of the first n variations, as the columns of a matrix that is given by rows. */
  public double[][] matrix() {
    double[][] matrix = new double[n][n];
    for (int k = 0; k < n * n; k++) {
      matrix[k % n][k / n] = variations[k / n][k % n];
    }
    return matrix;
  }
}
