package org.lieavg.internal.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.integrate.Breakdown;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.integrate.Steppers;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.time.Stops;

/** The forced system as it was written, with its exact Jacobian and its flow. For one thread. */
public final class ForcedFlow implements Ode {
  /** The end of a run, and its derivative by the start, by rows. */
  public record Monodromy(double[] end, double[][] matrix) {}

  private final Definition model;
  private final Dynamics dynamics;
  private final double[] values;
  private final Supplier<VectorFunction> rates;
  private final Supplier<Jacobian> jacobian;
  private final Supplier<List<Expr>> fastParts;

  private ForcedFlow(Definition model, Object key, List<String> states, List<Expr> formulas) {
    this.model = model;
    this.values = model.values();
    this.dynamics =
        model.shared(
            key,
            Dynamics.class,
            () -> new Dynamics(states, formulas, List.copyOf(model.parameters().keySet())));
    this.rates = Suppliers.memoize(() -> dynamics.program.get().bind(values));
    this.jacobian =
        Suppliers.memoize(
            () ->
                dynamics
                    .jacobian
                    .get()
                    .sparsity()
                    .with(dynamics.jacobian.get().entries().bind(values)));
    this.fastParts = Suppliers.memoize(() -> dynamics.fastParts(model.parameters()));
  }

  /** In the user's variables. */
  public static ForcedFlow of(Definition model) {
    return new ForcedFlow(model, Dynamics.class, model.states(), model.equations().rates());
  }

  /** In the variables that are averaged, in which it is strictly periodic. */
  public static ForcedFlow standard(Definition model) {
    StandardForm form = model.form();
    return model.change() == null && !form.clock()
        ? of(model)
        : new ForcedFlow(model, form.rates(), form.states(), form.rates());
  }

  @Override
  public int dimension() {
    return dynamics.states.size();
  }

  @Override
  public void rates(double t, double[] x, double[] out) {
    rates.get().apply(t, x, out);
  }

  @Override
  public Jacobian jacobian() {
    return jacobian.get();
  }

  public Domain domain() {
    return new Domain(dynamics.states, dynamics.rates, model.parameters());
  }

  public boolean isSmoothInStates() {
    return dynamics.smooth;
  }

  /** The states whose rate is constant. */
  public List<Integer> clocks() {
    return List.copyOf(dynamics.clocks);
  }

  /** The parts of the equations that depend on clocks alone, as formulas in t, given x(0). */
  public List<Expr> slowParts(double[] start) {
    return dynamics.slowParts(model.parameters(), start);
  }

  /** The kinks and jumps in t itself. */
  public Stops stops() {
    return dynamics.stops(fastParts.get(), true);
  }

  /** The kinks, jumps and narrow pulses that the clocks will bring, given x(0). */
  public Stops slowStops(double[] start) {
    return dynamics.stops(slowParts(start), false);
  }

  /** A stepper for this system, which will be started anywhere. */
  public Stepper stepper(Function<Ode, Stepper> method) {
    return guarded(this, stops(), method);
  }

  /** A stepper for the run from x(0), which also knows the events that its clocks will bring. */
  public Stepper stepper(double[] start, Function<Ode, Stepper> method) {
    List<Expr> parts = new ArrayList<>(fastParts.get());
    parts.addAll(slowParts(start));
    return guarded(this, dynamics.stops(parts, true), method);
  }

  /** A stepper for an averaged form of this system, from z(0): only slow events remain. */
  public Stepper slowStepper(Ode averaged, double[] start, Function<Ode, Stepper> method) {
    Stops stops = slowStops(start);
    Stepper stepper =
        stops.isEmpty() ? method.apply(averaged) : new Restarts(averaged, stops, method);
    boolean fixedGuards = dynamics.switches.stream().noneMatch(s -> s.guard().hasTime());
    return fixedGuards ? watched(stepper) : stepper;
  }

  private Stepper guarded(Ode ode, Stops stops, Function<Ode, Stepper> method) {
    return watched(stops.isEmpty() ? method.apply(ode) : new Restarts(ode, stops, method));
  }

  private Stepper watched(Stepper stepper) {
    return dynamics.switches.isEmpty()
        ? stepper
        : new Crossings(
            stepper, dynamics.switches, dynamics.guards.get().bind(values), dimension());
  }

  /** The state at t1. A breakdown becomes a ComputationException. */
  public double[] map(double t0, double[] x, double t1, double tolerance) {
    return run(this, t0, x.clone(), t1, tolerance);
  }

  /** By the variational equations; by central differences if a jump moves with the state. */
  public Monodromy monodromy(double t0, double[] x, double t1, double tolerance) {
    int n = x.length;
    double[][] matrix = new double[n][n];
    if (!dynamics.switches.isEmpty()) {
      for (int j = 0; j < n; j++) {
        double h = Math.cbrt(tolerance) * Math.max(1, Math.abs(x[j]));
        double[] moved = x.clone();
        moved[j] = x[j] + h;
        double[] above = map(t0, moved, t1, tolerance);
        moved[j] = x[j] - h;
        double[] below = map(t0, moved, t1, tolerance);
        for (int i = 0; i < n; i++) {
          matrix[i][j] = (above[i] - below[i]) / (2 * h);
        }
      }
      return new Monodromy(map(t0, x, t1, tolerance), matrix);
    }
    double[] y = Arrays.copyOf(x, n + n * n);
    for (int j = 0; j < n; j++) {
      y[n + j * n + j] = 1;
    }
    run(new Variational(this), t0, y, t1, tolerance);
    for (int k = 0; k < n * n; k++) {
      matrix[k % n][k / n] = y[n + k];
    }
    return new Monodromy(Arrays.copyOf(y, n), matrix);
  }

  private double[] run(Ode ode, double t0, double[] y, double t1, double tolerance) {
    try {
      guarded(ode, stops(), o -> Steppers.automatic(o, tolerance))
          .advance(t0, y, t1, StepSink.NONE);
      return y;
    } catch (Breakdown e) {
      throw domain().explain(e, "The solution");
    }
  }
}
