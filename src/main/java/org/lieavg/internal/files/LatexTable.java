package org.lieavg.internal.files;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.symbolic.expression.LatexCharacters;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A tabular that pdfLaTeX sets with no package, whatever its font encoding. */
public final class LatexTable {
  private static final MathContext DIGITS = new MathContext(6);
  private static final Map<Character, String> COMMANDS =
      Map.of(
          '\\', "\\textbackslash{}",
          '~', "\\textasciitilde{}",
          '^', "\\textasciicircum{}",
          '<', "\\textless{}",
          '>', "\\textgreater{}",
          '|', "\\textbar{}",
          '"', "\\texttt{\\char34}",
          '`', "\\`{}");

  private LatexTable() {}

  public static void write(Table table, Writer out) throws IOException {
    out.write("\\begin{tabular}{");
    for (Column<?> column : table.columns()) {
      out.write(column instanceof NumericColumn ? 'r' : 'l');
    }
    out.write("}\n\\hline\n");
    out.write(line(table.columnNames().stream().map(LatexTable::text).toList()) + "\\hline\n");
    for (int i = 0; i < table.rowCount(); i++) {
      Interrupts.check();
      int row = i;
      out.write(line(table.columns().stream().map(column -> cell(column, row)).toList()));
    }
    out.write("\\hline\n\\end{tabular}\n");
  }

  private static String line(List<String> cells) {
    // The line break before would take a leading bracket or star as its own option.
    return String.join(" & ", cells).replaceFirst("^\\s*[\\[*]", "{}$0") + " \\\\\n";
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    Object value = column.get(row);
    if (value instanceof Double || value instanceof Float) {
      return "$" + number(((Number) value).doubleValue()) + "$";
    }
    return value instanceof Number ? "$" + value + "$" : text(String.valueOf(value));
  }

  private static String number(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "\\infty" : "-\\infty";
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -3 && exponent < DIGITS.getPrecision()) {
      return rounded.toPlainString();
    }
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "\\times10^{" + exponent + "}";
  }

  private static String text(String text) {
    String latex =
        LatexCharacters.letters(text).stream()
            .map(LatexTable::character)
            .collect(Collectors.joining());
    // TeX would join these into dashes and quotation marks.
    return LatexCharacters.checked(latex, "the table's entry " + Names.quote(text))
        .replaceAll("([-'])(?=\\1)", "$1{}");
  }

  private static String character(String letter) {
    char c = letter.charAt(0);
    String name = String.valueOf(Character.getName(c));
    String base = Normalizer.normalize(letter, Normalizer.Form.NFKC);
    if (Character.isISOControl(c)) {
      return " ";
    } else if (c >= 128 && !base.equals(letter) && name.matches(".*SU(B|PER)SCRIPT.*")) {
      return (name.contains("SUBSCRIPT") ? "\\textsubscript{" : "\\textsuperscript{")
          + text(base)
          + "}";
    } else if (LatexCharacters.isText(letter)) {
      return "#$%&_{}".contains(letter) ? "\\" + letter : COMMANDS.getOrDefault(c, letter);
    }
    return LatexCharacters.bare(letter)
        .map(tex -> tex.isEmpty() ? "" : "$" + tex + "$")
        .orElse(letter);
  }
}
