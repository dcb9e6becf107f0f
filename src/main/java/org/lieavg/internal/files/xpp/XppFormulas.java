package org.lieavg.internal.files.xpp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Dialect;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/** Formulas as XPPAUT can take them: in its operators, and in parts that fit its buffers. */
final class XppFormulas {
  /** XPPAUT has room for 1024 characters and 1024 tokens, of which a number takes three. */
  private static final int ROOM = 900;

  private final XppNames names;
  private final List<String> fixed = new ArrayList<>();
  private final Map<Expr, Expr> parts = new HashMap<>();
  private final Set<String> fallbacks = new TreeSet<>();

  XppFormulas(XppNames names) {
    this.names = names;
  }

  /** The fixed quantities, in the order in which XPPAUT must evaluate them. */
  List<String> fixed() {
    return fixed;
  }

  Set<String> fallbacks() {
    return fallbacks;
  }

  void fix(String name, Expr formula) {
    String text = print(formula);
    fixed.add(name + "=" + text);
  }

  /** The text of a formula; parts that do not fit on its line become fixed quantities. */
  String print(Expr formula) {
    return text(lowered(formula).rewrite(this::fitted));
  }

  /** The formula without what XPPAUT lacks or reads otherwise. */
  Expr lowered(Expr formula) {
    return formula.rewrite(
        node -> {
          String fallback = node.op() == Op.CALL ? XppLackingFunctions.definition(node.fn()) : null;
          if (fallback != null) {
            fallbacks.add(fallback);
          }
          if (node.is(Fn.UNEQUAL)) {
            return isZero(Expr.call(Fn.EQUAL, node.arg(0), node.arg(1)));
          } else if (node.is(Fn.NOT)) {
            return isZero(node.arg(0));
          } else if (node.op() == Op.CURVE) {
            return writtenOut(node);
          }
          return node.op() == Op.NUMBER ? Expr.number(node.value()) : node;
        });
  }

  static String text(Expr formula) {
    return Printer.print(formula, Dialect.XPP);
  }

  private static Expr isZero(Expr e) {
    return Expr.call(Fn.EQUAL, e, Expr.ZERO);
  }

  /** A table would need a second file and even spacing, so the pieces go into the formula. */
  private Expr writtenOut(Expr node) {
    Curve curve = node.curve();
    double[] knots = curve.knots();
    Expr start = Expr.number(knots[0]);
    Expr span = Expr.number(curve.span());
    Expr offset = Exprs.subtract(node.arg(0), start);
    Expr inside =
        curve.isPeriodic()
            ? Expr.call(Fn.MOD, offset, span)
            : Expr.call(Fn.MAX, Expr.ZERO, Expr.call(Fn.MIN, offset, span));
    int order = (int) node.value();
    Expr body =
        pieces(curve, knots, order, part(inside.rewrite(this::fitted)), 0, knots.length - 1);
    if (curve.isPeriodic() || order == 0) {
      return body;
    }
    Expr within =
        Expr.call(
            Fn.AND, Expr.call(Fn.AT_LEAST, offset, Expr.ZERO), Expr.call(Fn.LESS, offset, span));
    return Exprs.multiply(within, body);
  }

  private static Expr pieces(Curve curve, double[] knots, int order, Expr at, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to) / 2;
      return Expr.call(
          Fn.IF,
          Expr.call(Fn.LESS, at, Expr.number(knots[middle] - knots[0])),
          pieces(curve, knots, order, at, from, middle),
          pieces(curve, knots, order, at, middle, to));
    }
    Expr local = Exprs.subtract(at, Expr.number(knots[from] - knots[0]));
    double[] c = curve.coefficients(from);
    Expr sum = Expr.ZERO;
    for (int k = c.length - 1; k >= order; k--) {
      double coefficient = c[k];
      for (int j = 0; j < order; j++) {
        coefficient *= k - j;
      }
      sum = Exprs.add(Expr.number(coefficient), Exprs.multiply(local, sum));
    }
    return sum;
  }

  /** The node, whose arguments each fit on a line, made to fit as well. */
  private Expr fitted(Expr node) {
    Interrupts.check();
    Expr e = node;
    while (cost(e) > ROOM) {
      List<Expr> args = new ArrayList<>(e.args());
      if (e.op() == Op.SUM) {
        e = Expr.sum(grouped(args));
      } else {
        Expr longest = args.stream().max(Comparator.comparingInt(XppFormulas::cost)).orElseThrow();
        args.set(args.indexOf(longest), part(longest));
        e = e.with(args);
      }
    }
    return e;
  }

  private List<Expr> grouped(List<Expr> terms) {
    List<Expr> groups = new ArrayList<>();
    List<Expr> group = new ArrayList<>();
    int used = 0;
    for (Expr term : terms) {
      int cost = cost(term) + 3;
      if (used + cost > ROOM && !group.isEmpty()) {
        groups.add(part(Expr.sum(group)));
        group.clear();
        used = 0;
      }
      group.add(term);
      used += cost;
    }
    groups.add(part(Expr.sum(group)));
    return groups;
  }

  private Expr part(Expr formula) {
    return parts.computeIfAbsent(
        formula,
        key -> {
          String name = names.fresh("part");
          fixed.add(name + "=" + text(formula));
          return Expr.symbol(name);
        });
  }

  /** No less than either the characters or the tokens. */
  private static int cost(Expr e) {
    return text(e).length() + 2 * numbers(e);
  }

  private static int numbers(Expr e) {
    return e.op() == Op.NUMBER ? 1 : e.args().stream().mapToInt(XppFormulas::numbers).sum();
  }
}
