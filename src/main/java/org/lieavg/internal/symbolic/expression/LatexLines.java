package org.lieavg.internal.symbolic.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Equations one under another, broken to the width of a page and, for a screen, folded. */
public final class LatexLines {
  /** In characters, roughly. */
  private static final int WIDTH = 62;

  private static final int PAGE_WIDTH = 54;
  private static final int NOTE_WIDTH = 70;
  private static final int EQUATIONS_SHOWN = 24;
  private static final int TERMS_SHOWN = 24;
  private static final int TERMS_SHOWN_INSIDE = 4;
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
      boolean whole = !folded || Exprs.countTerms(right) <= 2 * TERMS_SHOWN;
      int brackets = Exprs.countTerms(right) > right.args().size() ? 2 : 1;
      pieces(
          right,
          whole ? Integer.MAX_VALUE : TERMS_SHOWN / brackets,
          whole ? Integer.MAX_VALUE : TERMS_SHOWN_INSIDE,
          pieces);
      wrap(left + " &= ", "&\\quad {}", pieces);
    }
    return this;
  }

  /** Adds left = right, where both sides are LaTeX. */
  public LatexLines equation(String left, String right) {
    return row(left + " &= " + right);
  }

  /** Adds a row of LaTeX with one alignment mark, which counts as an equation. */
  public LatexLines row(String row) {
    if (admits()) {
      rows.add(row);
    }
    return this;
  }

  /** Adds a start with an alignment mark, and pieces of LaTeX between which the line may break. */
  public LatexLines broken(String start, List<String> pieces) {
    if (admits()) {
      wrap(start, "&\\quad {}", pieces);
    }
    return this;
  }

  /** Adds the values of parameters, several to a line. */
  public LatexLines values(Map<String, Double> values) {
    return values(values, "", "parameters");
  }

  /** Adds values of some kind, several to a line, with LaTeX such as "(0)" after each name. */
  public LatexLines values(Map<String, Double> values, String suffix, String kind) {
    countHidden();
    List<String> pieces = new ArrayList<>();
    int shown = folded ? Math.min(values.size(), TERMS_SHOWN) : values.size();
    values.entrySet().stream()
        .limit(shown)
        .forEach(
            e ->
                pieces.add(
                    LatexNames.symbol(e.getKey())
                        + suffix
                        + " = "
                        + latex.number(e.getValue())
                        + (pieces.size() + 1 < values.size() ? ",\\quad " : "")));
    if (shown < values.size()) {
      pieces.add(more(values.size() - shown, kind));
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

  /**
   * Cuts a formula where a line may break: between terms, also inside a bracket that is a factor.
   */
  private void pieces(Expr e, int most, int mostInside, List<String> out) {
    List<Expr> terms = Exprs.terms(e);
    int shown = terms.size() - 1 > most ? most : terms.size();
    for (int i = 0; i < shown; i++) {
      Interrupts.check();
      Expr term = terms.get(i);
      Expr body = term.op() == Op.NEGATION ? term.arg(0) : term;
      String sign = body != term ? " - " : i == 0 ? "" : " + ";
      Expr before = body.op() == Op.PRODUCT && body.arg(1).op() == Op.SUM ? body.arg(0) : Expr.ONE;
      Expr after = body.op() == Op.PRODUCT && before == Expr.ONE ? body.arg(1) : Expr.ONE;
      Expr inside = body.op() != Op.PRODUCT ? body : body.arg(before == Expr.ONE ? 0 : 1);
      boolean large = folded && body.size() > LARGEST_TERM_SHOWN;
      if (inside.op() == Op.SUM
          && before.size() + after.size() < WIDTH
          && (large
              || inside.args().size() - 1 > mostInside
              || width(latex.of(body)) > WIDTH - 8)) {
        int start = out.size();
        pieces(inside, mostInside, mostInside / 2 + 1, out);
        out.set(start, sign + factor(before) + "\\biggl(" + out.get(start));
        out.set(out.size() - 1, out.get(out.size() - 1) + "\\biggr)" + factor(after));
      } else if (large) {
        out.add(sign + "\\text{(a term of " + body.size() + " operations)}");
      } else {
        out.add(latex.signed(term, i == 0));
      }
    }
    if (shown < terms.size()) {
      out.add(
          " + " + more(Exprs.countTerms(Expr.sum(terms.subList(shown, terms.size()))), "terms"));
    }
  }

  private String factor(Expr e) {
    return e.isNumber(1) ? "" : latex.term(e);
  }

  private void wrap(String start, String next, List<String> pieces) {
    StringBuilder row = new StringBuilder(start);
    int used = 0;
    for (String piece : pieces) {
      int width = width(piece);
      if (used > 0 && used + width > (folded ? WIDTH : PAGE_WIDTH)) {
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
