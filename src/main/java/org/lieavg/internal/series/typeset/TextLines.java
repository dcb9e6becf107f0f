package org.lieavg.internal.series.typeset;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;

/** Equations as plain text, in the notation that models are written in. */
public final class TextLines {
  private static final int EQUATIONS_SHOWN = 40;
  private static final int SIZE_SHOWN = 400;

  private TextLines() {}

  /** One line for each equation; when folded, a count stands for what is too long to read. */
  public static List<String> equations(List<String> left, List<Expr> right, boolean folded) {
    int shown = folded ? Math.min(left.size(), EQUATIONS_SHOWN) : left.size();
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < shown; i++) {
      lines.add(left.get(i) + " = " + (folded ? folded(right.get(i)) : of(right.get(i))));
    }
    if (shown < left.size()) {
      lines.add("... (" + (left.size() - shown) + " more equations)");
    }
    return lines;
  }

  /** A formula in full, with no brackets round a product that is a factor. */
  public static String of(Expr e) {
    return e.rewrite(node -> node.op() == Op.PRODUCT ? product(node.arg(0), node.arg(1)) : node)
        .toString();
  }

  private static Expr product(Expr a, Expr b) {
    return b.op() == Op.PRODUCT || b.op() == Op.QUOTIENT
        ? Expr.binary(b.op(), product(a, b.arg(0)), b.arg(1))
        : Expr.binary(Op.PRODUCT, a, b);
  }

  private static String folded(Expr e) {
    if (e.size() <= SIZE_SHOWN) {
      return of(e);
    }
    List<Expr> terms = Exprs.terms(e);
    int shown = 0;
    for (int size = terms.get(0).size();
        size <= SIZE_SHOWN && shown + 1 < terms.size();
        size += terms.get(shown).size()) {
      shown++;
    }
    int hidden = Exprs.countTerms(Expr.sum(terms.subList(shown, terms.size())));
    return shown == 0
        ? Printer.brief(e) + " (" + hidden + " terms in all)"
        : of(Expr.sum(terms.subList(0, shown))) + " + ... (" + hidden + " more terms)";
  }
}
