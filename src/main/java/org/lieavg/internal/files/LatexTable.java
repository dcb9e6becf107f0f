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
import org.lieavg.internal.symbolic.expression.LatexNames;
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
  private static final String SIGNS = "−≤≥≈≠∞∂√∫∑∈′";
  private static final List<String> SIGN_COMMANDS =
      List.of("- \\le \\ge \\approx \\ne \\infty \\partial \\surd \\int \\sum \\in {}'".split(" "));

  /** Greek letters that have no command, and are set as Latin ones. */
  private static final String LOOK_LATIN = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";

  private static final String LATIN = "ABEZHIKMNOPTXo";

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
    return text.codePoints()
        .mapToObj(LatexTable::character)
        .collect(Collectors.joining())
        // TeX would join these into dashes and quotation marks.
        .replaceAll("([-'])(?=\\1)", "$1{}");
  }

  private static String character(int c) {
    String plain = Character.toString(c);
    String name = String.valueOf(Character.getName(c));
    if (Character.isISOControl(c)) {
      return " ";
    } else if ("#$%&_{}".contains(plain)) {
      return "\\" + plain;
    } else if (c < 128) {
      return COMMANDS.getOrDefault((char) c, plain);
    } else if (SIGNS.contains(plain)) {
      return "$" + SIGN_COMMANDS.get(SIGNS.indexOf(c)) + "$";
    } else if (LOOK_LATIN.contains(plain)) {
      return String.valueOf(LATIN.charAt(LOOK_LATIN.indexOf(c)));
    } else if (LatexNames.isGreek(c)) {
      return "$" + LatexNames.symbol(plain) + "$";
    }
    String base = Normalizer.normalize(plain, Normalizer.Form.NFKC);
    if (!base.equals(plain) && name.matches(".*SU(B|PER)SCRIPT.*")) {
      return (name.contains("SUBSCRIPT") ? "\\textsubscript{" : "\\textsuperscript{")
          + text(base)
          + "}";
    }
    return plain;
  }
}
