package org.lieavg.benchmark;

import java.util.List;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.AdamsMoultonIntegrator;
import org.apache.commons.math3.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.nonstiff.GraggBulirschStoerIntegrator;
import org.apache.commons.math3.ode.nonstiff.HighamHall54Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.lieavg.benchmark.Problem.Leg;
import org.lieavg.internal.Interrupts;

/** An adaptive integrator of commons-math3 on the hand-written equations, restarted at kinks. */
final class CommonsMath implements FirstOrderDifferentialEquations, StepHandler {
  /** Without ", dense" a method stops at each output, which can cost less than interpolating. */
  static final List<String> METHODS =
      List.of(
          "DOP853, dense",
          "Bulirsch-Stoer",
          "DP54, dense",
          "DOP853",
          "DP54",
          "Higham-Hall",
          "Adams-Moulton, dense");

  /** So that a run that is lost ends. */
  private static final double SHORTEST = 1e-12;

  private final Problem problem;
  private final Planar f;
  private final Outputs outputs;
  private double phase;

  private CommonsMath(Problem problem) {
    this.problem = problem;
    f = problem.equations();
    outputs = new Outputs(problem);
  }

  static Solution solve(Problem problem, String method, double tolerance) {
    AdaptiveStepsizeIntegrator integrator = integrator(method.split(",")[0], tolerance);
    CommonsMath run = new CommonsMath(problem);
    if (run.f.kinks().length > 0 && problem != Problem.STIFF) {
      // Else every restart feels its way up from a tiny step, as only the stiff problem must.
      integrator.setInitialStepSize(1);
    }
    if (method.endsWith("dense")) {
      run.fromKinkToKink(integrator);
    } else {
      run.fromLegToLeg(integrator);
    }
    return run.outputs;
  }

  private static AdaptiveStepsizeIntegrator integrator(String name, double tolerance) {
    return switch (name) {
      case "DOP853" -> new DormandPrince853Integrator(SHORTEST, 1e3, tolerance, tolerance);
      case "DP54" -> new DormandPrince54Integrator(SHORTEST, 1e3, tolerance, tolerance);
      case "Higham-Hall" -> new HighamHall54Integrator(SHORTEST, 1e3, tolerance, tolerance);
      case "Bulirsch-Stoer" ->
          new GraggBulirschStoerIntegrator(SHORTEST, 1e3, tolerance, tolerance);
      default -> new AdamsMoultonIntegrator(6, SHORTEST, 1e3, tolerance, tolerance);
    };
  }

  private void fromLegToLeg(AdaptiveStepsizeIntegrator integrator) {
    double[] x = problem.start();
    List<Leg> legs = problem.legs();
    double cycle = problem.cycle();
    for (int n = 0; !outputs.isFull(); n++) {
      for (Leg leg : legs) {
        phase = leg.phase();
        integrator.integrate(this, n * cycle + leg.from(), x, n * cycle + leg.to(), x);
        if (leg.endsInOutput()) {
          outputs.add(x[0], x[1]);
        }
      }
    }
  }

  private void fromKinkToKink(AdaptiveStepsizeIntegrator integrator) {
    integrator.addStepHandler(this);
    double[] x = problem.start();
    double[] kinks = f.kinks();
    double t = 0;
    for (int k = 0; t < problem.until; k++) {
      double kink = kinks.length == 0 ? problem.until : k / kinks.length + kinks[k % kinks.length];
      double end = Math.min(kink, problem.until);
      phase = (t + end) / 2 - Math.floor((t + end) / 2);
      integrator.integrate(this, t, x, end, x);
      t = end;
    }
  }

  @Override
  public int getDimension() {
    return 2;
  }

  @Override
  public void computeDerivatives(double t, double[] x, double[] out) {
    // A run at too loose a tolerance can crawl for ever between two outputs.
    Interrupts.check();
    f.force(phase, t);
    f.rates(x[0], x[1]);
    out[0] = f.dx;
    out[1] = f.dy;
  }

  @Override
  public void init(double t0, double[] x, double t1) {}

  @Override
  public void handleStep(StepInterpolator step, boolean isLast) {
    while (!outputs.isFull() && outputs.filled() * problem.every <= step.getCurrentTime() + 1e-10) {
      step.setInterpolatedTime(outputs.filled() * problem.every);
      double[] x = step.getInterpolatedState();
      outputs.add(x[0], x[1]);
    }
  }
}
