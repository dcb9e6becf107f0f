package org.lieavg.internal.symbolic.expression;

import static java.util.Collections.nCopies;
import static org.lieavg.internal.symbolic.expression.Expr.ONE;
import static org.lieavg.internal.symbolic.expression.Expr.ZERO;
import static org.lieavg.internal.symbolic.expression.Expr.call;
import static org.lieavg.internal.symbolic.expression.Expr.number;
import static org.lieavg.internal.symbolic.expression.Exprs.add;
import static org.lieavg.internal.symbolic.expression.Exprs.divide;
import static org.lieavg.internal.symbolic.expression.Exprs.multiply;
import static org.lieavg.internal.symbolic.expression.Exprs.negate;
import static org.lieavg.internal.symbolic.expression.Exprs.power;
import static org.lieavg.internal.symbolic.expression.Exprs.subtract;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lieavg.internal.Interrupts;

/** Partial derivatives. Those of kinks and jumps hold away from the kink or jump. */
public final class Derivative {
  private Derivative() {}

  public static Expr of(Expr e, String variable) {
    Map<Expr, Expr> done = new IdentityHashMap<>();
    Expr result = ZERO;
    for (Expr node : e.nodes()) {
      List<Expr> d = node.args().stream().map(arg -> done.getOrDefault(arg, ZERO)).toList();
      if (node.op() == Expr.Op.SYMBOL) {
        result = node.name().equals(variable) ? ONE : ZERO;
      } else {
        result = chained(node, d);
      }
      done.put(node, result);
    }
    return result;
  }

  /**
   * For each formula, its derivatives by the variables in it, in the order of their numbers. A part
   * that formulas share is differentiated once, so the cost follows the number of entries.
   */
  public static List<Map<Integer, Expr>> gradients(
      List<Expr> formulas, Map<String, Integer> variables) {
    Map<Expr, Map<Integer, Expr>> done = new IdentityHashMap<>();
    return formulas.stream().map(formula -> gradient(formula, variables, done)).toList();
  }

  private static Map<Integer, Expr> gradient(
      Expr e, Map<String, Integer> variables, Map<Expr, Map<Integer, Expr>> done) {
    if (e.args().isEmpty()) {
      Integer variable = e.op() == Expr.Op.SYMBOL ? variables.get(e.name()) : null;
      return variable == null ? Map.of() : Map.of(variable, ONE);
    }
    Map<Integer, Expr> known = done.get(e);
    if (known != null) {
      return known;
    }
    Interrupts.check();
    // By variable, the derivatives of the arguments; a sum needs only those that are not zero.
    Map<Integer, List<Expr>> inner = new TreeMap<>();
    for (int i = 0; i < e.args().size(); i++) {
      for (Map.Entry<Integer, Expr> part : gradient(e.arg(i), variables, done).entrySet()) {
        if (e.op() == Expr.Op.SUM) {
          inner.computeIfAbsent(part.getKey(), unused -> new ArrayList<>()).add(part.getValue());
        } else {
          inner
              .computeIfAbsent(
                  part.getKey(), unused -> new ArrayList<>(nCopies(e.args().size(), ZERO)))
              .set(i, part.getValue());
        }
      }
    }
    Map<Integer, Expr> row = new LinkedHashMap<>();
    Map<List<Expr>, Expr> alike = new HashMap<>();
    inner.forEach(
        (variable, d) -> row.put(variable, alike.computeIfAbsent(d, same -> chained(e, same))));
    done.put(e, row);
    return row;
  }

  private static Expr chained(Expr e, List<Expr> d) {
    return d.stream().allMatch(part -> part.isNumber(0)) ? ZERO : chain(e, d);
  }

  private static Expr chain(Expr e, List<Expr> d) {
    Expr a = e.arg(0);
    Expr da = d.get(0);
    return switch (e.op()) {
      case SUM -> add(d);
      case NEGATION -> negate(da);
      case PRODUCT -> add(multiply(da, e.arg(1)), multiply(a, d.get(1)));
      case QUOTIENT -> divide(subtract(da, multiply(e, d.get(1))), e.arg(1));
      case POWER ->
          add(
              multiply(multiply(e.arg(1), power(a, lower(e.arg(1)))), da),
              multiply(multiply(e, call(Fn.LOG, a)), d.get(1)));
      case CURVE -> multiply(Expr.curve(e.name(), e.curve(), (int) e.value() + 1, a), da);
      case CALL -> e.fn().arity() == 1 ? multiply(outer(e), da) : several(e, d);
      default -> throw new IllegalStateException("Unresolved: " + e);
    };
  }

  private static Expr lower(Expr exponent) {
    double r = Exprs.literal(exponent);
    return r == Math.rint(r) ? number(r - 1) : subtract(exponent, ONE);
  }

  private static Expr outer(Expr e) {
    Expr a = e.arg(0);
    Expr square = power(a, 2);
    return switch (e.fn()) {
      case SIN -> call(Fn.COS, a);
      case COS -> negate(call(Fn.SIN, a));
      case TAN -> add(ONE, power(e, 2));
      case ASIN -> power(subtract(ONE, square), -0.5);
      case ACOS -> negate(power(subtract(ONE, square), -0.5));
      case ATAN -> divide(ONE, add(ONE, square));
      case SINH -> call(Fn.COSH, a);
      case COSH -> call(Fn.SINH, a);
      case TANH -> subtract(ONE, power(e, 2));
      case ASINH -> power(add(square, ONE), -0.5);
      case ACOSH -> power(subtract(square, ONE), -0.5);
      case ATANH -> divide(ONE, subtract(ONE, square));
      case EXP -> e;
      case LOG -> divide(ONE, a);
      case LOG10 -> divide(ONE, multiply(call(Fn.LOG, number(10)), a));
      case SQRT -> divide(power(a, -0.5), number(2));
      case CBRT -> divide(ONE, multiply(number(3), power(e, 2)));
      case ERF -> gaussian(square);
      case ERFC -> negate(gaussian(square));
      case ABS -> call(Fn.SIGN, a);
      default -> ZERO;
    };
  }

  private static Expr gaussian(Expr square) {
    return divide(multiply(number(2), call(Fn.EXP, negate(square))), call(Fn.SQRT, Expr.PI));
  }

  private static Expr several(Expr e, List<Expr> d) {
    Expr a = e.arg(0);
    Expr b = e.arg(1);
    return switch (e.fn()) {
      case ATAN2 ->
          divide(
              subtract(multiply(b, d.get(0)), multiply(a, d.get(1))),
              add(power(a, 2), power(b, 2)));
      case BESSELJ ->
          multiply(
              divide(
                  subtract(call(Fn.BESSELJ, lower(a), b), call(Fn.BESSELJ, add(a, ONE), b)),
                  number(2)),
              d.get(1));
      case MOD -> subtract(d.get(0), multiply(d.get(1), call(Fn.FLOOR, divide(a, b))));
      case MAX -> call(Fn.IF, call(Fn.AT_LEAST, a, b), d.get(0), d.get(1));
      case MIN -> call(Fn.IF, call(Fn.AT_MOST, a, b), d.get(0), d.get(1));
      case IF -> call(Fn.IF, a, d.get(1), d.get(2));
      default -> ZERO;
    };
  }
}
