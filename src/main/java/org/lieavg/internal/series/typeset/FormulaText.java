package org.lieavg.internal.series.typeset;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Typesetting;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.LatexLines;
import org.lieavg.internal.symbolic.expression.LatexNames;

/** A formula as it is read, in LaTeX or in plain text. */
public record FormulaText(NamedFormula formula) {
  /** Adds the averaged equations and the frame. */
  public static LatexLines equations(SymbolicExpansion formulas, LatexLines lines) {
    return Typesetting.frame(formulas.frame(), new FormulaText(formulas.field()).typeset(lines));
  }

  /** The form whose terms are written. */
  public ClosedForm shown() {
    return ComplexForm.of(AngleSums.combined(formula.form(), formula.model()), formula.model());
  }

  /** One component: that of a state as it is shown, or of a part of a complex one. */
  public Expr component(String state) {
    ClosedForm shown = shown();
    boolean part = !shown.states().contains(state) && formula.form().states().contains(state);
    ClosedForm form = part ? formula.form() : shown;
    return components(form).get(form.indexOf(state));
  }

  private List<Expr> components(ClosedForm shown) {
    String by = formula.collected();
    return by == null ? TermLayout.of(shown) : TermLayout.collected(shown, by);
  }

  /** The notes, and what the named functions are. */
  private List<String> remarks() {
    List<String> names = formula.curves().stream().map(Expr::name).toList();
    List<String> remarks = new ArrayList<>(formula.notes());
    if (!names.isEmpty()) {
      remarks.add(
          "Periodic functions, scaled to a largest size of about 1 and tabulated by functions(): "
              + Names.list(names)
              + ".");
    }
    return remarks;
  }

  public LatexLines typeset(LatexLines lines) {
    String symbol = formula.symbol();
    ClosedForm shown = shown();
    List<Expr> components = components(shown);
    for (int i = 0; i < components.size(); i++) {
      String state = shown.states().get(i);
      lines.equation(
          symbol.isEmpty()
              ? LatexNames.rate(state)
              : "\\left["
                  + LatexNames.symbol(symbol)
                  + "\\right]_{"
                  + LatexNames.symbol(state)
                  + "}",
          components.get(i));
    }
    remarks().forEach(lines::note);
    return lines;
  }

  /** One line for each component, then the remarks as comments. */
  public List<String> text(boolean folded) {
    String symbol = formula.symbol();
    ClosedForm shown = shown();
    List<String> left =
        shown.states().stream()
            .map(state -> symbol.isEmpty() ? state + "'" : symbol + "[" + state + "]")
            .toList();
    List<String> lines = new ArrayList<>(TextLines.equations(left, components(shown), folded));
    remarks().forEach(remark -> lines.add("# " + remark));
    return lines;
  }
}
