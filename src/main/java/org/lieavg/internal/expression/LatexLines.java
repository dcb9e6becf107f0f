package org.lieavg.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.expression.Expr.Op;

/** Equations one under another, broken to the width of a page and, for a screen, folded. */
public final class LatexLines {
  /** In characters, roughly. */
  private static final int WIDTH = 62;

  private static final int NOTE_WIDTH = 84;
  private static final int EQUATIONS_SHOWN = 24;
  private static final int TERMS_SHOWN = 24;
  private static final int LARGEST_TERM_SHOWN = 400;
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\\\(frac|mathrm|text|mathopen|mathclose|left|right|operatorname|,)|[{}^_ ]|\\\\(?=sin|cos|tan)");

  private final boolean folded;
  private final Latex latex;
  private final List<String> rows = new ArrayList<>();
  private int equations;
  private int counted;

  private LatexLines(boolean folded, int digits) {
    this.folded = folded;
    this.latex = new Latex(digits);
  }

  /** For a screen: six digits, and a count in place of what is too long to read. */
  public static LatexLines folded() {
    return new LatexLines(true, 6);
  }

  /** For a document: every term and every digit. */
  public static LatexLines complete() {
    return new LatexLines(false, 17);
  }

  public Latex latex() {
    return latex;
  }

  /** Adds free text, broken between words. */
  public LatexLines note(String text) {
    countHidden();
    StringBuilder line = new StringBuilder();
    for (String word : text.strip().split("\\s+", -1)) {
      if (!line.isEmpty() && line.length() + word.length() > NOTE_WIDTH) {
        rows.add("&" + LatexNames.text(line.toString()));
        line.setLength(0);
      }
      line.append(line.isEmpty() ? "" : " ").append(word);
    }
    rows.add("&" + LatexNames.text(line.toString()));
    return this;
  }

  /** Adds left = right, where the left side is LaTeX. */
  public LatexLines equation(String left, Expr right) {
    if (admits()) {
      List<String> pieces = new ArrayList<>();
      pieces(right, pieces);
      wrap(left + " &= ", "&\\quad {}", pieces);
    }
    return this;
  }

  /** Adds left = right, where both sides are LaTeX. */
  public LatexLines equation(String left, String right) {
    if (admits()) {
      rows.add(left + " &= " + right);
    }
    return this;
  }

  /** Adds the values of parameters, several to a line. */
  public LatexLines values(Map<String, Double> values) {
    countHidden();
    List<String> pieces = new ArrayList<>();
    int shown = folded ? Math.min(values.size(), TERMS_SHOWN) : values.size();
    values.entrySet().stream()
        .limit(shown)
        .forEach(
            e ->
                pieces.add(
                    LatexNames.symbol(e.getKey())
                        + " = "
                        + latex.number(e.getValue())
                        + (pieces.size() + 1 < values.size() ? ",\\quad " : "")));
    if (shown < values.size()) {
      pieces.add(more(values.size() - shown, "parameters"));
    }
    if (!pieces.isEmpty()) {
      wrap("&", "&", pieces);
    }
    return this;
  }

  private boolean admits() {
    return !folded || ++equations <= EQUATIONS_SHOWN;
  }

  private void countHidden() {
    int hidden = equations - EQUATIONS_SHOWN - counted;
    if (hidden > 0) {
      rows.add("&" + more(hidden, hidden == 1 ? "equation" : "equations"));
      counted += hidden;
    }
  }

  private static String more(int count, String what) {
    return "\\cdots\\ \\text{(" + count + " more " + what + ")}";
  }

  /** Cuts a formula where a line may break: between terms, also inside a last bracket. */
  private void pieces(Expr e, List<String> out) {
    List<Expr> terms = e.op() == Op.SUM ? e.args() : List.of(e);
    int shown = folded && terms.size() > TERMS_SHOWN + 1 ? TERMS_SHOWN : terms.size();
    for (int i = 0; i < shown; i++) {
      Interrupts.check();
      Expr term = terms.get(i);
      Expr body = term.op() == Op.NEGATION ? term.arg(0) : term;
      String sign = body != term ? " - " : i == 0 ? "" : " + ";
      Expr last = body.op() == Op.PRODUCT ? body.arg(1) : body;
      boolean large = folded && body.size() > LARGEST_TERM_SHOWN;
      if (last.op() == Op.SUM
          && (large || width(latex.of(body)) > WIDTH - 8)
          && (last == body || body.arg(0).size() < WIDTH)) {
        int start = out.size();
        pieces(last, out);
        out.set(
            start,
            sign + (last == body ? "" : latex.term(body.arg(0))) + "\\Bigl(" + out.get(start));
        out.set(out.size() - 1, out.get(out.size() - 1) + "\\Bigr)");
      } else if (large) {
        out.add(sign + "\\text{(a term of " + body.size() + " operations)}");
      } else {
        out.add(latex.signed(term, i == 0));
      }
    }
    if (shown < terms.size()) {
      out.add(" + " + more(terms.size() - shown, "terms"));
    }
  }

  private void wrap(String start, String next, List<String> pieces) {
    StringBuilder row = new StringBuilder(start);
    int used = 0;
    for (String piece : pieces) {
      int width = width(piece);
      if (used > 0 && used + width > WIDTH) {
        rows.add(row.toString());
        row = new StringBuilder(next);
        used = 0;
      }
      row.append(piece);
      used += width;
    }
    rows.add(row.toString());
  }

  private static int width(String latex) {
    return 1 + MARKUP.matcher(latex).replaceAll("").replaceAll("\\\\[a-zA-Z]+", "x").length();
  }

  /** The rows, for an environment that aligns at one mark. */
  public String rows() {
    countHidden();
    return String.join(" \\\\\n", rows);
  }

  @Override
  public String toString() {
    return "\\begin{aligned}\n" + rows() + "\n\\end{aligned}";
  }
}
