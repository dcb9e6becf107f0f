package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.internal.model.analysis.FormulaAnalysis;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * A system as smooth pieces, and the guards and resets that lead from one to the next. Derivatives
 * have a column for each state, then for some parameters, and last for t. Thread-safe.
 */
final class HybridSystem {
  /**
   * The switches in which a state takes part, then those in time alone that a parameter moves, the
   * conditions of the jumps, and last any discontinuities within all these.
   */
  final List<Switch> switches = new ArrayList<>();

  /** The ends of the first two parts of that list. */
  final int ofStates;

  final int held;

  /** The switches at which the rates may be discontinuous. */
  final BitSet breaks = new BitSet();

  /** Those of them along which a solution can slide. */
  final BitSet surfaces = new BitSet();

  /** For each switch, the discontinuities within its guard, innermost first. */
  final int[][] inner;

  /** The rates with each switch held on the branch of a level, which follows the states. */
  final CompiledFormulas rates;

  /** The same, followed by the rate of change of each surface's guard. */
  final Supplier<CompiledFormulas> withNormals;

  final CompiledFormulas guards;

  /** For each jump, the new values. */
  final List<CompiledFormulas> resets;

  private final Map<Expr, Expr> levels = new HashMap<>();

  HybridSystem(CompiledSystem dynamics, List<String> parameters) {
    FormulaAnalysis system = dynamics.analysis;
    List<Expr> nodes = new ArrayList<>(system.switches);
    ofStates = nodes.size();
    for (Expr rate : parameters.isEmpty() ? List.<Expr>of() : system.rates) {
      discontinuities(rate)
          .filter(
              e ->
                  !nodes.contains(e)
                      && e.hasTime()
                      && !Collections.disjoint(e.symbols(), parameters))
          .forEach(nodes::add);
    }
    held = nodes.size();
    List<String> inputs = new ArrayList<>(system.states);
    for (Expr node : nodes) {
      int k = switches.size();
      breaks.set(k, isDiscontinuous(node));
      surfaces.set(
          k, k < ofStates && breaks.get(k) && node.op() == Expr.Op.CALL && !node.is(Fn.CEIL));
      inputs.add("#level" + k);
      levels.put(node, Expr.symbol("#level" + k));
      switches.add(Objects.requireNonNull(Switch.of(node)));
    }
    switches.addAll(system.conditions);
    inner = findInner(nodes);

    Map<String, Integer> variables = new HashMap<>(system.index);
    parameters.forEach(name -> variables.put(name, variables.size()));
    Map<String, Integer> timed = new HashMap<>(variables);
    timed.put("t", timed.size());
    Map<Expr, Expr> done = new HashMap<>();
    List<Expr> smooth =
        held == 0 ? system.rates : system.rates.stream().map(rate -> hold(rate, done)).toList();
    Function<List<Expr>, CompiledFormulas> field =
        formulas ->
            new CompiledFormulas(
                formulas,
                () -> gradients(formulas, system.rates, variables),
                inputs,
                dynamics.parameters);
    Function<List<Expr>, CompiledFormulas> map =
        formulas ->
            new CompiledFormulas(
                formulas,
                () -> Derivative.gradients(formulas, timed),
                system.states,
                dynamics.parameters);
    rates = held == 0 && parameters.isEmpty() ? dynamics.field : field.apply(smooth);
    withNormals = Suppliers.memoize(() -> field.apply(withNormals(smooth, timed, done)));
    guards = map.apply(switches.stream().map(Switch::guard).toList());
    resets =
        system.jumps.stream()
            .map(jump -> map.apply(List.copyOf(jump.assignments().values())))
            .toList();
  }

  /** The first rows have an entry wherever the plain rates have one, so that these can stand in. */
  private static List<Map<Integer, Expr>> gradients(
      List<Expr> formulas, List<Expr> plain, Map<String, Integer> variables) {
    List<Map<Integer, Expr>> rows = new ArrayList<>(Derivative.gradients(formulas, variables));
    for (int i = 0; i < plain.size(); i++) {
      Map<Integer, Expr> row = new TreeMap<>(rows.get(i));
      plain.get(i).symbols().stream()
          .filter(variables::containsKey)
          .forEach(name -> row.putIfAbsent(variables.get(name), Expr.ZERO));
      rows.set(i, row);
    }
    return rows;
  }

  private static boolean isDiscontinuous(Expr node) {
    return node.isSwitch()
        && !node.is(Fn.ABS)
        && !node.is(Fn.MAX)
        && !node.is(Fn.MIN)
        && Switch.of(node) != null;
  }

  static Stream<Expr> discontinuities(Expr formula) {
    return formula.nodes().stream().filter(HybridSystem::isDiscontinuous);
  }

  private int[][] findInner(List<Expr> nodes) {
    Map<Expr, Integer> places = new HashMap<>();
    nodes.forEach(node -> places.put(node, places.size()));
    int[][] found = new int[switches.size()][];
    for (int k = 0; k < found.length; k++) {
      found[k] =
          discontinuities(switches.get(k).guard())
              .mapToInt(node -> places.computeIfAbsent(node, this::append))
              .toArray();
    }
    return found;
  }

  private int append(Expr node) {
    switches.add(Objects.requireNonNull(Switch.of(node)));
    return switches.size() - 1;
  }

  /** Appends g' = ∂g/∂t + Σ ∂g/∂xⱼ·fⱼ. */
  private List<Expr> withNormals(
      List<Expr> field, Map<String, Integer> timed, Map<Expr, Expr> done) {
    List<Expr> formulas = new ArrayList<>(field);
    List<Expr> own =
        IntStream.range(0, ofStates)
            .mapToObj(k -> surfaces.get(k) ? hold(switches.get(k).guard(), done) : Expr.ZERO)
            .toList();
    for (Map<Integer, Expr> gradient : Derivative.gradients(own, timed)) {
      List<Expr> terms =
          new ArrayList<>(List.of(gradient.getOrDefault(timed.size() - 1, Expr.ZERO)));
      gradient.forEach(
          (j, slope) ->
              terms.add(j < field.size() ? Exprs.multiply(slope, field.get(j)) : Expr.ZERO));
      formulas.add(Exprs.add(terms));
    }
    return formulas;
  }

  /** A held formula is smooth across its switches, so a step may run past one and be cut back. */
  private Expr hold(Expr formula, Map<Expr, Expr> done) {
    for (Expr node : formula.nodes()) {
      Expr plain = node.with(node.args().stream().map(arg -> done.getOrDefault(arg, arg)).toList());
      Expr level = node.op() == Expr.Op.CALL ? levels.get(node) : null;
      done.put(node, level == null ? plain : branch(plain, level));
    }
    return done.getOrDefault(formula, formula);
  }

  private static Expr branch(Expr node, Expr level) {
    Expr a = node.arg(0);
    return switch (node.fn()) {
      case ABS -> Exprs.multiply(level, a);
      case SIGN, FLOOR -> level;
      case HEAV -> Expr.call(Fn.HEAV, level);
      case MOD -> Exprs.subtract(a, Exprs.multiply(level, node.arg(1)));
      case MAX -> Expr.call(Fn.IF, Expr.call(Fn.GREATER, level, Expr.ZERO), a, node.arg(1));
      case MIN -> Expr.call(Fn.IF, Expr.call(Fn.LESS, level, Expr.ZERO), a, node.arg(1));
      default -> node.fn().isInfix() ? Expr.call(node.fn(), level, Expr.ZERO) : node;
    };
  }
}
