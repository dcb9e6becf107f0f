package org.lieavg.internal.model;

import static org.lieavg.internal.symbolic.expression.Exprs.add;
import static org.lieavg.internal.symbolic.expression.Exprs.divide;
import static org.lieavg.internal.symbolic.expression.Exprs.multiply;
import static org.lieavg.internal.symbolic.expression.Exprs.negate;
import static org.lieavg.internal.symbolic.expression.Exprs.subtract;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.model.Trigger.Crossing;
import org.lieavg.internal.model.Trigger.Regular;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Finds the crossings that come at regular times, and gives them those times. A root search could
 * put a jump at the end of a period on either side of it; a known time cannot.
 *
 * <p>They are the crossings of a level by sin, cos or mod of t, and those of a clock: a state with
 * a constant rate that one jump resets, as in {@code clock - 12}, or moves on, as in {@code t -
 * next}.
 */
final class JumpTimes {
  /** Times that differ by this share of the interval are one time, rounded in two ways. */
  private static final double ROUNDING = 1e-9;

  private static final Expr TURN = multiply(Expr.number(2), Expr.PI);

  /** slope x + offset, with both formulas free of x. */
  private record Line(Expr slope, Expr offset) {
    Expr at(Expr x) {
      return add(multiply(slope, x), offset);
    }

    Expr root() {
      return negate(divide(offset, slope));
    }
  }

  private final Equations equations;
  private final Map<String, Double> parameters;
  private final Set<String> clocks = new HashSet<>();
  private final List<Jump> jumps = new ArrayList<>();

  JumpTimes(Equations equations, Map<String, Double> parameters) {
    this.equations = equations;
    this.parameters = parameters;
    for (Jump jump : equations.jumps()) {
      Regular times = jump.trigger() instanceof Crossing crossing ? times(crossing) : null;
      jumps.add(times == null ? jump : new Jump(times, jump.assignments(), jump.order()));
      if (jump.trigger() instanceof Regular given
          && !(isPositive(given.interval()) && Double.isFinite(value(given.first())))) {
        throw new InputException(
            "For %s, the interval comes to %s and the first time to %s. Give a positive interval and a finite time."
                .formatted(jump.describe(), value(given.interval()), value(given.first())));
      }
    }
  }

  List<Jump> jumps() {
    return List.copyOf(jumps);
  }

  /** The states whose initial values fix the times of some jumps. */
  Set<String> clocks() {
    return clocks;
  }

  /**
   * Formulas that repeat just when the jumps do: mod(t, T) stands for a jump every T, and a step
   * for one that begins later than T after the start.
   */
  List<Expr> formulas() {
    List<Expr> formulas = new ArrayList<>();
    for (Jump jump : jumps) {
      formulas.addAll(jump.formulas());
      if (jump.trigger() instanceof Regular times) {
        formulas.add(Expr.call(Fn.MOD, Expr.TIME, times.interval()));
        if (value(times.first()) - equations.start() > value(times.interval()) * (1 + ROUNDING)) {
          formulas.add(Expr.call(Fn.HEAV, subtract(Expr.TIME, times.first())));
        }
      }
    }
    return formulas;
  }

  /** Whether two lists of the same jumps put them at the same times after t0. */
  static boolean agree(List<Jump> a, List<Jump> b, double t0, Map<String, Double> parameters) {
    for (int i = 0; i < a.size(); i++) {
      if (a.get(i).trigger() instanceof Regular p && b.get(i).trigger() instanceof Regular q) {
        double interval = Evaluator.value(p.interval(), parameters);
        double first = Evaluator.value(p.first(), parameters);
        double next = first + interval * Math.max(0, Math.floor((t0 - first) / interval) + 1);
        if (Math.abs(next - Evaluator.value(q.first(), parameters)) > ROUNDING * interval
            && !p.equals(q)) {
          return false;
        }
      } else if (!a.get(i).equals(b.get(i))) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Regular times(Crossing crossing) {
    List<String> states =
        crossing.condition().symbols().stream().filter(equations.states()::contains).toList();
    return switch (states.size()) {
      case 0 -> ofWave(crossing);
      case 1 -> ofClock(crossing, states.get(0));
      default -> null;
    };
  }

  /** For a f(w t + p) + b, where f is sin, cos or mod. */
  private @Nullable Regular ofWave(Crossing crossing) {
    Expr wave =
        crossing.condition().nodes().stream()
            .filter(e -> e.hasTime() && (e.is(Fn.SIN) || e.is(Fn.COS) || e.is(Fn.MOD)))
            .findFirst()
            .orElse(null);
    if (wave == null) {
      return null;
    }
    Line outer =
        line(crossing.condition().rewrite(e -> e.equals(wave) ? Expr.symbol("#") : e), "#");
    Line phase = line(wave.arg(0), "t");
    if (outer == null
        || phase == null
        || !isConstant(outer.root())
        || !isConstant(phase.root())
        || !isPositive(phase.slope())) {
      return null;
    }
    Expr level = outer.root();
    double direction = crossing.direction() * Math.signum(value(outer.slope()));
    Expr cycle = wave.is(Fn.MOD) ? wave.arg(1) : TURN;
    Expr angle;
    if (wave.is(Fn.MOD)) {
      // It rises through the level, and falls through it where it wraps around.
      if (direction == 0 && value(level) != 0 || !isConstant(cycle) || !(value(level) >= 0)) {
        return null;
      }
      angle = direction > 0 ? level : Expr.ZERO;
      cycle = value(level) < value(cycle) ? cycle : Expr.ZERO;
    } else if (!(Math.abs(value(level)) < 1) || direction == 0 && !level.isNumber(0)) {
      return null;
    } else {
      Expr rising = level.isNumber(0) ? level : Expr.call(Fn.ASIN, level);
      angle = direction < 0 ? subtract(Expr.PI, rising) : rising;
      angle = wave.is(Fn.COS) ? subtract(angle, divide(Expr.PI, Expr.number(2))) : angle;
      cycle = direction == 0 ? Expr.PI : cycle;
    }
    Expr interval = divide(cycle, phase.slope());
    Expr some = divide(subtract(angle, phase.offset()), phase.slope());
    if (!isPositive(interval)) {
      return null;
    }
    // Whole intervals are taken off, so that no time after the start is left out.
    double late = Math.ceil((value(some) - equations.start()) / value(interval) - ROUNDING) - 1;
    return new Regular(
        subtract(some, multiply(Expr.number(Math.max(0, late)), interval)), interval);
  }

  /** For a s + b t + c, where s is a clock. */
  private @Nullable Regular ofClock(Crossing crossing, String clock) {
    List<Jump> resets =
        equations.jumps().stream().filter(j -> j.assignments().containsKey(clock)).toList();
    Expr initial = equations.initial().get(clock);
    if (resets.size() != 1
        || initial == null
        || !(resets.get(0).trigger() instanceof Crossing resetting)) {
      return null;
    }
    Expr reset = Objects.requireNonNull(resets.get(0).assignments().get(clock));
    Expr wait = waiting(resetting, clock, initial, Expr.number(equations.start()));
    Line inClock = line(resetting.condition(), clock);
    if (wait == null || inClock == null || !isPositive(wait)) {
      return null;
    }
    Expr afterReset = reset.substitute(Map.of(clock, inClock.root()));
    Expr again = waiting(resetting, clock, afterReset, Expr.TIME);
    Expr interval = again == null ? null : withoutTime(again);
    if (interval == null || !isPositive(interval)) {
      return null;
    }
    Expr first = wait;
    if (!crossing.equals(resetting)) {
      // Another alarm on the same clock rings once in a round, if its level lies within it.
      Expr alarm = waiting(crossing, clock, initial, Expr.ZERO);
      if (alarm == null || crossing.condition().hasTime() || resetting.condition().hasTime()) {
        return null;
      }
      double ahead = value(wait) - value(alarm);
      if (!(ahead >= 0 && ahead < value(interval))) {
        return null;
      }
      first = isPositive(alarm) ? alarm : add(alarm, interval);
    }
    clocks.add(clock);
    return new Regular(add(Expr.number(equations.start()), first), interval);
  }

  /** The time from t until the crossing, given the clock at t; null unless the motion is even. */
  private @Nullable Expr waiting(Crossing crossing, String clock, Expr reading, Expr t) {
    Expr rate = equations.rates().get(equations.states().indexOf(clock));
    Line inClock = line(crossing.condition(), clock);
    Line inTime = inClock == null ? null : line(inClock.offset(), "t");
    if (inClock == null || inTime == null || !isConstant(inTime.offset())) {
      return null;
    }
    Expr speed = add(multiply(inClock.slope(), rate), inTime.slope());
    if (!isConstant(speed) || value(speed) == 0 || value(speed) * crossing.direction() < 0) {
      return null;
    }
    return negate(divide(add(multiply(inClock.slope(), reading), inTime.at(t)), speed));
  }

  /** The formula at t = 0, if its t cancels; else null. */
  private @Nullable Expr withoutTime(Expr e) {
    Line line = line(e, "t");
    return line != null && value(line.slope()) == 0 && isConstant(line.offset())
        ? line.offset()
        : null;
  }

  /** The formula as a line in x with a constant slope; null if it is not one. */
  private @Nullable Line line(Expr e, String x) {
    boolean kinked = e.nodes().stream().anyMatch(n -> n.isSwitch() && n.symbols().contains(x));
    Expr slope = Derivative.of(e, x);
    Map<String, Expr> origin = new HashMap<>(Map.of(x, Expr.ZERO));
    return kinked || !isConstant(slope)
        ? null
        : new Line(slope, e.substitute(origin).rewrite(JumpTimes::withoutZeros));
  }

  private static Expr withoutZeros(Expr e) {
    return switch (e.op()) {
      case SUM -> add(e.args());
      case NEGATION -> negate(e.arg(0));
      case PRODUCT -> multiply(e.arg(0), e.arg(1));
      case QUOTIENT -> divide(e.arg(0), e.arg(1));
      default -> e;
    };
  }

  private boolean isConstant(Expr e) {
    return e.nodes().stream()
        .allMatch(
            n -> n.op() != Op.SYMBOL || n.equals(Expr.PI) || parameters.containsKey(n.name()));
  }

  private boolean isPositive(Expr e) {
    return value(e) > 0 && Double.isFinite(value(e));
  }

  private double value(Expr e) {
    return Evaluator.value(e, parameters);
  }
}
