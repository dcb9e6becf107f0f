package org.lieavg.averaging;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.Typeset;
import org.lieavg.internal.Columns;
import org.lieavg.internal.series.formula.BracketTable;
import org.lieavg.internal.series.typeset.BracketLatex;
import org.lieavg.internal.series.typeset.TextLines;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * An averaged term as in section 5.1. The model is written Y = X0 + f_1(t) X1 + f_2(t) X2 + ...,
 * and the term is a sum of Lie brackets of the X, in Lyndon's basis. The weight of each is a mean
 * of iterated integrals of the f. Brackets that vanish, or whose weight does, are left out.
 * Immutable.
 */
public final class Brackets implements Typeset {
  private static final int ROWS_SHOWN = 30;

  private final BracketTable brackets;

  Brackets(BracketTable brackets) {
    this.brackets = brackets;
  }

  /**
   * One row for each bracket, with the columns "bracket", "integral" (the weight as a formula),
   * "weight" (its value for the model's parameters), and the bracket's component for each state. In
   * the formula, I(f) is the integral of f - mean(f) that has mean zero, and I0(f) its value at 0.
   */
  public Table table() {
    List<BracketTable.Row> rows = brackets.rows();
    Table table =
        Table.create(
            "Lie brackets of order " + brackets.order(),
            StringColumn.create("bracket", rows.stream().map(BracketTable.Row::bracket)),
            StringColumn.create("integral", rows.stream().map(row -> row.integral().toString())),
            DoubleColumn.create("weight", rows.stream().mapToDouble(BracketTable.Row::weight)));
    return withComponents(table, rows.stream().map(BracketTable.Row::field).toList());
  }

  /** One row for each X, with the columns "field", "forcing", and its component for each state. */
  public Table fields() {
    List<BracketTable.Letter> letters = brackets.letters();
    Table table =
        Table.create(
            "Fields and their forcings",
            StringColumn.create("field", letters.stream().map(BracketTable.Letter::name)),
            StringColumn.create(
                "forcing", letters.stream().map(letter -> letter.forcing().toString())));
    return withComponents(table, letters.stream().map(BracketTable.Letter::field).toList());
  }

  private Table withComponents(Table table, List<List<Expr>> fields) {
    for (int i = 0; i < brackets.states().size(); i++) {
      int state = i;
      table.addColumns(
          StringColumn.create(
              Columns.free(table, brackets.states().get(i)),
              fields.stream().map(field -> TextLines.of(field.get(state)))));
    }
    return table;
  }

  /** The fields, then each bracket with its weight. A long list gives way to a count. */
  @Override
  public String latex() {
    return BracketLatex.of(brackets, ROWS_SHOWN);
  }

  @Override
  public String toString() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "U"
                    + brackets.order()
                    + " is the sum of "
                    + brackets.rows().size()
                    + " bracket(s)"));
    brackets.rows().stream()
        .limit(ROWS_SHOWN)
        .forEach(
            row ->
                lines.add(
                    row.bracket()
                        + " times "
                        + Printer.rounded(row.weight(), 6)
                        + " = "
                        + Printer.brief(row.integral())));
    brackets.letters().stream()
        .limit(ROWS_SHOWN)
        .forEach(
            letter ->
                lines.add(
                    letter.name()
                        + " is the field that "
                        + Printer.brief(letter.forcing())
                        + " multiplies"));
    lines.add(brackets.legend());
    return String.join("\n  ", lines);
  }
}
