package org.lieavg.internal.symbolic.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Sets a formula as a textbook would. */
public final class Latex {
  private static final int LOGIC = 0;
  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int ATOM = 3;

  private static final Set<Fn> OPERATORS =
      EnumSet.of(Fn.SIN, Fn.COS, Fn.TAN, Fn.SINH, Fn.COSH, Fn.TANH, Fn.LOG);
  private static final Map<Fn, String> SIGNS =
      Map.of(
          Fn.AT_MOST, "\\le",
          Fn.AT_LEAST, "\\ge",
          Fn.EQUAL, "=",
          Fn.UNEQUAL, "\\ne",
          Fn.AND, "\\land",
          Fn.OR, "\\lor");

  private final int digits;

  /** Numbers that are not whole are rounded to so many digits. */
  public Latex(int digits) {
    this.digits = digits;
  }

  public String of(Expr e) {
    return switch (e.op()) {
      case NUMBER -> e.name().isEmpty() ? number(e.value()) : e.name();
      case SYMBOL -> LatexNames.symbol(e.name());
      case SUM -> sum(e);
      case NEGATION -> "-" + term(e.arg(0));
      case PRODUCT -> product(e);
      case QUOTIENT -> "\\frac{" + of(e.arg(0)) + "}{" + of(e.arg(1)) + "}";
      case POWER -> power(e.arg(0), e.arg(1));
      case INDEXED -> "{" + LatexNames.symbol(e.name()) + "}_{" + of(e.arg(0)) + "}";
      case APPLY, CURVE ->
          e.op() == Op.APPLY && e.name().equals("conj") && e.args().size() == 1
              ? "\\overline{" + of(e.arg(0)) + "}"
              : LatexNames.symbol(e.name()) + "'".repeat((int) e.value()) + arguments(e);
      case CALL -> call(e);
    };
  }

  public String number(double value) {
    String text =
        value == Math.rint(value) ? Printer.number(value) : Printer.rounded(value, digits);
    if (text.matches(".*e-[45]")) {
      return new BigDecimal(text).toPlainString();
    }
    return text.replaceFirst("e(-?\\d+)", "\\\\times 10^{$1}").replaceFirst("^1\\\\times ", "");
  }

  /** One term of a sum, with the sign that joins it to those before. */
  String signed(Expr term, boolean first) {
    if (term.op() == Op.NEGATION) {
      return (first ? "-" : " - ") + term(term.arg(0));
    }
    return (first ? "" : " + ") + term(term);
  }

  String term(Expr e) {
    return within(e, PRODUCT);
  }

  private String sum(Expr e) {
    StringBuilder out = new StringBuilder();
    e.args().forEach(term -> out.append(signed(term, out.isEmpty())));
    return out.toString();
  }

  private int level(Expr e) {
    return switch (e.op()) {
      case SUM, NEGATION -> SUM;
      case PRODUCT, QUOTIENT, POWER -> PRODUCT;
      case NUMBER -> of(e).contains("^") ? PRODUCT : ATOM;
      case CALL ->
          e.fn().isInfix()
              ? LOGIC
              : e.is(Fn.EXP) || e.is(Fn.SQRT) || e.is(Fn.CBRT) ? PRODUCT : ATOM;
      default -> ATOM;
    };
  }

  private String within(Expr e, int least) {
    return level(e) < least ? bracketed(of(e)) : of(e);
  }

  private static String bracketed(String inner) {
    boolean tall = inner.contains("\\frac") || inner.contains("^") || inner.contains("\\begin");
    return tall ? "\\mathopen{}\\left(" + inner + "\\right)\\mathclose{}" : "(" + inner + ")";
  }

  private String product(Expr e) {
    List<Expr> factors = new ArrayList<>();
    flatten(e, factors);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < factors.size(); i++) {
      Expr factor = factors.get(i);
      // "sin x y" would be read as sin(xy).
      boolean followed = i + 1 < factors.size() && !isOperator(factors.get(i + 1));
      String text = isOperator(factor) ? operator(factor, followed) : term(factor);
      if (i > 0) {
        Expr previous = factors.get(i - 1);
        boolean numeral =
            Character.isDigit(text.charAt(0))
                || text.startsWith("\\frac") && previous.op() == Op.NUMBER;
        boolean close =
            isOperator(factor)
                || isLetter(factor) && (isLetter(previous) || previous.op() == Op.NUMBER);
        out.append(numeral ? " \\cdot " : close ? " " : "\\,");
      }
      out.append(text);
    }
    return out.toString();
  }

  private static void flatten(Expr e, List<Expr> factors) {
    if (e.op() == Op.PRODUCT) {
      e.args().forEach(factor -> flatten(factor, factors));
    } else {
      factors.add(e);
    }
  }

  private static boolean isLetter(Expr e) {
    Expr base = e.op() == Op.POWER ? e.arg(0) : e;
    return base.op() == Op.SYMBOL && !LatexNames.symbol(base.name()).matches("(\\\\mathrm|\\{).*");
  }

  /** Whether it is written like sin x or sin² x. */
  private static boolean isOperator(Expr e) {
    boolean raised = e.op() == Op.POWER && e.arg(1).op() == Op.NUMBER && e.arg(1).value() % 1 == 0;
    Expr base = raised ? e.arg(0) : e;
    return base.op() == Op.CALL && OPERATORS.contains(base.fn());
  }

  private String operator(Expr e, boolean bracket) {
    Expr call = e.op() == Op.POWER ? e.arg(0) : e;
    String name = call.is(Fn.LOG) ? "\\ln" : "\\" + call.name();
    String raised = e.op() == Op.POWER ? "^{" + of(e.arg(1)) + "}" : "";
    Expr argument = call.arg(0);
    boolean bare = !bracket && argument.op() == Op.SYMBOL && isLetter(argument);
    return name + raised + (bare ? " " + of(argument) : arguments(call));
  }

  private String power(Expr base, Expr exponent) {
    Expr whole = Expr.binary(Op.POWER, base, exponent);
    if (isOperator(whole)) {
      return operator(whole, false);
    }
    return (isOperator(base) ? bracketed(of(base)) : within(base, ATOM))
        + "^{"
        + flat(exponent)
        + "}";
  }

  /** An exponent, where a built-up fraction would be too small to read. */
  private String flat(Expr e) {
    if (e.op() == Op.NEGATION && e.arg(0).op() == Op.QUOTIENT) {
      return "-" + flat(e.arg(0));
    }
    return e.op() == Op.QUOTIENT ? term(e.arg(0)) + "/" + within(e.arg(1), ATOM) : of(e);
  }

  private String arguments(Expr e) {
    return bracketed(e.args().stream().map(this::of).collect(Collectors.joining(", ")));
  }

  private String call(Expr e) {
    Expr a = e.arg(0);
    if (isOperator(e)) {
      return operator(e, false);
    } else if (e.fn().isInfix()) {
      return within(a, SUM)
          + " "
          + SIGNS.getOrDefault(e.fn(), e.name())
          + " "
          + within(e.arg(1), SUM);
    }
    return switch (e.fn()) {
      case EXP -> a.size() <= 8 ? "\\mathrm{e}^{" + flat(a) + "}" : "\\exp" + arguments(e);
      case SQRT -> "\\sqrt{" + of(a) + "}";
      case CBRT -> "\\sqrt[3]{" + of(a) + "}";
      case ABS -> "\\left|" + of(a) + "\\right|";
      case FLOOR -> "\\left\\lfloor " + of(a) + "\\right\\rfloor";
      case CEIL -> "\\left\\lceil " + of(a) + "\\right\\rceil";
      case BESSELJ -> "J_{" + of(a) + "}\\left(" + of(e.arg(1)) + "\\right)";
      case LOG10 -> "\\log_{10}" + arguments(e);
      case ASIN, ACOS, ATAN -> "\\arc" + e.name().substring(1) + arguments(e);
      case MAX, MIN -> "\\" + e.name() + arguments(e);
      case SIGN -> "\\operatorname{sgn}" + arguments(e);
      case IF ->
          "\\left\\{\\begin{array}{ll}"
              + of(e.arg(1))
              + " & \\text{if } "
              + of(a)
              + " \\\\ "
              + of(e.arg(2))
              + " & \\text{otherwise}\\end{array}\\right.";
      default -> "\\operatorname{" + e.name() + "}" + arguments(e);
    };
  }
}
