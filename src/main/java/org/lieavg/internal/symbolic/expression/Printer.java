package org.lieavg.internal.symbolic.expression;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.Names;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Writes a formula so that {@link Parser} reads the same one back. */
public final class Printer {
  private static final int LOGIC = 0;
  private static final int SUM = 1;
  private static final int SIGNED = 2;
  private static final int PRODUCT = 3;
  private static final int POWER = 4;
  private static final int ATOM = 5;
  private static final int BRIEF = 120;

  private final StringBuilder out = new StringBuilder();
  private final boolean xpp;
  private final int limit;

  private Printer(Dialect dialect, int limit) {
    this.xpp = dialect == Dialect.XPP;
    this.limit = limit;
  }

  public static String print(Expr e, Dialect dialect) {
    Printer printer = new Printer(dialect, Integer.MAX_VALUE);
    printer.write(e, LOGIC);
    return printer.out.toString();
  }

  /** The formula cut to fit in a message. */
  public static String brief(Expr e) {
    Printer printer = new Printer(Dialect.STANDARD, BRIEF);
    printer.write(e, LOGIC);
    return printer.out.length() > BRIEF
        ? printer.out.substring(0, BRIEF) + "..."
        : printer.out.toString();
  }

  /** A number in full, without a needless ".0". */
  public static String number(double value) {
    if (value == Math.rint(value) && Math.abs(value) <= 0x1p53) {
      return Long.toString((long) value);
    }
    return Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }

  /** A number to the few digits that a message needs. */
  public static String rounded(double value, int digits) {
    return Double.isFinite(value)
        ? number(new BigDecimal(value).round(new MathContext(digits)).doubleValue())
        : Double.toString(value);
  }

  /** A point as a message shows it. */
  public static String point(List<String> names, double[] x) {
    return Names.list(
        IntStream.range(0, x.length)
            .mapToObj(i -> names.get(i) + " = " + rounded(x[i], 6))
            .toList());
  }

  private int level(Expr e) {
    return switch (e.op()) {
      case SUM -> SUM;
      case NEGATION -> SIGNED;
      case PRODUCT, QUOTIENT -> PRODUCT;
      case POWER -> POWER;
      case CALL -> e.fn().isInfix() || xpp && e.is(Fn.NOT) ? LOGIC : ATOM;
      default -> ATOM;
    };
  }

  private void write(Expr e, int least) {
    if (out.length() > limit) {
      return;
    }
    boolean bracket = level(e) < least;
    out.append(bracket ? "(" : "");
    switch (e.op()) {
      case NUMBER -> out.append(e.name().isEmpty() ? number(e.value()) : e.name());
      case SYMBOL -> out.append(e.name());
      case SUM -> sum(e);
      case NEGATION -> {
        out.append('-');
        write(e.arg(0), PRODUCT);
      }
      case PRODUCT -> infix(e, PRODUCT, "*", POWER);
      case QUOTIENT -> infix(e, PRODUCT, "/", POWER);
      case POWER -> infix(e, ATOM, "^", ATOM);
      case INDEXED -> list(e.name() + "[", e, "]");
      case CURVE -> list(e.name() + "'".repeat((int) e.value()) + "(", e, ")");
      case CALL, APPLY -> call(e);
    }
    out.append(bracket ? ")" : "");
  }

  private void sum(Expr e) {
    write(e.arg(0), SIGNED);
    for (Expr term : e.args().subList(1, e.args().size())) {
      boolean minus = term.op() == Op.NEGATION;
      out.append(spaced(minus ? "-" : "+"));
      write(minus ? term.arg(0) : term, PRODUCT);
    }
  }

  private void call(Expr e) {
    if (e.op() == Op.CALL && e.fn().isInfix()) {
      infix(e, xpp ? ATOM : SUM, spaced(e.name()), xpp ? ATOM : SUM);
    } else if (e.is(Fn.IF)) {
      String[] words = {"if(", ")then(", ")else("};
      for (int i = 0; i < words.length; i++) {
        out.append(words[i]);
        write(e.arg(i), LOGIC);
      }
      out.append(')');
    } else {
      list(e.name() + "(", e, ")");
    }
  }

  private String spaced(String operator) {
    return xpp ? operator : " " + operator + " ";
  }

  private void infix(Expr e, int left, String operator, int right) {
    write(e.arg(0), left);
    out.append(operator);
    write(e.arg(1), right);
  }

  private void list(String open, Expr e, String close) {
    out.append(open);
    for (int i = 0; i < e.args().size(); i++) {
      out.append(i == 0 ? "" : xpp ? "," : ", ");
      write(e.arg(i), LOGIC);
    }
    out.append(close);
  }
}
