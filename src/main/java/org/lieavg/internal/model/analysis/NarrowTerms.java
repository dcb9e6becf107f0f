package org.lieavg.internal.model.analysis;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Steepness;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * How narrow the steep terms are, and where. To steps that may err by more than its width such a
 * term is a jump, at which they would chatter or stick, or which they would pass unnoticed.
 */
public final class NarrowTerms {
  /** Widths at 0 are looked for between these powers of 2. */
  private static final int LOWEST = -256;

  private static final int HIGHEST = 256;

  /** A pole is looked at from these shares of its distance from 0, as powers of 2. */
  private static final int FARTHEST = -3;

  private static final int NEAREST = -43;

  /** It is felt where halving the distance changes the rate by this share. */
  private static final double FELT = 0.25;

  /** The distance of a state from a switch, or from the middle of a smoothed jump. */
  public record Distance(int state, Expr formula, boolean smooth) {}

  /** The divisors that are linear in a state, and so have one zero. */
  public final List<Expr> divisors;

  private final FormulaAnalysis system;

  /**
   * For each divisor, rates that hold it, with numbers for the parts that vary without its states.
   */
  private final Supplier<List<List<Expr>>> isolatedRates = Suppliers.memoize(this::isolate);

  /**
   * Those within another divisor, as 1 − s is in 1/(1 + K/(1 − s)), whose pole lies just beyond.
   */
  private final Set<Expr> nested;

  NarrowTerms(FormulaAnalysis system) {
    this.system = system;
    divisors =
        system.steepTerms.stream()
            .filter(term -> term.isPole() && term.argument().op() == Expr.Op.SUM)
            .map(Steepness::argument)
            .distinct()
            .filter(this::isLinear)
            .toList();
    nested =
        FormulaAnalysis.nodes(
                system.steepTerms.stream()
                    .filter(Steepness::isPole)
                    .map(Steepness::argument)
                    .toList())
            .flatMap(node -> Stream.ofNullable(Steepness.of(node)))
            .filter(Steepness::isPole)
            .map(Steepness::argument)
            .collect(Collectors.toSet());
  }

  private boolean isLinear(Expr divisor) {
    return !divisor.hasTime()
        && divisor.nodes().stream().noneMatch(e -> e.isSwitch() && system.hasState(e))
        && !system.hasState(Derivative.of(divisor, firstState(divisor)));
  }

  private String firstState(Expr e) {
    return system.states.get(system.statesIn(e).findFirst().orElseThrow());
  }

  /**
   * For each state, the least K of the terms that turn over as it leaves 0, such as s/(K + s) or
   * tanh(s/K), while t and the others are 0; or infinity. It is right within a factor 2.
   */
  double[] widths(Map<String, Double> parameters) {
    double[] widths = new double[system.states.size()];
    Arrays.fill(widths, Double.POSITIVE_INFINITY);
    for (Steepness term : system.steepTerms) {
      system
          .statesIn(term.argument())
          .forEach(
              i -> {
                DoubleUnaryOperator u = along(term.argument(), system.states.get(i), parameters);
                double rest = u.applyAsDouble(0);
                double turn = term.isSingular() ? Math.abs(rest) : 1;
                widths[i] =
                    Math.min(widths[i], least(s -> Math.abs(u.applyAsDouble(s) - rest) >= turn));
              });
    }
    return widths;
  }

  private static DoubleUnaryOperator along(Expr e, String state, Map<String, Double> parameters) {
    return s ->
        Evaluator.value(e, name -> name.equals(state) ? s : parameters.getOrDefault(name, 0.0));
  }

  /** By halving the exponent. A term that is singular at 0 itself has no width. */
  private static double least(DoublePredicate turned) {
    int low = LOWEST;
    int high = HIGHEST;
    while (high - low > 1) {
      int middle = (low + high) / 2;
      if (turned.test(Math.scalb(1.0, middle))) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low == LOWEST || high == HIGHEST ? Double.POSITIVE_INFINITY : Math.scalb(1.0, high);
  }

  /**
   * For each divisor, the share of its zero within which a pole there is felt; infinity if there is
   * none, or it is felt from afar. Beyond that of (1 − s)/(K + 1 − s) the term is near 1 again, so
   * a step could pass it and never notice. The rates are evaluated, so the spelling does not
   * matter.
   */
  double[] poleWidths(Map<String, Double> parameters) {
    double[] widths = new double[divisors.size()];
    Arrays.fill(widths, Double.POSITIVE_INFINITY);
    for (int k = 0; k < widths.length; k++) {
      Expr divisor = divisors.get(k);
      String state = firstState(divisor);
      double zero =
          -along(divisor, state, parameters).applyAsDouble(0)
              / Evaluator.value(Derivative.of(divisor, state), parameters);
      for (Expr rate : isolatedRates.get().get(k)) {
        DoubleUnaryOperator f = along(rate, state, parameters);
        widths[k] =
            Math.min(
                widths[k],
                poleWidth(share -> f.applyAsDouble(zero * (1 - share)), nested.contains(divisor)));
      }
    }
    return widths;
  }

  private List<List<Expr>> isolate() {
    Map<Expr, List<Expr>> found = new LinkedHashMap<>();
    divisors.forEach(divisor -> found.put(divisor, new ArrayList<>()));
    for (Expr rate : system.rates) {
      for (Expr node : rate.nodes()) {
        List<Expr> own = found.get(node);
        if (own != null && own.size() < 2) {
          own.add(
              isolated(rate, node.symbols().stream().filter(system.index::containsKey).toList()));
        }
      }
    }
    return List.copyOf(found.values());
  }

  private Expr isolated(Expr e, List<String> states) {
    if (Collections.disjoint(e.symbols(), states)) {
      // Any number will do that cancels nothing.
      return e.hasTime() || system.hasState(e) ? Expr.number(1.5 + Math.sin(e.hashCode()) / 3) : e;
    }
    return e.with(e.args().stream().map(arg -> isolated(arg, states)).toList());
  }

  /** Takes the rate by the distance from the zero, as a share of that. */
  private static double poleWidth(DoubleUnaryOperator rate, boolean nested) {
    double far = Math.max(Math.abs(rate.applyAsDouble(0.3)), Math.abs(rate.applyAsDouble(0.7)));
    DoublePredicate felt =
        share -> Math.abs(rate.applyAsDouble(share) - rate.applyAsDouble(2 * share)) > FELT * far;
    if (felt.test(Math.scalb(1.0, FARTHEST)) || !nested && !felt.test(Math.scalb(1.0, NEAREST))) {
      return Double.POSITIVE_INFINITY;
    }
    return IntStream.rangeClosed(NEAREST, FARTHEST)
        .mapToDouble(power -> Math.scalb(1.0, power))
        .filter(felt)
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * A switch with the guard g is |g|/|∂g/∂x| away. A smoothed jump such as tanh((v − 0.3)/w) turns
   * over while a formula u moves by about 1, and so is max(1, |u|)/|∂u/∂x| away, or wide.
   */
  public List<Distance> distances() {
    List<Distance> found = new ArrayList<>();
    add(
        system.switches.stream().map(node -> Objects.requireNonNull(Switch.of(node)).guard()),
        false,
        found);
    // A monomial turns over near 0, which its width covers.
    add(
        system.steepTerms.stream()
            .flatMap(this::turning)
            .filter(
                u ->
                    u.nodes().stream()
                        .anyMatch(
                            e ->
                                (e.op() == Expr.Op.SUM || e.op() == Expr.Op.CALL)
                                    && system.hasState(e))),
        true,
        found);
    return found;
  }

  /** The u of a term: its argument, or b/ε where ε + b is a divisor or under a root. */
  private Stream<Expr> turning(Steepness term) {
    if (!term.isSingular()) {
      return Stream.of(term.argument());
    }
    List<Expr> terms = Exprs.terms(term.argument());
    Expr epsilon = Exprs.add(terms.stream().filter(e -> !system.hasState(e)).toList());
    Expr rest = Exprs.add(terms.stream().filter(system::hasState).toList());
    return epsilon.isNumber(0) ? Stream.empty() : Stream.of(Exprs.divide(rest, epsilon));
  }

  private void add(Stream<Expr> candidates, boolean smooth, List<Distance> found) {
    List<Expr> watched = candidates.distinct().toList();
    List<Map<Integer, Expr>> gradients = Derivative.gradients(watched, system.index);
    for (int k = 0; k < watched.size(); k++) {
      Expr size = Expr.call(Fn.ABS, watched.get(k));
      Expr reach = smooth ? Expr.call(Fn.MAX, Expr.ONE, size) : size;
      gradients
          .get(k)
          .forEach(
              (i, slope) -> {
                // A clock has no error.
                if (!system.clocks.contains(i)) {
                  found.add(
                      new Distance(
                          i,
                          Expr.binary(Expr.Op.QUOTIENT, reach, Expr.call(Fn.ABS, slope)),
                          smooth));
                }
              });
    }
  }
}
