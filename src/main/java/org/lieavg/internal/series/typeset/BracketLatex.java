package org.lieavg.internal.series.typeset;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.lieavg.internal.series.formula.BracketTable;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Latex;
import org.lieavg.internal.symbolic.expression.LatexNames;

/** Sets a table of brackets. */
public final class BracketLatex {
  private static final int LARGEST_SHOWN = 45;
  private static final Latex LATEX = new Latex(6);

  private BracketLatex() {}

  public static String of(BracketTable table, int most) {
    List<String> rows =
        new ArrayList<>(List.of("\\text{field} & \\text{forcing} & & \\text{components}"));
    table.letters().stream()
        .limit(most)
        .forEach(
            x ->
                rows.add(
                    name(x.name()) + " & " + formula(x.forcing()) + " & & " + vector(x.field())));
    count(table.letters().size() - most, "fields", rows);
    rows.add(
        "\\hline \\text{bracket in } U_{"
            + table.order()
            + "} & \\text{weight} & \\text{value} & \\text{components}");
    table.rows().stream()
        .limit(most)
        .forEach(
            row ->
                rows.add(
                    String.join(
                        " & ",
                        name(row.bracket()),
                        formula(row.integral()),
                        LATEX.number(row.weight()),
                        vector(row.field()))));
    count(table.rows().size() - most, "brackets", rows);
    return "\\begin{array}{l}\n\\begin{array}{llrl}\n"
        + String.join(" \\\\[4pt]\n", rows)
        + "\n\\end{array} \\\\\n"
        + LatexNames.text(table.legend())
        + "\n\\end{array}";
  }

  private static void count(int hidden, String what, List<String> rows) {
    if (hidden > 0) {
      rows.add("\\cdots & \\text{(" + hidden + " more " + what + ")}");
    }
  }

  private static String name(String bracket) {
    return "{" + bracket.replaceAll("X(\\d+)", "X_{$1}") + "}";
  }

  private static String formula(Expr e) {
    return e.size() > LARGEST_SHOWN ? "\\text{(" + Exprs.countTerms(e) + " terms)}" : LATEX.of(e);
  }

  private static String vector(List<Expr> field) {
    return field.size() > 4
        ? "\\text{(" + field.size() + " components)}"
        : field.stream()
            .map(BracketLatex::formula)
            .collect(Collectors.joining(" \\\\ ", "\\begin{pmatrix}", "\\end{pmatrix}"));
  }
}
