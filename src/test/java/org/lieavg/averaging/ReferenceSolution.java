package org.lieavg.averaging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.events.EventHandler;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.apache.commons.math3.util.MathArrays;
import org.lieavg.averaging.RandomProblem.Family;

/**
 * A random problem by commons-math3, in plain units, owing nothing to lieavg. Its columns are the
 * states and the output. The integrals of x, the output, the production and C0 are further states.
 */
final class ReferenceSolution
    implements FirstOrderDifferentialEquations, EventHandler, StepHandler {
  private static final int SAMPLES = 12;

  final double[][] rows;
  final double[] least;
  final double[] greatest;

  /** The four integrals up to the end of each quarter of a period, and of the run. */
  final List<double[]> integrals = new ArrayList<>(List.of(new double[4]));

  private final RandomProblem problem;
  private final double[] times;
  private final int n;
  private int row;
  private double periodStart;
  private boolean closed;

  /** The integrator expects the event function to keep its new sign, even after a reset. */
  private int side = 1;

  ReferenceSolution(RandomProblem problem, double[] times) {
    this.problem = problem;
    this.times = times;
    n = problem.states();
    rows = new double[times.length][];
    least = new double[n + 1];
    greatest = new double[n + 1];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    var integrator = new DormandPrince853Integrator(0, 0.04, 1e-14, 1e-13);
    integrator.addStepHandler(this);
    integrator.addEventHandler(this, 0.01, 1e-14, 200);
    integrator.setInitialStepSize(0.004);
    double[] x = Arrays.copyOf(problem.initial(), n + 4);
    for (double s = 0; s < problem.span(); s += 0.25) {
      periodStart = Math.floor(s);
      closed = problem.event(s - periodStart, x) < 0;
      x[0] += problem.family() == Family.DOSED && s - periodStart == RandomProblem.DOSE ? 1 : 0;
      integrator.integrate(this, s, x, Math.min(s + 0.25, problem.span()), x);
      // Each quarter starts its integrals afresh, so that their tolerance does not grow.
      integrals.add(
          MathArrays.ebeAdd(integrals.get(integrals.size() - 1), Arrays.copyOfRange(x, n, n + 4)));
      Arrays.fill(x, n, n + 4, 0);
    }
  }

  double size(int column) {
    return Math.max(greatest[column], -least[column]);
  }

  @Override
  public int getDimension() {
    return n + 4;
  }

  @Override
  public void computeDerivatives(double s, double[] x, double[] out) {
    problem.rates(s, x, closed, out);
    out[n] = x[0];
    out[n + 1] = problem.output(s, x[0]);
    out[n + 2] = problem.production(s, x[0]);
    out[n + 3] = x[Math.min(problem.head(), n - 1)];
  }

  @Override
  public void init(double start, double[] x, double end) {}

  @Override
  public double g(double s, double[] x) {
    return side * problem.event(s - periodStart, x);
  }

  @Override
  public Action eventOccurred(double s, double[] x, boolean rising) {
    closed = !closed;
    return Action.RESET_STATE;
  }

  @Override
  public void resetState(double s, double[] x) {
    if (problem.family() == Family.RESET) {
      x[0] = 0;
      side = -side;
    }
  }

  @Override
  public void handleStep(StepInterpolator step, boolean last) {
    double from = step.getPreviousTime();
    double h = (step.getCurrentTime() - from) / SAMPLES;
    for (; row < times.length && times[row] <= step.getCurrentTime(); row++) {
      rows[row] = at(step, times[row]);
    }
    double[][] y =
        IntStream.rangeClosed(0, SAMPLES)
            .mapToObj(j -> at(step, from + j * h))
            .toArray(double[][]::new);
    for (int i = 0; i <= n; i++) {
      for (int j = 1; j < SAMPLES; j++) {
        double vertex = (y[j - 1][i] - y[j + 1][i]) / 2 / (y[j - 1][i] - 2 * y[j][i] + y[j + 1][i]);
        if (Math.abs(vertex) <= 1) {
          at(step, from + (j + vertex) * h);
        }
      }
    }
  }

  /** The columns at a time, which also count towards the extremes. */
  private double[] at(StepInterpolator step, double s) {
    step.setInterpolatedTime(s);
    double[] y = Arrays.copyOf(step.getInterpolatedState(), n + 1);
    y[n] = problem.output(s, y[0]);
    Arrays.setAll(least, i -> Math.min(least[i], y[i]));
    Arrays.setAll(greatest, i -> Math.max(greatest[i], y[i]));
    return y;
  }
}
