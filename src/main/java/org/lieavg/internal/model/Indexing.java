package org.lieavg.internal.model;

import java.util.HashSet;
import java.util.Map;
import org.lieavg.InputException;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/** Writes out one formula in the index i for the cells 1 to n. */
public final class Indexing {
  private Indexing() {}

  /** Adds the entries name1 to name<i>n</i>. In a ring, indices wrap around. */
  public static Draft expand(Draft draft, Entry template, int cells, boolean ring) {
    if (cells < 1 || cells > Equations.MAX_STATES) {
      throw new InputException(
          template.name()
              + " has "
              + cells
              + " cells. Give it between 1 and "
              + Equations.MAX_STATES
              + ".");
    }
    Draft next = draft;
    for (int i = 1; i <= cells; i++) {
      Expr formula =
          template
              .formula()
              .substitute(Map.of("i", Expr.number(i)))
              .rewrite(
                  node -> node.op() == Expr.Op.INDEXED ? cell(template, node, cells, ring) : node);
      next = next.with(Entry.of(template.kind(), template.name() + i, formula, ""));
    }
    return next;
  }

  /** The number of states name1, name2, ... that the draft has. */
  public static int count(Draft draft, String name) {
    var states = new HashSet<>(draft.entries(Kind.EQUATION).stream().map(Entry::name).toList());
    int cells = 0;
    while (states.contains(name + (cells + 1))) {
      cells++;
    }
    return cells;
  }

  private static Expr cell(Entry template, Expr node, int cells, boolean ring) {
    double index = Evaluator.value(node.arg(0), Map.of());
    if (index != (int) index || !ring && index < 0) {
      throw template.error(
          "the index of "
              + node
              + " in "
              + template.describe()
              + " must be a whole number, made from i and numbers, and in a chain at least 0.");
    }
    return Expr.symbol(
        node.name() + (ring ? Math.floorMod((int) index - 1, cells) + 1 : (int) index));
  }
}
