package org.lieavg.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.LatexLines;
import org.lieavg.internal.expression.LatexNames;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Entry.Kind;

/** Sets a model as its author wrote it. */
public final class Typesetting {
  private Typesetting() {}

  /** The name and period, the equations, what they use, the frame, and the parameters' values. */
  public static String of(Definition model) {
    double period = model.periodOrNaN();
    LatexLines lines = LatexLines.folded();
    lines.note(
        model.name() + (Double.isNaN(period) ? "" : ", period " + Printer.rounded(period, 6)));
    Draft draft = model.draft();
    Map<String, Expr> timed = new HashMap<>();
    draft
        .entries(Kind.FORCING)
        .forEach(f -> timed.put(f.name(), Expr.apply(f.name(), List.of(Expr.TIME))));
    for (Kind kind :
        List.of(Kind.EQUATION, Kind.FORCING, Kind.FUNCTION, Kind.QUANTITY, Kind.OUTPUT)) {
      for (Entry entry : draft.entries(kind)) {
        if (entry.samples() != null) {
          lines.equation(left(entry), "\\text{measured}");
        } else {
          lines.equation(
              left(entry),
              entry.arguments().isEmpty() ? entry.formula().substitute(timed) : entry.formula());
        }
      }
    }
    frame(model, lines);
    return lines.values(model.parameters()).toString();
  }

  /** Adds the change of variables, if the model has one. */
  public static void frame(Definition model, LatexLines lines) {
    Change change = model.change();
    if (change != null) {
      lines.note("in the frame");
      for (int i = 0; i < model.states().size(); i++) {
        String state = model.states().get(i);
        if (!change.forward().get(i).equals(Expr.symbol(state))) {
          lines.equation(LatexNames.symbol(state), change.forward().get(i));
        }
      }
    }
  }

  private static String left(Entry entry) {
    String symbol = LatexNames.symbol(entry.name());
    return switch (entry.kind()) {
      case EQUATION -> LatexNames.rate(entry.name());
      case FORCING -> symbol + "(t)";
      case FUNCTION ->
          entry.arguments().stream()
              .map(LatexNames::symbol)
              .collect(Collectors.joining(", ", symbol + "(", ")"));
      default -> symbol;
    };
  }
}
