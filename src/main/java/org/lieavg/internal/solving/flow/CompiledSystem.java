package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.model.analysis.FormulaAnalysis;
import org.lieavg.internal.model.analysis.NarrowTerms;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.time.Stops;
import org.lieavg.internal.symbolic.time.Switch;
import org.lieavg.internal.symbolic.time.TimeParts;

/**
 * A system of equations as written, compiled once for all values of its parameters. Thread-safe.
 */
final class CompiledSystem {
  private record KnownParts(Object key, List<Expr> parts) {}

  private record KnownStops(List<Expr> parts, Stops stops) {}

  final FormulaAnalysis analysis;
  final List<String> parameters;
  final CompiledFormulas field;

  /** The same with t as a last parameter, so that binding it works out the forcing. */
  final Supplier<Program> ratesAtTime = Suppliers.memoize(this::atTime);

  final Supplier<RoundingErrors> rounding = Suppliers.memoize(() -> new RoundingErrors(this));
  final Supplier<Program> divisors;
  final Supplier<List<NarrowTerms.Distance>> distances = Suppliers.memoize(this::findDistances);
  final Supplier<Program> distanceProgram =
      Suppliers.memoize(
          () -> compile(distances.get().stream().map(NarrowTerms.Distance::formula).toList()));

  /** What is watched along a step, and along one of an averaged system. */
  final GuardFunctions guards;

  final GuardFunctions slowGuards;

  /** For each jump, the states that it changes. */
  final List<int[]> targets;

  /** A run asks several times for the same parts, and so does the next run. */
  private final @Nullable KnownParts[] knownParts = new KnownParts[2];

  private final @Nullable KnownStops[] known = new KnownStops[2];
  private final Map<List<String>, HybridSystem> hybrids = new ConcurrentHashMap<>();

  CompiledSystem(FormulaAnalysis analysis, List<String> parameters) {
    this.analysis = analysis;
    this.parameters = parameters;
    field = new CompiledFormulas(analysis.rates, analysis.gradients, analysis.states, parameters);
    divisors = Suppliers.memoize(() -> compile(analysis.narrowTerms.get().divisors));
    targets =
        analysis.jumps.stream()
            .map(
                jump ->
                    jump.assignments().keySet().stream()
                        .mapToInt(analysis.states::indexOf)
                        .toArray())
            .toList();
    List<Switch> switches =
        analysis.switches.stream().map(node -> Objects.requireNonNull(Switch.of(node))).toList();
    guards =
        new GuardFunctions(
            switches, analysis.conditions, analysis.pulseExponents(analysis.rates), this);
    boolean fixed = switches.stream().noneMatch(own -> own.guard().hasTime());
    slowGuards = new GuardFunctions(fixed ? switches : List.of(), List.of(), List.of(), this);
  }

  /** The pieces of the system, with derivatives by the states and by these parameters. */
  HybridSystem hybrid(List<String> varied) {
    return hybrids.computeIfAbsent(varied, names -> new HybridSystem(this, names));
  }

  /** The place of a jump's condition in a list where they begin at an offset; -1 if it has none. */
  int conditionOf(int jump, int offset) {
    Predicate<Jump> conditional = own -> own.trigger() instanceof Trigger.Crossing;
    return conditional.test(analysis.jumps.get(jump))
        ? offset + (int) analysis.jumps.stream().limit(jump).filter(conditional).count()
        : -1;
  }

  private Program atTime() {
    Map<String, Expr> time = Map.of("t", Expr.symbol("#time"));
    return new Program(
        analysis.rates.stream().map(rate -> rate.substitute(time)).toList(),
        analysis.states,
        Stream.concat(parameters.stream(), Stream.of("#time")).toList());
  }

  private List<NarrowTerms.Distance> findDistances() {
    try {
      return analysis.narrowTerms.get().distances();
    } catch (InputException tooDeep) {
      return List.of();
    }
  }

  Program compile(List<Expr> formulas) {
    return new Program(formulas, analysis.states, parameters);
  }

  /** The parts of the rates, and of the conditions of jumps, that depend on t alone. */
  List<Expr> fastParts(Map<String, Double> values) {
    return remembered(0, values, () -> findFastParts(values));
  }

  private List<Expr> remembered(int slot, Object key, Supplier<List<Expr>> finder) {
    KnownParts last = knownParts[slot];
    if (last == null || !last.key.equals(key)) {
      last = new KnownParts(key, finder.get());
      knownParts[slot] = last;
    }
    return last.parts;
  }

  private List<Expr> findFastParts(Map<String, Double> values) {
    return TimeParts.of(
        Stream.concat(analysis.rates.stream(), analysis.conditions.stream().map(Switch::guard))
            .filter(Expr::hasTime)
            .map(r -> Evaluator.fold(r, values))
            .toList());
  }

  /** The parts that depend on clocks alone, as formulas in t for a run that is at x at t0. */
  List<Expr> slowParts(Map<String, Double> values, double t0, double[] x) {
    if (analysis.clocks.isEmpty()) {
      return List.of();
    }
    Object key = List.of(values, t0, analysis.clocks.stream().map(i -> x[i]).toList());
    return remembered(1, key, () -> findSlowParts(values, t0, x));
  }

  private List<Expr> findSlowParts(Map<String, Double> values, double t0, double[] x) {
    Map<String, Expr> times = new HashMap<>(Map.of("t", Expr.symbol("#fast")));
    for (int i : analysis.clocks) {
      double rate = Evaluator.value(analysis.rates.get(i), values);
      Expr atZero = Expr.number(x[i] - rate * t0);
      times.put(
          analysis.states.get(i),
          Exprs.add(atZero, Exprs.multiply(analysis.rates.get(i), Expr.TIME)));
    }
    return TimeParts.of(
        analysis.rates.stream().map(r -> Evaluator.fold(r.substitute(times), values)).toList());
  }

  /** Remembers the last two answers, one for the forced system and one for the averaged. */
  Stops stops(List<Expr> parts, boolean fast) {
    KnownStops last = known[fast ? 0 : 1];
    if (last == null || !last.parts.equals(parts)) {
      last = new KnownStops(parts, new Stops(parts));
      known[fast ? 0 : 1] = last;
    }
    return last.stops;
  }
}
