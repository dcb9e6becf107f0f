package org.lieavg.internal.symbolic.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.Conditions.AtMost;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * The phase interval [0, 1], cut where some functions of the phase t switch. The cuts are formulas
 * in the parameters, and are put in order by the parameters' values.
 */
final class Partition {
  private static final int MAX_PIECES = 64;

  /** The values are moved by up to this share, so that only cuts that always meet are one. */
  private static final double NUDGE = 1e-7;

  private static final double SAME = 1e-13;

  /** A move of the values that parts any two periods that agree by coincidence. */
  private static final double DETUNING = 1e-2;

  private final NormalForm normal;
  private final Map<String, Double> values;
  private final List<Expr> ends = new ArrayList<>(List.of(Expr.ZERO, Expr.ONE));
  private final Set<AtMost> conditions = new LinkedHashSet<>();

  private Partition(NormalForm normal, Map<String, Double> values) {
    this.normal = normal;
    this.values = moved(values, NUDGE);
  }

  /** Null unless every switch has a guard that is piecewise linear in the phase. */
  static @Nullable Partition of(List<Expr> factors, NormalForm normal, Map<String, Double> values) {
    if (!factors.stream().allMatch(new Shift(1, moved(values, DETUNING))::preserves)) {
      return null;
    }
    Partition partition = new Partition(normal, values);
    // Arguments come before what uses them, so a guard is known piece by piece when its turn comes.
    for (Expr node : factors.stream().flatMap(f -> f.nodes().stream()).distinct().toList()) {
      for (int j = 0; node.hasTime() && node.isSwitch() && j < partition.size(); ) {
        int before = partition.size();
        if (before > MAX_PIECES || !partition.cut(node, j)) {
          return null;
        }
        j += partition.size() == before ? 1 : 0;
      }
    }
    for (int j = 0; j < partition.size(); j++) {
      partition.require(partition.width(j));
    }
    return partition;
  }

  /** Towards zero, and up from it, which keeps a duty cycle between 0 and 1. */
  private static Map<String, Double> moved(Map<String, Double> values, double share) {
    Random random = new Random(1);
    Map<String, Double> moved = new HashMap<>();
    new TreeMap<>(values)
        .forEach(
            (name, x) ->
                moved.put(name, x - share * random.nextDouble(0.1, 1) * (x == 0 ? -1 : x)));
    return moved;
  }

  int size() {
    return ends.size() - 1;
  }

  Expr start(int piece) {
    return ends.get(piece);
  }

  Expr width(int piece) {
    return Exprs.subtract(ends.get(piece + 1), ends.get(piece));
  }

  /** While these hold, the cuts keep their order and no new one enters. */
  Conditions conditions() {
    return new Conditions(List.copyOf(conditions));
  }

  /** Cuts a piece once, if the node switches in it. Returns false if it cannot tell where. */
  private boolean cut(Expr node, int piece) {
    if (node.op() == Expr.Op.CURVE) {
      return false;
    }
    Switch change = Switch.of(node);
    if (change == null) {
      // A logical operation switches where its conditions do.
      return node.args().stream()
          .limit(node.is(Fn.IF) ? 1 : 2)
          .allMatch(condition -> isNumber(normal.simplify(on(piece, condition))));
    } else if (isNumber(normal.simplify(on(piece, change.guard())))) {
      return true;
    } else if (change.isSign()) {
      return cutAtZero(change.guard(), piece);
    }
    double level = change.level(inMiddle(piece, change.guard()));
    Expr unit = node.is(Fn.MOD) ? node.arg(1) : Expr.ONE;
    int before = size();
    for (int k = 0; k <= 1 && size() == before; k++) {
      Expr step = Exprs.multiply(Expr.number(level + k), unit);
      if (!cutAtZero(Exprs.subtract(node.arg(0), step), piece)) {
        return false;
      }
    }
    return true;
  }

  private boolean cutAtZero(Expr guard, int piece) {
    Expr line = on(piece, guard);
    Expr slope = normal.simplify(Derivative.of(line, "t"));
    if (slope.hasTime() || slope.isNumber(0)) {
      return false;
    }
    Expr root =
        normal.simplify(Exprs.divide(Exprs.negate(line.substitute(Map.of("t", Expr.ZERO))), slope));
    Expr before = Exprs.subtract(ends.get(piece), root);
    Expr after = Exprs.subtract(root, ends.get(piece + 1));
    require(value(slope) > 0 ? slope : Exprs.negate(slope));
    if (value(before) > -SAME) {
      require(before);
    } else if (value(after) > -SAME) {
      require(after);
    } else {
      ends.add(piece + 1, root);
    }
    return Double.isFinite(value(root));
  }

  private void require(Expr nonNegative) {
    Atoms atoms = normal.atoms();
    Poly<Scalar> p = normal.of(nonNegative);
    if (Math.abs(value(nonNegative)) > SAME && !isNumber(atoms.expr(p))) {
      conditions.add(AtMost.nonNegative(atoms, p));
    }
  }

  /** The formula with each switch replaced by the branch that it takes on a piece. */
  Expr on(int piece, Expr e) {
    if (!e.hasTime()) {
      return e;
    } else if (!e.isSwitch()) {
      return e.with(e.args().stream().map(arg -> on(piece, arg)).toList());
    }
    Expr a = e.arg(0);
    double first = inMiddle(piece, a);
    return switch (e.fn()) {
      case ABS -> first < 0 ? Exprs.negate(on(piece, a)) : on(piece, a);
      case MAX, MIN -> on(piece, e.arg(inMiddle(piece, e) == first ? 0 : 1));
      case IF -> on(piece, e.arg(first != 0 ? 1 : 2));
      case MOD -> {
        Expr turns = Expr.number(Math.floor(first / inMiddle(piece, e.arg(1))));
        yield Exprs.subtract(on(piece, a), Exprs.multiply(turns, on(piece, e.arg(1))));
      }
      default -> Expr.number(inMiddle(piece, e));
    };
  }

  private double inMiddle(int piece, Expr e) {
    double t = (value(ends.get(piece)) + value(ends.get(piece + 1))) / 2;
    return Evaluator.value(e, name -> name.equals("t") ? t : values.getOrDefault(name, Double.NaN));
  }

  private double value(Expr e) {
    return Evaluator.value(e, values);
  }

  private static boolean isNumber(Expr e) {
    return Set.of("pi").containsAll(e.symbols());
  }
}
