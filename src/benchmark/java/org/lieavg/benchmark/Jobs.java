package org.lieavg.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Formulas;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import org.lieavg.sweep.Sweep;

/** Everything that is timed, by a name that can be handed to another JVM. */
final class Jobs {
  static final int SWEEP_SIDE = 100;
  static final int SWEEP_ORDER = 4;
  static final double SWEEP_END = 15;
  static final double SWEEP_TOLERANCE = 1e-6;

  private Jobs() {}

  static String name(Object... parts) {
    return Arrays.stream(parts).map(String::valueOf).collect(Collectors.joining("/"));
  }

  static Supplier<?> named(String name) {
    String[] part = name.split("/");
    switch (part[0]) {
      case "run":
        return Contender.valueOf(part[2])
            .prepare(Problem.valueOf(part[1]), part[3])
            .apply(Double.parseDouble(part[4]));
      case "compile":
        Model model = Problem.valueOf(part[1]).model();
        return () -> compiled(model, Integer.parseInt(part[2]));
      case "first":
        Model fresh = Problem.valueOf(part[1]).model();
        return () ->
            Contender.PULLBACK
                .prepare(Problem.valueOf(part[1]), fresh, part[2])
                .apply(Double.parseDouble(part[3]))
                .get();
      case "harmonic":
        return Averaging.of(harmonicChemistry()).order(Integer.parseInt(part[1]))::build;
      case "duffing":
        return () -> duffing(Integer.parseInt(part[1]));
      case "ring":
        return () -> ring(Integer.parseInt(part[1]), Boolean.parseBoolean(part[2]));
      case "sweep":
        Model chemistry = Problem.PAPER.model();
        return () -> sweep(chemistry, Boolean.parseBoolean(part[1])).solve().table();
      case "loop":
        return loop(
            Boolean.parseBoolean(part[1]),
            Boolean.parseBoolean(part[2]),
            Integer.parseInt(part[3]));
      default:
        throw new IllegalArgumentException("No job " + name);
    }
  }

  /** Derives, and compiles the field, its Jacobian, the pullback and the inverse. */
  private static Object compiled(Model model, int order) {
    AveragedSystem system = Averaging.of(model).order(order).build();
    double[] z = system.inverse(0, model.initial());
    return List.of(system.jacobian(z), system.pullback(0, z));
  }

  /** The model in triangle.py. */
  static Model harmonicChemistry() {
    return Problem.PAPER.model().toBuilder()
        .function("s1", List.of("u"), "0.425 + 0.3*sin(2*pi*u)")
        .function("z1", List.of("u"), "0.622 - 0.3*cos(2*pi*u)")
        .build();
  }

  /** The forced, damped Duffing oscillator in a rotating frame, with every parameter a symbol. */
  static Object duffing(int order) {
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

  /** From the formulas to the solution, for Brusselator cells that oscillate by themselves. */
  static Trajectory ring(int cells, boolean estimate) {
    Model model =
        Model.named("ring")
            .parameter("w", 60)
            .parameter("d", 0.2)
            .ring(
                "u",
                cells,
                "1 + 2*cos(w*t) - 3.5*u[i] + u[i]^2*v[i] + d*(u[i-1] - 2*u[i] + u[i+1])")
            .ring("v", cells, "2.5*u[i] - u[i]^2*v[i] + d*(v[i-1] - 2*v[i] + v[i+1])")
            .initial("u", "1 + 0.3*sin(2*pi*i/20)")
            .initial("v", 2.5)
            .build();
    return Pullback.of(Averaging.of(model).order(3).build())
        .until(20)
        .every(0.5)
        .tolerance(1e-6)
        .estimate(estimate)
        .solve();
  }

  static Sweep sweep(Model model, boolean estimate) {
    return Sweep.of(Averaging.of(model).order(SWEEP_ORDER).build())
        .vary("s2", 0.1, 0.14, SWEEP_SIDE)
        .vary("z2", 0.04, 0.06, SWEEP_SIDE)
        .until(SWEEP_END)
        .tolerance(SWEEP_TOLERANCE)
        .estimate(estimate);
  }

  /** Single runs of every n-th member of the sweep, each with the same output as there. */
  static Supplier<List<double[]>> loop(boolean estimate, boolean deriving, int stride) {
    Model model = Problem.PAPER.model();
    List<Map<String, Double>> all = sweep(model, estimate).rows();
    List<Map<String, Double>> rows =
        IntStream.range(0, all.size() / stride).mapToObj(i -> all.get(i * stride)).toList();
    return () -> {
      AveragedSystem once = Averaging.of(model).order(SWEEP_ORDER).build();
      return rows.stream()
          .map(
              row ->
                  deriving
                      ? Averaging.of(model.with("s2", row.get("s2")).with("z2", row.get("z2")))
                          .order(SWEEP_ORDER)
                          .build()
                      : once.with("s2", row.get("s2")).with("z2", row.get("z2")))
          .map(
              system ->
                  Pullback.of(system)
                      .until(SWEEP_END)
                      .every(SWEEP_END)
                      .tolerance(SWEEP_TOLERANCE)
                      .estimate(estimate)
                      .solve()
                      .last())
          .toList();
    };
  }
}
