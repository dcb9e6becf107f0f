package org.lieavg.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Latex;
import org.lieavg.internal.symbolic.expression.LatexLines;
import org.lieavg.internal.symbolic.expression.LatexNames;
import org.lieavg.internal.symbolic.expression.Printer;

/** Sets a model as its author wrote it. */
public final class Typesetting {
  /** In operations; a longer rate is left out. */
  private static final int LONGEST_RATE = 60;

  private Typesetting() {}

  /** The name and period, the equations, what they use, the frame, and the values given. */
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
    draft.entries(Kind.REACTION).forEach(entry -> reaction(entry, timed, lines));
    Set<String> species = model.equations().mechanism().sources().keySet();
    for (Kind kind :
        List.of(Kind.EQUATION, Kind.FORCING, Kind.FUNCTION, Kind.QUANTITY, Kind.OUTPUT)) {
      for (Entry entry : draft.entries(kind)) {
        if (entry.samples() != null) {
          lines.equation(left(entry), "\\text{measured}");
        } else if (kind == Kind.EQUATION && species.contains(entry.name())) {
          if (!isImplied(entry, model)) {
            Expr rest = entry.formula().substitute(timed);
            List<Expr> terms = new ArrayList<>(List.of(Expr.symbol("reactions")));
            terms.addAll(Exprs.terms(rest));
            lines.equation(left(entry), Expr.sum(terms));
          }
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
    Map<String, Double> initial = new LinkedHashMap<>();
    draft.entries(Kind.INITIAL).stream()
        .filter(entry -> !isImplied(entry, model))
        .forEach(entry -> initial.put(entry.name(), model.initial(entry.name())));
    lines.values(initial, "(" + lines.latex().number(model.start()) + ")", "initial values");
    if (model.start() != 0) {
      lines.note("starts at t = " + Printer.number(model.start()));
    }
    model.warnings().forEach(warning -> lines.note("Warning: " + warning));
    return lines.toString();
  }

  /** Whether an entry is the zero that a species has for its own equation or its initial value. */
  public static boolean isImplied(Entry entry, Definition model) {
    return (entry.kind() == Kind.EQUATION || entry.kind() == Kind.INITIAL)
        && entry.formula().isNumber(0)
        && model.equations().mechanism().sources().containsKey(entry.name());
  }

  private static void reaction(Entry entry, Map<String, Expr> timed, LatexLines lines) {
    Reaction reaction = Objects.requireNonNull(entry.reaction());
    List<String> reactants = side(reaction.reactants(), lines);
    if (reaction.light()) {
      reactants.add(reactants.isEmpty() ? "h\\nu" : " + h\\nu");
    }
    List<String> products = side(reaction.products(), lines);
    if (products.isEmpty()) {
      products.add("\\varnothing");
    }
    Expr formula = entry.formula().substitute(timed);
    products.add(
        (reaction.massAction() ? "\\qquad k = " : "\\qquad \\text{rate} = ")
            + (formula.size() > LONGEST_RATE ? "\\cdots" : lines.latex().of(formula)));
    lines.broken(
        (entry.name().isEmpty() ? "" : LatexNames.text("(" + entry.name() + ")") + "\\quad ")
            + (reactants.isEmpty() ? "\\varnothing" : String.join("", reactants))
            + " &\\longrightarrow ",
        products);
  }

  private static List<String> side(Map<String, Double> amounts, LatexLines lines) {
    List<String> terms = new ArrayList<>();
    amounts.forEach(
        (species, n) ->
            terms.add(
                (n < 0 ? " - " : terms.isEmpty() ? "" : " + ")
                    + (Math.abs(n) == 1 ? "" : lines.latex().number(Math.abs(n)) + "\\,")
                    + LatexNames.species(species)));
    return terms;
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
