package org.lieavg.internal.kernel.display;

import com.google.common.html.HtmlEscapers;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lieavg.Tabular;
import org.lieavg.Typeset;
import org.lieavg.averaging.Report;
import org.lieavg.averaging.Trajectory;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table as HTML, under its caption and warnings. A long or wide one shows its two ends. It has
 * only the tags that nbconvert's sanitizer lets through, which p, th and thead are not.
 */
final class TableDisplay {
  private static final int WHOLE_ROWS = 40;
  private static final int END_ROWS = 5;
  private static final int WHOLE_COLUMNS = 20;
  private static final int END_COLUMNS = 6;
  private static final int GAP = -1;
  private static final MathContext DIGITS = new MathContext(8);
  private static final String WARNING =
      "<div class=\"lieavg-warning\" style=\"border-left:4px solid #d55e00;background-color:#fdf0e6;"
          + "color:#000;padding:6px 10px;margin:6px 0\"><strong>Warning:</strong> ";

  private TableDisplay() {}

  static DisplayData of(Tabular result) {
    String description = result.toString();
    var text = new StringBuilder(description);
    var html = new StringBuilder();
    for (String warning : result.warnings()) {
      html.append(WARNING).append(escape(warning)).append("</div>");
      if (!description.contains(warning)) {
        text.append("\nWarning: ").append(warning);
      }
    }
    if (result instanceof Report report && !report.reason().isEmpty()) {
      html.append(line(report.reason()));
    }
    html.append(html(result.table(), description.lines().findFirst().orElse("")));
    if (result instanceof Trajectory run && run.report().errorEstimate().isPresent()) {
      html.append(html(run.report().table(), "Estimated errors"));
    }
    var data = new DisplayData(text.toString());
    String formula = result instanceof Typeset typeset ? "$$" + escape(typeset.latex()) + "$$" : "";
    data.putHTML(formula + untypeset(html));
    return data;
  }

  static DisplayData of(Table table) {
    var data = new DisplayData(table.print());
    data.putHTML(untypeset(html(table, Objects.requireNonNullElse(table.name(), ""))));
    return data;
  }

  /** Keeps MathJax 2 and 3 from reading dollar signs in the user's text as formulas. */
  private static String untypeset(CharSequence html) {
    return "<div class=\"lieavg-table tex2jax_ignore mathjax_ignore\">" + html + "</div>";
  }

  private static String html(Table table, String caption) {
    List<Integer> rows = ends(table.rowCount(), WHOLE_ROWS, END_ROWS);
    List<Integer> columns = ends(table.columnCount(), WHOLE_COLUMNS, END_COLUMNS);
    var html = new StringBuilder(caption.isBlank() ? "" : line(caption));
    html.append(
        "<table style=\"margin-left:0\"><tr style=\"background:none;border-bottom:1px solid #999\">");
    for (int c : columns) {
      html.append(
          c == GAP
              ? "<td>…</td>"
              : cell(table.column(c), "<strong>" + escape(table.column(c).name()) + "</strong>"));
    }
    html.append("</tr>");
    for (int r : rows) {
      html.append("<tr>");
      for (int c : columns) {
        html.append(
            r == GAP || c == GAP
                ? "<td>…</td>"
                : cell(table.column(c), escape(text(table.column(c), r))));
      }
      html.append("</tr>");
    }
    html.append("</table>");
    if (rows.isEmpty() || rows.contains(GAP) || columns.contains(GAP)) {
      html.append(
          line(
              String.format(
                  Locale.ROOT, "%,d rows × %,d columns", table.rowCount(), table.columnCount())));
    }
    return html.toString();
  }

  private static List<Integer> ends(int count, int whole, int end) {
    return count <= whole
        ? IntStream.range(0, count).boxed().toList()
        : IntStream.rangeClosed(0, 2 * end)
            .mapToObj(i -> i < end ? i : i == end ? GAP : count - 1 - 2 * end + i)
            .toList();
  }

  private static String line(String text) {
    return "<div style=\"margin:6px 0\">" + escape(text) + "</div>";
  }

  private static String cell(Column<?> column, String html) {
    String side = column instanceof NumericColumn<?> ? "right" : "left";
    return "<td style=\"text-align:" + side + "\">" + html + "</td>";
  }

  // Tablesaw prints 1e-12 in full, and 1e-40 as 0.
  private static String text(Column<?> column, int row) {
    if (column instanceof DoubleColumn numbers && Double.isFinite(numbers.getDouble(row))) {
      double value = numbers.getDouble(row);
      BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
      int exponent = rounded.precision() - rounded.scale() - 1;
      if (value == Math.rint(value) && Math.abs(value) < 1e15) {
        return Long.toString((long) value);
      }
      return exponent >= -3 && exponent < DIGITS.getPrecision()
          ? rounded.toPlainString()
          : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }
    return column.getString(row);
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }
}
