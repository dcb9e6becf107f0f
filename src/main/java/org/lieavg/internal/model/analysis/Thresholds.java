package org.lieavg.internal.model.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Periods;
import org.lieavg.internal.symbolic.time.Switch;

/**
 * The guards of switches and jumps, and the exponents of pulses, whose range over a period can
 * drift from one period to the next. Last come the grips of the switches on a solution that slides,
 * which have no formula. Thread-safe.
 */
public final class Thresholds {
  /** Beneath the line, a power above this makes a pulse without tails: 1/(1 + (x − 1)^8). */
  private static final double GENTLE_POWER = 2;

  /** Above this power, Hill's function x^n/(K^n + x^n) is a switch. */
  private static final double STEEP_POWER = 8;

  /** The jumps' conditions, then the other sharp guards, then the rest. */
  private final List<Switch> switches = new ArrayList<>();

  private final int triggers;
  private final int sharp;
  private final int firstGrip;
  private final int size;
  private final @Nullable Program program;

  /** The drifting nodes are switches in time alone. */
  public Thresholds(FormulaAnalysis system, List<Expr> drifting, List<String> parameters) {
    system.conditions.forEach(this::add);
    triggers = switches.size();
    List<Expr> nodes = candidates(system, system::hasState);
    nodes.stream().filter(n -> isSharp(n, system)).map(Switch::of).forEach(this::add);
    sharp = switches.size();
    nodes.stream().filter(n -> !isSharp(n, system)).map(Switch::of).forEach(this::add);
    drifting.stream().map(Switch::of).forEach(this::add);
    List<Expr> formulas = new ArrayList<>(switches.stream().map(Switch::guard).toList());
    formulas.addAll(
        system.pulseExponents(Stream.concat(system.rates.stream(), changes(system)).toList()));
    firstGrip = formulas.size();
    size = firstGrip + system.switches.size();
    program = firstGrip == 0 ? null : new Program(formulas, system.states, parameters);
  }

  private void add(@Nullable Switch own) {
    // A guard such as that of mod(t + x, 1) gains a level in every period.
    if (own != null && (!own.guard().hasTime() || own.isSign())) {
      switches.add(own);
    }
  }

  private static Stream<Expr> changes(FormulaAnalysis system) {
    return system.jumps.stream().flatMap(jump -> jump.assignments().values().stream());
  }

  /** The switches in the rates and in the jumps' new values, as written or implied. */
  private static List<Expr> candidates(FormulaAnalysis system, Predicate<Expr> wanted) {
    return Stream.concat(system.rates.stream(), changes(system))
        .filter(wanted)
        .flatMap(formula -> formula.nodes().stream())
        .flatMap(
            node -> node.isSwitch() ? Stream.concat(Stream.of(node), implied(node)) : implied(node))
        .filter(node -> !node.is(Fn.IF) && wanted.test(node))
        .distinct()
        .toList();
  }

  /** Switches for what acts only now and then, though no written guard changes sides for it. */
  private static Stream<Expr> implied(Expr node) {
    if (node.op() == Expr.Op.QUOTIENT) {
      return flanks(node.arg(1)).map(guard -> Expr.call(Fn.ABS, guard));
    }
    // Low tide and daylight each come in every period, but together only in some.
    boolean overlaps =
        isConjunction(node)
            && node.hasTime()
            && support(node.arg(0)) != null
            && support(node.arg(1)) != null;
    return Stream.ofNullable(overlaps ? support(node) : null).map(g -> Expr.call(Fn.ABS, g));
  }

  /** Guards that change sign where a high power in a divisor makes the quotient rise or fall. */
  private static Stream<Expr> flanks(Expr divisor) {
    if (divisor.op() != Expr.Op.SUM) {
      return Stream.empty();
    }
    boolean steep = divisor.args().size() == 2 && bases(divisor, STEEP_POWER).findAny().isPresent();
    return Stream.concat(
        bases(divisor, GENTLE_POWER)
            .filter(b -> b.nodes().stream().anyMatch(e -> e.op() == Expr.Op.SUM)),
        steep ? Stream.of(Exprs.subtract(divisor.arg(0), divisor.arg(1))) : Stream.empty());
  }

  /** The bases of the powers in a formula that may be higher than the given one. */
  private static Stream<Expr> bases(Expr formula, double power) {
    return formula.nodes().stream()
        .filter(e -> e.op() == Expr.Op.POWER && !(Exprs.literal(e.arg(1)) <= power))
        .map(e -> e.arg(0));
  }

  private static boolean isConjunction(Expr e) {
    return e.op() == Expr.Op.PRODUCT || e.is(Fn.AND) || e.is(Fn.IF) && e.arg(2).isNumber(0);
  }

  /** A formula that is negative only where e is switched off; null if e has no such switch. */
  private static @Nullable Expr support(Expr e) {
    if (isConjunction(e)) {
      Expr a = support(e.arg(0));
      Expr b = support(e.arg(1));
      return a == null ? b : b == null ? a : Expr.call(Fn.MIN, a, b);
    } else if (e.op() == Expr.Op.NEGATION || e.op() == Expr.Op.QUOTIENT) {
      return support(e.arg(0));
    } else if (e.op() != Expr.Op.CALL) {
      return null;
    }
    return switch (e.fn()) {
      case HEAV -> e.arg(0);
      case MAX -> e.arg(0).isNumber(0) ? e.arg(1) : e.arg(1).isNumber(0) ? e.arg(0) : null;
      case GREATER, AT_LEAST -> Exprs.subtract(e.arg(0), e.arg(1));
      case LESS, AT_MOST -> Exprs.subtract(e.arg(1), e.arg(0));
      default -> null;
    };
  }

  /** Whether the node jumps, and at a level other than the 0 that a state may decay to. */
  private static boolean isSharp(Expr node, FormulaAnalysis system) {
    Switch own = Switch.of(node);
    if (own == null
        || node.op() != Expr.Op.CALL
        || node.is(Fn.ABS)
        || node.is(Fn.MAX)
        || node.is(Fn.MIN)) {
      return false;
    }
    return Exprs.terms(own.guard()).stream()
        .anyMatch(term -> !system.hasState(term) && !term.isNumber(0));
  }

  /** The switches in time alone that do not repeat with the period, such as a moving sunrise. */
  public static List<Expr> drifting(
      FormulaAnalysis system, double period, Map<String, Double> parameters) {
    return candidates(system, Expr::hasTime).stream()
        .filter(node -> !system.hasState(node))
        .filter(node -> !Periods.repeats(node, period, parameters))
        .toList();
  }

  public int size() {
    return size;
  }

  public int firstGrip() {
    return firstGrip;
  }

  /** Whether the k-th formula is the condition of a jump. */
  public boolean isTrigger(int k) {
    return k < triggers;
  }

  /** Whether it matters which side the k-th guard is on, however near to 0 it is. */
  public boolean isSharp(int k) {
    return k < sharp || k >= firstGrip;
  }

  /** Whether the k-th formula is the exponent of a pulse, and not a guard. */
  public boolean isExponent(int k) {
    return k >= switches.size() && k < firstGrip;
  }

  /** The branch that a value of the k-th guard selects. */
  public double level(int k, double value) {
    return k < firstGrip ? switches.get(k).level(value) : Math.signum(value);
  }

  /** The formulas as a function of t and the states, for one thread. */
  public VectorFunction bind(double[] parameters) {
    return program == null ? (t, x, out) -> {} : program.bind(parameters);
  }
}
