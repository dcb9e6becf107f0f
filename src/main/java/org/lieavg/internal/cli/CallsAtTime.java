package org.lieavg.internal.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/** Measurements are laid over the model's time, which is wrong for a function of w*t, say. */
final class CallsAtTime {
  /** An argument of a function that ends up as the time of a measured forcing. */
  private record Slot(String function, int position) {
    boolean isFilledBy(Expr call) {
      return call.op() == Op.APPLY && call.name().equals(function) && position < call.args().size();
    }
  }

  private CallsAtTime() {}

  /** Refuses a call of the name at anything but t, with this advice. */
  static void require(Draft draft, String name, String advice) {
    Set<Slot> slots = new HashSet<>(Set.of(new Slot(name, 0)));
    Deque<Slot> waiting = new ArrayDeque<>(slots);
    while (!waiting.isEmpty()) {
      Slot slot = waiting.remove();
      for (Entry entry : draft.entries()) {
        for (Expr call : entry.formula().nodes().stream().filter(slot::isFilledBy).toList()) {
          List<String> clocks = clocks(call.arg(slot.position()), entry);
          if (clocks.isEmpty()) {
            throw entry.error(
                "%s is called %s %s, not at t. %s"
                    .formatted(
                        name,
                        slot.function().equals(name) ? "as" : "through",
                        Printer.brief(call),
                        advice));
          }
          Slot outer = new Slot(entry.name(), entry.arguments().indexOf(clocks.get(0)));
          if (clocks.size() == 1 && outer.position() >= 0 && slots.add(outer)) {
            waiting.add(outer);
          }
        }
      }
    }
  }

  /** The t, or the arguments handed on, that an expression merely shifts or wraps; else none. */
  private static List<String> clocks(Expr e, Entry within) {
    if (e.op() == Op.SUM) {
      return e.args().stream().filter(Expr::hasTime).count() > 1
          ? List.of()
          : e.args().stream()
              .filter(term -> term.hasTime() == e.hasTime())
              .flatMap(term -> clocks(term, within).stream())
              .toList();
    } else if (e.is(Fn.MOD)) {
      return clocks(e.arg(0), within);
    }
    boolean plain = e.op() == Op.SYMBOL && (e.hasTime() || within.arguments().contains(e.name()));
    return plain ? List.of(e.name()) : List.of();
  }
}
