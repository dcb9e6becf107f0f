package org.lieavg.benchmark;

import java.util.List;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Formulas;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

/** Derivations alone. */
final class DerivingCase {
  private static final int SYMPY_ORDER = 6;

  private DerivingCase() {}

  /** Derives, and compiles the field, its Jacobian, the pullback and the inverse. */
  static Job compiling(Problem problem, int order) {
    return () ->
        Job.afresh(
            problem::model,
            model -> {
              AveragedSystem system = Averaging.of(model).order(order).build();
              double[] z = system.inverse(0, model.initial());
              return List.of(system.jacobian(z), system.pullback(0, z));
            });
  }

  static List<Race> sympy() {
    double[] ours = Averaging.of(harmonicChemistry()).order(SYMPY_ORDER).build().rates(1.3, 0.45);
    double[] theirs = bySympy();
    double error = Math.max(Math.abs(theirs[1] - ours[0]), Math.abs(theirs[2] - ours[1]));
    Main.require(error < 1e-12, "SymPy's averaged field differs by " + error);
    Job averaging =
        () ->
            Job.afresh(
                DerivingCase::harmonicChemistry,
                model -> Averaging.of(model).order(SYMPY_ORDER).build());
    Job sympy = () -> () -> new Job.Timed(bySympy()[0], "");
    return List.of(
        new Race("sympy", new Entrant("Averaging", "order " + SYMPY_ORDER, Double.NaN, averaging))
            .peer(new Entrant("SymPy", "sparse polynomials", error, sympy), 500));
  }

  /** The seconds taken, and then the averaged field at a point. */
  private static double[] bySympy() {
    return Programs.numbers(
        Programs.PYTHON, "src/benchmark/python/triangle.py", "" + SYMPY_ORDER, "1.3", "0.45");
  }

  /** The model in triangle.py. */
  private static Model harmonicChemistry() {
    return Problem.PAPER.model().toBuilder()
        .function("s1", List.of("u"), "0.425 + 0.3*sin(2*pi*u)")
        .function("z1", List.of("u"), "0.622 - 0.3*cos(2*pi*u)")
        .build();
  }

  static List<Race> highOrders() {
    return List.of(
        alone("Averaging", "chemistry, order 8", compiling(Problem.PAPER, 8)),
        alone("Formulas", "Duffing, order 2", () -> () -> duffing(2)),
        alone("Formulas", "Duffing, order 6", () -> () -> duffing(6)));
  }

  private static Race alone(String label, String settings, Job job) {
    return new Race("derive", new Entrant(label, settings, Double.NaN, job));
  }

  /** The forced, damped Duffing oscillator in a rotating frame, with every parameter a symbol. */
  private static Object duffing(int order) {
    Model model =
        Model.named("Duffing")
            .parameter("w", 1.1)
            .parameter("w0", 1)
            .parameter("gamma", 0.05)
            .parameter("alpha", 0.1)
            .parameter("F", 0.2)
            .equation("x", "v")
            .equation("v", "-w0^2*x - gamma*v - alpha*x^3 + F*cos(w*t)")
            .frame(Frame.cartesian("x", "v", "w"))
            .build();
    Formulas formulas = Averaging.of(model).order(order).formulas();
    return List.of(formulas, formulas.field());
  }
}
