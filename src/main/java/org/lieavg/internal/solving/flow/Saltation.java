package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * Carries variations across events. A variation (δx, δp, δt) compares a neighbouring solution at t
 * + δt with this one at t. To move δt adds f·Δδt to δx. So an event is: move δt until the neighbour
 * meets the guard too, apply the reset's derivative, and move δt back to 0 in the new field.
 * Together these make the saltation matrix. For one thread.
 */
final class Saltation {
  /** Stands for a state at 0 where that leaves a switch undecided. */
  private static final double BARELY_POSITIVE = 1e-100;

  private final ForcedFlow flow;
  private final HybridSystem system;
  private final List<String> parameters;
  private final ModeField field;
  private final double[][] variations;
  private final HeldStates[] heldVariations;
  private final int n;

  /** The place of δt. */
  private final int time;

  private final Supplier<VectorFunction> guards;
  private final Supplier<Jacobian> slopes;
  private final Map<Integer, Jacobian> resets = new HashMap<>();
  private final boolean eventful;
  private final double[] rates;

  /** The last point before the event, and the first after it. */
  private final double[] before;

  private final double[] after;
  private double timeBefore;
  private double timeAfter;
  private double[] levels;

  /** Null at the start and after a jump, where the levels say nothing of an event. */
  private @Nullable Mode mode;

  Saltation(ForcedFlow flow, List<String> parameters, ModeField field, double[][] variations) {
    this.flow = flow;
    this.parameters = parameters;
    this.field = field;
    this.variations = variations;
    heldVariations = new HeldStates[variations.length];
    system = flow.dynamics.hybrid(parameters);
    n = flow.dimension();
    time = n + parameters.size();
    guards = Suppliers.memoize(() -> system.guards.values.get().bind(flow.values));
    slopes = Suppliers.memoize(() -> system.guards.jacobian(flow.values));
    eventful = !system.breaks.isEmpty() || !flow.analysis.jumps.isEmpty() || !parameters.isEmpty();
    rates = new double[n];
    before = new double[n];
    after = new double[n];
    levels = new double[system.held];
  }

  void restart() {
    mode = null;
  }

  /** Takes the variations into a step, and holds the field in its mode. */
  void enter(FlowStep step) {
    if (step.mode == mode && system.held == system.ofStates) {
      return;
    }
    double[] next = levelsWithin(step);
    timeAfter = step.within(step.start(), after);
    Mode last = mode;
    for (int k = 0; last != null && k < next.length; k++) {
      // One at a time, since switches that act together need not do so for a neighbour.
      if (levels[k] != next[k] && system.breaks.get(k) && !last.slides(k) && !step.mode.slides(k)) {
        meet(k);
        levels[k] = next[k];
        field.hold(levels, last.sliding());
      }
    }
    mode = step.mode;
    levels = next;
    field.hold(levels, step.mode.sliding());
    shift(timeAfter, after, v -> 0);
    if (field.isSliding()) {
      field.balance(timeAfter, after);
      double[] entries = entries(slopes.get(), timeAfter, after);
      for (double[] v : variations) {
        field.project(v, product(slopes.get(), entries, v, system.switches.size()));
      }
    }
  }

  private double[] levelsWithin(FlowStep step) {
    double[] own = Arrays.copyOf(step.mode.levels(), system.held);
    if (Doubles.contains(own, 0)) {
      double t = step.within((step.start() + step.end()) / 2, after);
      // A state at 0 is varied upward, so that max(x, 0) has the slope 1 there.
      Arrays.setAll(after, i -> after[i] == 0 ? BARELY_POSITIVE : after[i]);
      double[] read = levelsAt(t, after);
      Arrays.setAll(
          own, k -> own[k] != 0 || k < system.ofStates && system.breaks.get(k) ? own[k] : read[k]);
    }
    return own;
  }

  private double[] levelsAt(double t, double[] x) {
    double[] values = new double[system.switches.size()];
    guards.get().apply(t, x, values);
    Arrays.setAll(values, k -> system.switches.get(k).level(values[k]));
    return values;
  }

  /** Takes the variations through the jumps at the end of a step. */
  void leave(FlowStep step) {
    if (!eventful) {
      return;
    }
    timeBefore = step.within(step.end(), before);
    timeAfter = step.beyond;
    cross(step.resets, step.end(), step.last());
  }

  /** Takes x and the variations through the doses with which a run from t begins. */
  void dose(double t, double[] x) {
    System.arraycopy(x, 0, before, 0, n);
    timeBefore = t;
    timeAfter = t;
    field.hold(system.held == 0 ? levels : levelsAt(t, x), List.of());
    cross(flow.dose(t, x), t, x);
  }

  private void cross(List<FlowStep.Reset> applied, double t, double[] result) {
    HeldStates last = null;
    for (FlowStep.Reset reset : applied) {
      System.arraycopy(reset.before(), 0, after, 0, n);
      if (flow.analysis.jumps.get(reset.jump()).trigger() instanceof Trigger.Regular regular) {
        double[] delays = delays(regular, t);
        shift(timeBefore, before, v -> Vectors.dot(delays, v));
      } else if (!reset.induced()) {
        meet(flow.dynamics.conditionOf(reset.jump(), system.held));
      }
      HeldStates held = reset.held();
      if (held != null && held != last) {
        hold(last == null || held.moment() != last.moment());
        last = held;
      }
      if (held == null
          || reset == applied.get(0)
          || HeldStates.formulas(flow, reset.jump()).isEmpty()) {
        jump(reset, t);
      } else {
        jump(reset, held, t);
      }
    }
    if (!applied.isEmpty()) {
      mode = null;
      System.arraycopy(result, 0, before, 0, n);
      timeBefore = timeAfter;
      field.hold(system.held == 0 ? levels : levelsAt(timeBefore, before), List.of());
    }
  }

  /** The derivative of a regular jump's time by each part of a variation. */
  private double[] delays(Trigger.Regular times, double t) {
    Map<String, Double> values = flow.parameters();
    double count =
        Math.rint(
            (t - Evaluator.value(times.first(), values))
                / Evaluator.value(times.interval(), values));
    Expr when = Exprs.add(times.first(), Exprs.multiply(Expr.number(count), times.interval()));
    double[] delays = new double[time];
    for (int k = 0; k < parameters.size(); k++) {
      delays[n + k] = Evaluator.value(Derivative.of(when, parameters.get(k)), values);
    }
    return delays;
  }

  /** δx ← R_x·δx + R_p·δp + R_t·δt. A jump that follows at once does so from the new state. */
  private void jump(FlowStep.Reset reset, double t) {
    Jacobian map =
        resets.computeIfAbsent(reset.jump(), j -> system.resets.get(j).jacobian(flow.values));
    double[] entries = entries(map, t, reset.before());
    int[] targets = flow.dynamics.targets.get(reset.jump());
    for (double[] v : variations) {
      double[] images = product(map, entries, v, targets.length);
      for (int k = 0; k < targets.length; k++) {
        v[targets[k]] = images[k];
      }
    }
    flow.jump(reset.jump(), t, before);
  }

  /** Keeps the variations as a round of XPPAUT's events begins, and perhaps a moment. */
  private void hold(boolean moment) {
    for (int i = 0; i < variations.length; i++) {
      double[] v = variations[i].clone();
      heldVariations[i] = new HeldStates(v, moment ? v : heldVariations[i].moment());
    }
  }

  /** The same derivative, for an event that reads states from before an earlier one. */
  private void jump(FlowStep.Reset reset, HeldStates held, double t) {
    List<Expr> formulas = HeldStates.formulas(flow, reset.jump());
    int[] targets = flow.dynamics.targets.get(reset.jump());
    List<String> names =
        Stream.of(flow.analysis.states, parameters, List.of("t")).flatMap(List::stream).toList();
    for (int i = 0; i < variations.length; i++) {
      double[] v = variations[i].clone();
      for (int k = 0; k < targets.length; k++) {
        variations[i][targets[k]] =
            held.variation(formulas.get(k), flow, t, reset.before(), names, v, heldVariations[i]);
      }
    }
    held.jump(flow, reset.jump(), t, before);
  }

  /** Moves δt until each neighbour is on guard k, or on the discontinuity in it that has acted. */
  private void meet(int k) {
    int cause = k;
    if (system.inner[k].length > 0) {
      double[] was = levelsAt(timeBefore, before);
      double[] now = levelsAt(timeAfter, after);
      cause = Arrays.stream(system.inner[k]).filter(j -> was[j] != now[j]).findFirst().orElse(k);
    }
    Jacobian all = slopes.get();
    double[] entries = entries(all, timeBefore, before);
    double[] gradient = new double[time + 1];
    for (int e = 0; e < entries.length; e++) {
      gradient[all.columns()[e]] += all.rows()[e] == cause ? entries[e] : 0;
    }
    field.rates(timeBefore, before, rates);
    double speed = gradient[time] + Vectors.dot(rates, gradient);
    // A guard at rest has been met already, as by another switch on the same surface.
    if (speed != 0) {
      shift(timeBefore, before, v -> v[time] - Vectors.dot(gradient, v) / speed);
    }
  }

  /** Sets each δt at the end of the last step. */
  void end(ToDoubleFunction<double[]> delay) {
    shift(timeBefore, before, delay);
  }

  private void shift(double t, double[] x, ToDoubleFunction<double[]> delay) {
    boolean evaluated = false;
    for (double[] v : variations) {
      double next = delay.applyAsDouble(v);
      if (next != v[time]) {
        if (!evaluated) {
          field.rates(t, x, rates);
          evaluated = true;
        }
        for (int i = 0; i < n; i++) {
          v[i] += rates[i] * (next - v[time]);
        }
        v[time] = next;
      }
    }
  }

  private static double[] entries(Jacobian matrix, double t, double[] x) {
    double[] entries = new double[matrix.rows().length];
    matrix.values(t, x, entries);
    return entries;
  }

  private static double[] product(Jacobian matrix, double[] entries, double[] v, int size) {
    double[] product = new double[size];
    for (int e = 0; e < entries.length; e++) {
      double part = v[matrix.columns()[e]];
      product[matrix.rows()[e]] += part == 0 ? 0 : entries[e] * part;
    }
    return product;
  }
}
