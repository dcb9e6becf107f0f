package org.lieavg.benchmark;

import java.util.List;
import org.lieavg.benchmark.Problem.Leg;

/** The classical Runge-Kutta method on scalars, with steps that end on every kink and output. */
final class HandWritten {
  private HandWritten() {}

  /** The number of steps in each leg, so that none is longer than the given one. */
  static int[] steps(List<Leg> legs, double longest) {
    return legs.stream()
        .mapToInt(leg -> (int) Math.ceil((leg.to() - leg.from()) / longest - 1e-9))
        .toArray();
  }

  static Solution solve(Problem problem, List<Leg> legs, int[] steps) {
    Planar f = problem.equations();
    Outputs outputs = new Outputs(problem);
    double cycle = problem.cycle();

    double x = problem.start()[0];
    double y = problem.start()[1];
    for (int n = 0; !outputs.isFull(); n++) {
      for (int k = 0; k < steps.length; k++) {
        Leg leg = legs.get(k);
        double start = n * cycle + leg.from();
        double h = (leg.to() - leg.from()) / steps[k];
        f.force(leg.phase(), start);
        for (int i = 0; i < steps[k]; i++) {
          f.rates(x, y);
          double sumX = f.dx;
          double sumY = f.dy;
          f.force(leg.phase(), start + (i + 0.5) * h);
          f.rates(x + h / 2 * f.dx, y + h / 2 * f.dy);
          sumX += 2 * f.dx;
          sumY += 2 * f.dy;
          f.rates(x + h / 2 * f.dx, y + h / 2 * f.dy);
          sumX += 2 * f.dx;
          sumY += 2 * f.dy;
          f.force(leg.phase(), start + (i + 1) * h);
          f.rates(x + h * f.dx, y + h * f.dy);
          x += h / 6 * (sumX + f.dx);
          y += h / 6 * (sumY + f.dy);
        }
        if (leg.endsInOutput()) {
          outputs.add(x, y);
        }
      }
    }
    return outputs;
  }
}
