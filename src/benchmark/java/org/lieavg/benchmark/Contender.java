package org.lieavg.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Integrator;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.benchmark.Problem.Leg;
import org.lieavg.model.Model;

/**
 * A way to solve a problem in this JVM: it has methods, each with a knob that tightens downwards.
 */
enum Contender {
  PULLBACK("pullback"),
  ESTIMATED("pullback with estimate"),
  ACCURACY("Pullback.accuracy"),
  DIRECT("lieavg's Direct"),
  COMMONS("commons-math3"),
  RK4("hand-written RK4");

  /** The methods of section 5.2 of the paper, whose knob is the step. */
  static final String EULER = "order 1, Euler";

  static final String FIXED = "RK4";

  final String label;

  Contender(String label) {
    this.label = label;
  }

  List<String> methods() {
    return switch (this) {
      case PULLBACK, ESTIMATED -> IntStream.rangeClosed(2, 6).mapToObj(n -> "order " + n).toList();
      case ACCURACY, DIRECT -> List.of("adaptive");
      case COMMONS -> CommonsMath.METHODS;
      case RK4 -> List.of(FIXED);
    };
  }

  static int order(String method) {
    return Integer.parseInt(method.replaceAll("\\D", ""));
  }

  /** Does what is not timed, such as deriving, and returns the run for each value of the knob. */
  DoubleFunction<Supplier<Solution>> prepare(Problem problem, String method) {
    return prepare(problem, problem.model(), method);
  }

  DoubleFunction<Supplier<Solution>> prepare(Problem problem, Model model, String method) {
    if (this == COMMONS) {
      return tolerance -> () -> CommonsMath.solve(problem, method, tolerance);
    } else if (this == RK4) {
      List<Leg> legs = problem.legs();
      return step -> {
        int[] steps =
            method.equals(FIXED)
                ? HandWritten.steps(legs, step)
                : Arrays.stream(method.split("\\+")).mapToInt(Integer::parseInt).toArray();
        return () -> HandWritten.solve(problem, legs, steps);
      };
    }

    if (this == DIRECT) {
      Direct run = Direct.of(model).until(problem.until).every(problem.every);
      return knob ->
          solution(
              (method.equals(FIXED)
                      ? run.integrator(Integrator.rungeKutta(knob))
                      : run.tolerance(knob))
                  ::solve);
    } else if (this == ACCURACY) {
      return bound ->
          solution(
              Pullback.of(model).until(problem.until).every(problem.every).accuracy(bound)::solve);
    }
    AveragedSystem system = Averaging.of(model).order(order(method)).build();
    Pullback run =
        Pullback.of(system).until(problem.until).every(problem.every).estimate(this == ESTIMATED);
    return knob ->
        solution(
            (method.equals(EULER) ? run.integrator(Integrator.euler(knob)) : run.tolerance(knob))
                ::solve);
  }

  private static Supplier<Solution> solution(Supplier<Trajectory> run) {
    return () -> {
      Trajectory trajectory = run.get();
      return state -> trajectory.values(trajectory.columns().get(state));
    };
  }
}
