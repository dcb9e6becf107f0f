package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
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
final class Dynamics {
  private record KnownParts(Object key, List<Expr> parts) {}

  /**
   * What runs with one set of parameters share.
   *
   * @param signs by the states that start negative
   * @param widths of the {@link Saturations}
   */
  record NearZero(
      Map<String, Double> values, Map<BitSet, Signs> signs, Supplier<double[]> widths) {}

  private record KnownStops(List<Expr> parts, Stops stops) {}

  final List<String> states;
  final List<Expr> rates;
  final List<String> parameters;
  final Map<String, Integer> index = new HashMap<>();
  final CompiledFormulas field;

  /** The same with t as a last parameter, so that binding it works out the forcing. */
  final Supplier<Program> ratesAtTime = Suppliers.memoize(this::atTime);

  final Supplier<RoundingErrors> cancellation = Suppliers.memoize(() -> new RoundingErrors(this));
  final Supplier<Saturations> saturations = Suppliers.memoize(() -> new Saturations(this));
  final Supplier<Poles> poles = Suppliers.memoize(() -> new Poles(this));
  final Supplier<Optional<Transitions>> transitions =
      Suppliers.memoize(() -> Optional.ofNullable(Transitions.of(this)));

  /** The switches in which a state takes part. */
  final List<Expr> switchNodes;

  /** What is watched along a step, and along one of an averaged system. */
  final Guards guards;

  final Guards slowGuards;
  final boolean smooth;
  final List<Jump> jumps;

  /** The conditions of the jumps that have one. */
  final List<Switch> conditions = new ArrayList<>();

  /** For each jump, the states that it changes. */
  final List<int[]> targets = new ArrayList<>();

  /** The states whose rate is a constant and that never jump, such as a count of days. */
  final List<Integer> clocks = new ArrayList<>();

  /** Those and the others whose rate is a constant. */
  final BitSet steady = new BitSet();

  /** The states in a divisor, root or logarithm, whose formulas mean nothing below 0. */
  final int[] singular;

  /** A run asks several times for the same parts, and so does the next run. */
  private final @Nullable KnownParts[] knownParts = new KnownParts[2];

  private final @Nullable KnownStops[] known = new KnownStops[2];
  private @Nullable NearZero nearZero;
  private final Map<List<String>, HybridSystem> hybrids = new ConcurrentHashMap<>();

  Dynamics(List<String> states, List<Expr> rates, List<Jump> jumps, List<String> parameters) {
    this.states = states;
    this.rates = rates;
    this.jumps = jumps;
    this.parameters = parameters;
    states.forEach(state -> index.put(state, index.size()));
    Set<Expr> kinked = new LinkedHashSet<>();
    for (int i = 0; i < rates.size(); i++) {
      rates.get(i).nodes().stream()
          .filter(n -> Switch.kinks(n, this::hasState))
          .forEach(kinked::add);
      String state = states.get(i);
      boolean jumping = jumps.stream().anyMatch(jump -> jump.assignments().containsKey(state));
      steady.set(i, !rates.get(i).hasTime() && !hasState(rates.get(i)));
      if (!jumping && steady.get(i)) {
        clocks.add(i);
      }
    }
    smooth = kinked.isEmpty();
    singular =
        rates.stream()
            .flatMap(rate -> rate.nodes().stream())
            .flatMap(node -> Stream.ofNullable(Domain.singularArgument(node)))
            .flatMap(argument -> argument.symbols().stream())
            .distinct()
            .mapToInt(name -> index.getOrDefault(name, -1))
            .filter(i -> i >= 0)
            .toArray();
    List<Expr> nodes = new ArrayList<>();
    List<Switch> found = new ArrayList<>();
    for (Expr node : kinked) {
      Switch own = Switch.of(node);
      if (own != null && hasState(own.guard())) {
        nodes.add(node);
        found.add(own);
      }
    }
    switchNodes = nodes;
    field = new CompiledFormulas(rates, List.of(), states, parameters, index);
    for (Jump jump : jumps) {
      targets.add(jump.assignments().keySet().stream().mapToInt(states::indexOf).toArray());
      if (jump.trigger() instanceof Trigger.Crossing crossing) {
        conditions.add(new Switch(crossing.condition(), crossing::side));
      }
    }
    guards = new Guards(found, conditions, Pulses.exponents(rates, this::hasState), this);
    boolean fixed = found.stream().noneMatch(own -> own.guard().hasTime());
    slowGuards = new Guards(fixed ? found : List.of(), List.of(), List.of(), this);
  }

  /** The pieces of the system, with derivatives by the states and by these parameters. */
  HybridSystem hybrid(List<String> varied) {
    return hybrids.computeIfAbsent(varied, names -> new HybridSystem(this, names));
  }

  /** The place of a jump's condition in a list where they begin at an offset; -1 if it has none. */
  int conditionOf(int jump, int offset) {
    Predicate<Jump> conditional = own -> own.trigger() instanceof Trigger.Crossing;
    return conditional.test(jumps.get(jump))
        ? offset + (int) jumps.stream().limit(jump).filter(conditional).count()
        : -1;
  }

  private Program atTime() {
    Map<String, Expr> time = Map.of("t", Expr.symbol("#time"));
    return new Program(
        rates.stream().map(rate -> rate.substitute(time)).toList(),
        states,
        Stream.concat(parameters.stream(), Stream.of("#time")).toList());
  }

  boolean hasState(Expr e) {
    return e.symbols().stream().anyMatch(index::containsKey);
  }

  Program compile(List<Expr> formulas) {
    return new Program(formulas, states, parameters);
  }

  /** Where runs with these parameters keep what they find near 0, until others follow. */
  NearZero nearZero(Map<String, Double> values) {
    NearZero last = nearZero;
    if (last == null || !last.values.equals(values)) {
      Supplier<double[]> widths = Suppliers.memoize(() -> saturations.get().widths(values));
      last = new NearZero(values, new ConcurrentHashMap<>(), widths);
      nearZero = last;
    }
    return last;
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
        Stream.concat(rates.stream(), conditions.stream().map(Switch::guard))
            .filter(Expr::hasTime)
            .map(r -> Evaluator.fold(r, values))
            .toList());
  }

  /** The parts that depend on clocks alone, as formulas in t for a run that is at x at t0. */
  List<Expr> slowParts(Map<String, Double> values, double t0, double[] x) {
    if (clocks.isEmpty()) {
      return List.of();
    }
    Object key = List.of(values, t0, clocks.stream().map(i -> x[i]).toList());
    return remembered(1, key, () -> findSlowParts(values, t0, x));
  }

  private List<Expr> findSlowParts(Map<String, Double> values, double t0, double[] x) {
    Map<String, Expr> times = new HashMap<>(Map.of("t", Expr.symbol("#fast")));
    for (int i : clocks) {
      double rate = Evaluator.value(rates.get(i), values);
      Expr atZero = Expr.number(x[i] - rate * t0);
      times.put(states.get(i), Exprs.add(atZero, Exprs.multiply(rates.get(i), Expr.TIME)));
    }
    return TimeParts.of(
        rates.stream().map(r -> Evaluator.fold(r.substitute(times), values)).toList());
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
