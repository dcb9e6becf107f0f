package org.lieavg.internal.model;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Latex;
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
    draft.entries(Kind.JUMP).forEach(entry -> jump(Objects.requireNonNull(entry.jump()), lines));
    frame(replaced(model), lines);
    lines.values(model.parameters());
    if (model.start() != 0) {
      lines.note("starts at t = " + Printer.number(model.start()));
    }
    model.warnings().forEach(warning -> lines.note("Warning: " + warning));
    return lines.toString();
  }

  private static void jump(Jump jump, LatexLines lines) {
    Latex latex = lines.latex();
    String occasion;
    if (jump.trigger() instanceof Trigger.Regular times) {
      occasion =
          "\\text{every }"
              + latex.of(times.interval())
              + (times.first().isNumber(0) ? "" : "\\text{ from }t = " + latex.of(times.first()));
    } else {
      Trigger.Crossing crossing = (Trigger.Crossing) jump.trigger();
      occasion =
          "\\text{when }%s\\text{ %s through }0"
              .formatted(latex.of(crossing.condition()), Jump.verb(crossing));
    }
    String changes =
        jump.assignments().entrySet().stream()
            .map(e -> LatexNames.symbol(e.getKey()) + " \\leftarrow " + latex.of(e.getValue()))
            .collect(Collectors.joining(",\\quad "));
    lines.row("&" + occasion + "\\colon\\quad " + changes);
  }

  /** The states that the model's frame replaces, as formulas in its variables. */
  public static Map<String, Expr> replaced(Definition model) {
    Change change = model.change();
    Map<String, Expr> replaced = new LinkedHashMap<>();
    for (int i = 0; change != null && i < model.states().size(); i++) {
      String state = model.states().get(i);
      if (!change.forward().get(i).equals(Expr.symbol(state))) {
        replaced.put(state, change.forward().get(i));
      }
    }
    return replaced;
  }

  /** Adds a change of variables, unless it is empty. */
  public static LatexLines frame(Map<String, Expr> replaced, LatexLines lines) {
    if (!replaced.isEmpty()) {
      lines.note("in the frame");
    }
    replaced.forEach((state, formula) -> lines.equation(LatexNames.symbol(state), formula));
    return lines;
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
