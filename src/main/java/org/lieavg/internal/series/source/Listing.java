package org.lieavg.internal.series.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.internal.series.typeset.TermLayout;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/** What an exported program computes, whatever its language. */
public record Listing(
    List<String> comments, Map<String, Double> parameters, List<Routine> routines) {

  /**
   * A function of t and a vector.
   *
   * @param via a routine that is applied to the argument first, if any
   */
  public record Routine(
      String name, String purpose, @Nullable String via, List<String> inputs, List<Expr> outputs) {}

  /** One function, named value. */
  public static Listing of(NamedFormula statement) {
    List<String> states = statement.form().states();
    String what = statement.symbol().isEmpty() ? "The averaged field" : statement.symbol();
    return new Listing(
        Stream.concat(Stream.of(statement.model().name()), statement.notes().stream()).toList(),
        statement.parameters(),
        List.of(
            new Routine(
                "value",
                what + " at z = " + tuple(states),
                null,
                states,
                TermLayout.numeric(statement.form()))));
  }

  /** The functions rates, pullback and inverse, and those of the frame that they need. */
  public static Listing of(SymbolicExpansion formulas) {
    Definition model = formulas.request().model();
    StandardForm form = formulas.form();
    List<String> z = form.states();
    List<String> framed = z.subList(0, model.states().size());
    List<Routine> routines = new ArrayList<>();
    routines.add(
        new Routine(
            "rates",
            "The averaged field at z = " + tuple(z),
            null,
            z,
            TermLayout.numeric(formulas.field().form())));
    List<ClosedForm> maps = formulas.maps();
    List<Expr> direct = withIdentity(maps.get(0)).subList(0, framed.size());
    Map<String, Expr> clock = form.clock() ? Map.of(z.get(z.size() - 1), Expr.TIME) : Map.of();
    List<Expr> inverse = withIdentity(maps.get(1)).stream().map(e -> e.substitute(clock)).toList();
    String pullback =
        "The forced system's " + tuple(model.states()) + " at time t, from the averaged state";
    String start = "The averaged state at time t, from the forced system's ";
    Change change = model.change();
    if (change == null) {
      routines.add(new Routine("pullback", pullback, null, z, direct));
      routines.add(new Routine("inverse", start + tuple(framed), null, framed, inverse));
    } else {
      routines.add(
          new Routine(
              "corrected", "The pullback, still in the frame's variables", null, z, direct));
      routines.add(
          new Routine(
              "pullback",
              pullback,
              "corrected",
              framed,
              change.forward().stream().map(formulas::fixed).toList()));
      if (change.inverse().isEmpty()) {
        routines.add(
            new Routine(
                "uncorrected",
                start + tuple(framed) + " in the frame, which has no inverse formula",
                null,
                framed,
                inverse));
      } else {
        routines.add(
            new Routine(
                "framed",
                "The frame's " + tuple(framed) + " from " + tuple(model.states()),
                null,
                model.states(),
                change.inverse().stream().map(formulas::fixed).toList()));
        routines.add(
            new Routine("inverse", start + tuple(model.states()), "framed", framed, inverse));
      }
    }
    return new Listing(formulas.comments(), formulas.parameters(), routines);
  }

  /** The system z' = the formula. */
  public static Draft draft(NamedFormula formula, String name) {
    Draft draft = Draft.named(name);
    for (Map.Entry<String, Double> parameter : formula.parameters().entrySet()) {
      draft =
          draft.with(
              Entry.of(Kind.PARAMETER, parameter.getKey(), Expr.number(parameter.getValue()), ""));
    }
    List<Expr> rates = TermLayout.numeric(formula.form());
    for (int i = 0; i < rates.size(); i++) {
      draft = draft.with(Entry.of(Kind.EQUATION, formula.form().states().get(i), rates.get(i), ""));
    }
    return draft;
  }

  /** The components of z + the form. */
  public static List<Expr> withIdentity(ClosedForm form) {
    List<Expr> changes = TermLayout.numeric(form);
    List<Expr> components = new ArrayList<>();
    for (int i = 0; i < changes.size(); i++) {
      List<Expr> terms = new ArrayList<>(List.of(Expr.symbol(form.states().get(i))));
      terms.addAll(Exprs.terms(changes.get(i)));
      components.add(Exprs.add(terms));
    }
    return components;
  }

  private static String tuple(List<String> names) {
    return "(" + Names.list(names) + ")";
  }
}
