package org.lieavg.internal.model.analysis;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Steepness;
import org.lieavg.internal.symbolic.time.Sharpness;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * What the formulas of a system imply, worked out once for all values of its parameters. What
 * depends on those values is in a {@link ForValues}. Thread-safe.
 */
public final class FormulaAnalysis {
  public final List<String> states;
  public final List<Expr> rates;
  public final List<Jump> jumps;
  public final Map<String, Integer> index = new HashMap<>();

  /** For each rate, its derivatives by the states that it holds. */
  public final Supplier<List<Map<Integer, Expr>>> gradients;

  /** The states whose rate is a constant. */
  public final BitSet steady = new BitSet();

  /** Those of them that never jump, such as a count of days. */
  public final List<Integer> clocks = new ArrayList<>();

  /** Whether no state is inside a kink or jump of the rates. */
  public final boolean smooth;

  /** The switches in which a state takes part, inner ones first. */
  public final List<Expr> switches;

  /** The conditions of the jumps that have one. */
  public final List<Switch> conditions = new ArrayList<>();

  /** The smooth terms that can change abruptly with a state. */
  final List<Steepness> steepTerms;

  /** The states in a divisor, root or logarithm, whose formulas mean nothing below 0. */
  public final int[] singular;

  public final Supplier<NarrowTerms> narrowTerms = Suppliers.memoize(() -> new NarrowTerms(this));

  private final Supplier<boolean[]> proportional = Suppliers.memoize(this::findProportional);
  private @Nullable ForValues latest;

  public FormulaAnalysis(List<String> states, List<Expr> rates, List<Jump> jumps) {
    this.states = states;
    this.rates = rates;
    this.jumps = jumps;
    states.forEach(state -> index.put(state, index.size()));
    gradients = Suppliers.memoize(() -> Derivative.gradients(rates, index));
    Set<String> jumping = new HashSet<>();
    for (Jump jump : jumps) {
      jumping.addAll(jump.assignments().keySet());
      if (jump.trigger() instanceof Trigger.Crossing crossing) {
        conditions.add(new Switch(crossing.condition(), crossing::side));
      }
    }
    for (int i = 0; i < rates.size(); i++) {
      steady.set(i, !rates.get(i).hasTime() && !hasState(rates.get(i)));
      if (steady.get(i) && !jumping.contains(states.get(i))) {
        clocks.add(i);
      }
    }
    List<Expr> kinked =
        nodes(rates).filter(node -> Switch.kinks(node, this::hasState)).distinct().toList();
    smooth = kinked.isEmpty();
    switches =
        kinked.stream()
            .filter(
                node ->
                    Switch.of(node) != null
                        && hasState(Objects.requireNonNull(Switch.of(node)).guard()))
            .toList();
    steepTerms =
        nodes(rates)
            .flatMap(node -> Stream.ofNullable(Steepness.of(node)))
            .distinct()
            .filter(term -> hasState(term.argument()))
            .toList();
    singular =
        steepTerms.stream()
            .filter(Steepness::isSingular)
            .flatMapToInt(term -> statesIn(term.argument()))
            .distinct()
            .toArray();
  }

  static Stream<Expr> nodes(List<Expr> formulas) {
    return formulas.stream().flatMap(formula -> formula.nodes().stream());
  }

  public boolean hasState(Expr e) {
    return e.symbols().stream().anyMatch(index::containsKey);
  }

  IntStream statesIn(Expr e) {
    return e.symbols().stream().mapToInt(name -> index.getOrDefault(name, -1)).filter(i -> i >= 0);
  }

  /** For each smooth term that can act in a narrow pulse, a gentle u such that it is like e^u. */
  public List<Expr> pulseExponents(List<Expr> formulas) {
    return nodes(formulas)
        .filter(node -> node.op() == Expr.Op.POWER || Steepness.of(node) != null)
        .distinct()
        .filter(this::hasState)
        .flatMap(this::exponents)
        .distinct()
        .toList();
  }

  private Stream<Expr> exponents(Expr node) {
    Steepness term = Steepness.of(node);
    if (term != null && node.op() == Expr.Op.CALL) {
      return switch (term.kind()) {
        case EXPONENTIAL -> Stream.of(term.argument());
        case TURNOVER ->
            Stream.of(
                Exprs.negate(
                    Expr.call(Fn.SQRT, Exprs.add(Expr.ONE, Exprs.power(term.argument(), 2)))));
        case SINGULAR -> Stream.empty();
      };
    }
    boolean quotient = node.op() == Expr.Op.QUOTIENT;
    Expr base = node.arg(quotient ? 1 : 0);
    Expr power = quotient ? Expr.number(-1) : node.arg(1);
    // Beneath the line, a dip of an exponential is a pulse as well.
    Stream<Expr> dips =
        base.nodes().stream()
            .filter(inner -> term != null && term.isPole() && inner.is(Fn.EXP) && hasState(inner))
            .map(inner -> Exprs.negate(inner.arg(0)));
    // The steps follow the states, and with them any power of a plain formula in the states.
    boolean hidden =
        (hasState(power) || hasState(base) && oscillates(base))
            && Sharpness.sharpens(node, e -> e.hasTime() || hasState(e));
    Expr finite = Exprs.add(Expr.call(Fn.ABS, base), Expr.number(Double.MIN_NORMAL));
    return hidden
        ? Stream.concat(dips, Stream.of(Exprs.multiply(power, Expr.call(Fn.LOG, finite))))
        : dips;
  }

  /** Whether a formula can turn back and forth while the states move steadily. */
  public boolean oscillates(Expr e) {
    return e.hasTime() || angles(e).findAny().isPresent();
  }

  /** The arguments of sin and cos in a formula that hold a state. */
  public Stream<Expr> angles(Expr e) {
    return e.nodes().stream()
        .filter(n -> (n.is(Fn.SIN) || n.is(Fn.COS)) && hasState(n))
        .map(n -> n.arg(0));
  }

  /**
   * The states whose rate has the state itself as a factor, as a population's does. The plane x = 0
   * of such a state is invariant under Y, and so under Z and Φ.
   */
  public boolean[] proportional() {
    return proportional.get();
  }

  private boolean[] findProportional() {
    boolean[] found = new boolean[states.size()];
    for (int i = 0; i < found.length; i++) {
      Expr state = Expr.symbol(states.get(i));
      found[i] = rates.get(i).rewrite(node -> vanishes(node, state) ? Expr.ZERO : node).isNumber(0);
    }
    return found;
  }

  /**
   * Whether a node is 0 where the state is, given that its arguments that are have been replaced.
   */
  private static boolean vanishes(Expr node, Expr state) {
    return switch (node.op()) {
      case SYMBOL -> node.equals(state);
      case SUM, NEGATION -> node.args().stream().allMatch(arg -> arg.isNumber(0));
      case PRODUCT -> node.args().stream().anyMatch(arg -> arg.isNumber(0));
      case QUOTIENT -> node.arg(0).isNumber(0);
      case POWER -> node.arg(0).isNumber(0) && Exprs.literal(node.arg(1)) >= 1;
      default -> false;
    };
  }

  /** Runs with the same values share one, until others follow. */
  public ForValues at(Map<String, Double> values) {
    ForValues last = latest;
    if (last == null || !last.values.equals(values)) {
      last = new ForValues(values);
      latest = last;
    }
    return last;
  }

  /** What the formulas imply for one set of values of the parameters. */
  public final class ForValues {
    /** See {@link NarrowTerms#widths}. */
    public final Supplier<double[]> widths;

    /** See {@link NarrowTerms#poleWidths}. */
    public final Supplier<double[]> poleWidths;

    private final Map<String, Double> values;
    private final Map<BitSet, Signs> signs = new ConcurrentHashMap<>();

    private ForValues(Map<String, Double> values) {
      this.values = values;
      widths = Suppliers.memoize(() -> narrowTerms.get().widths(values));
      poleWidths = Suppliers.memoize(() -> narrowTerms.get().poleWidths(values));
    }

    /** For a solution in which these states start negative. */
    public Signs signs(BitSet negative) {
      Signs known = signs.get(negative);
      if (known == null) {
        known = new Signs(FormulaAnalysis.this, values, negative);
        signs.put((BitSet) negative.clone(), known);
      }
      return known;
    }
  }
}
