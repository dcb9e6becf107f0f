package org.lieavg.internal.symbolic.expression;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Reads a formula. Its errors start in lower case, to follow the name of the place. */
public final class Parser {
  private static final int MAX_NESTING = 100;
  private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "==", "!=");

  private final Tokens tokens;
  private final boolean xpp;
  private int nesting;

  private Parser(String text, Dialect dialect) {
    this.tokens = new Tokens(text);
    this.xpp = dialect == Dialect.XPP;
  }

  public static Expr parse(String text) {
    return parse(text, Dialect.STANDARD);
  }

  public static Expr parse(String text, Dialect dialect) {
    Parser parser = new Parser(text, dialect);
    Expr e = parser.formula();
    if (!parser.tokens.peek().isEmpty()) {
      throw parser.tokens.error(
          "unexpected '" + parser.tokens.peek() + "'",
          parser.tokens.advice(
              "Check the brackets, and write decimals with a point and powers with ^."));
    }
    return e;
  }

  /** Whether the text can be the name of a state, parameter or function. */
  public static boolean isName(String text) {
    return !text.isEmpty()
        && !Character.isDigit(text.charAt(0))
        && !text.equals("π")
        && text.chars().allMatch(c -> Tokens.isNamePart((char) c));
  }

  private Expr formula() {
    if (xpp) {
      return sum();
    }
    Expr e = conjunction();
    while (tokens.take("|")) {
      e = Expr.call(Fn.OR, e, conjunction());
    }
    return e;
  }

  private Expr conjunction() {
    Expr e = comparison();
    while (tokens.take("&")) {
      e = Expr.call(Fn.AND, e, comparison());
    }
    return e;
  }

  private Expr comparison() {
    Expr e = sum();
    if (COMPARISONS.contains(tokens.peek())) {
      e = Expr.call(operator(), e, sum());
      if (COMPARISONS.contains(tokens.peek())) {
        throw tokens.error("a chain of comparisons", "Write (a < b) & (b < c).");
      }
    }
    return e;
  }

  private Fn operator() {
    return Objects.requireNonNull(Fn.named(tokens.next()));
  }

  private Expr sum() {
    List<Expr> terms = new ArrayList<>(List.of(term()));
    while (true) {
      if (tokens.take("+")) {
        terms.add(term());
      } else if (tokens.take("-")) {
        terms.add(Expr.negation(term()));
      } else if (xpp && tokens.take("|")) {
        terms = new ArrayList<>(List.of(Expr.call(Fn.OR, Expr.sum(terms), term())));
      } else {
        return Expr.sum(terms);
      }
    }
  }

  private Expr term() {
    boolean negative = tokens.take("-");
    Expr e = signed();
    while (true) {
      if (tokens.take("*")) {
        e = Expr.binary(Op.PRODUCT, e, signed());
      } else if (tokens.take("/")) {
        e = Expr.binary(Op.QUOTIENT, e, signed());
      } else if (xpp && tokens.take("&")) {
        e = Expr.call(Fn.AND, negative ? Expr.negation(e) : e, signed());
        negative = false;
      } else if (tokens.atName() || tokens.atNumber() || tokens.peek().equals("(")) {
        throw tokens.error("no operator before '" + tokens.peek() + "'", adviceAfter(e));
      } else {
        return negative ? Expr.negation(e) : e;
      }
    }
  }

  /** Two factors side by side are a product, unless the first is a function: sin x, or sin^2(t). */
  private static String adviceAfter(Expr term) {
    return switch (term.op()) {
      case PRODUCT, QUOTIENT -> adviceAfter(term.arg(1));
      case NEGATION -> adviceAfter(term.arg(0));
      default -> {
        Expr base = term.op() == Op.POWER ? term.arg(0) : term;
        if (base.op() != Op.SYMBOL || Fn.named(base.name()) == null) {
          yield "Write a product with *, as in 2*x.";
        }
        yield base == term
            ? "Put the argument in brackets, as in " + base.name() + "(x)."
            : "Put the power after the argument, as in " + base.name() + "(t)^2.";
      }
    };
  }

  private Expr signed() {
    if (++nesting > MAX_NESTING) {
      throw tokens.error(
          "more than " + MAX_NESTING + " levels of nesting", "Name the inner parts instead.");
    }
    Expr e = tokens.take("-") ? Expr.negation(signed()) : tokens.take("+") ? signed() : power();
    nesting--;
    return e;
  }

  private Expr power() {
    if (xpp && tokens.peek().equalsIgnoreCase("not")) {
      // An operator there, which binds less tightly than a power or a comparison.
      tokens.next();
      return Expr.call(Fn.NOT, signed());
    }
    Expr e = primary();
    if (!xpp) {
      return tokens.take("^") ? Expr.binary(Op.POWER, e, signed()) : e;
    }
    while (true) {
      if (tokens.take("^")) {
        e = Expr.binary(Op.POWER, e, operand());
      } else if (COMPARISONS.contains(tokens.peek())) {
        e = Expr.call(operator(), e, operand());
      } else {
        return e;
      }
    }
  }

  private Expr operand() {
    return tokens.peek().equals("-") || tokens.peek().equalsIgnoreCase("not")
        ? signed()
        : primary();
  }

  private Expr primary() {
    if (tokens.atNumber()) {
      String digits = tokens.peek();
      double value = Double.parseDouble(digits);
      if (Double.isInfinite(value)) {
        throw tokens.error("a number too large", "Rescale the model.");
      }
      tokens.next();
      boolean whole = digits.chars().allMatch(Character::isDigit);
      return whole && value > 1e15 ? Expr.integer(new BigInteger(digits)) : Expr.number(value);
    } else if (tokens.peek().equals("(")) {
      return bracketed();
    } else if (!tokens.atName()) {
      throw tokens.unexpected("a number, a name or '('");
    }
    String name = tokens.next();
    String key = xpp ? name.toLowerCase(Locale.ROOT) : name;
    if (tokens.take("(")) {
      return application(name, key);
    } else if (tokens.take("[")) {
      Expr index = formula();
      tokens.expect("]");
      return Expr.indexed(name, index);
    }
    return Expr.symbol(key.equals("t") || key.equals("pi") ? key : name);
  }

  private Expr bracketed() {
    tokens.expect("(");
    Expr e = formula();
    tokens.expect(")");
    return e;
  }

  private Expr application(String name, String key) {
    List<Expr> args = new ArrayList<>();
    do {
      args.add(formula());
    } while (tokens.take(","));
    tokens.expect(")");
    Fn fn = Fn.named(key);
    if (fn == Fn.IF && args.size() == 1) {
      args.add(branch("then"));
      args.add(branch("else"));
    }
    if (fn == null) {
      return Expr.apply(name, args);
    } else if (args.size() != fn.arity()) {
      throw tokens.error(
          name + " takes " + fn.arity() + " argument(s), not " + args.size() + ",", "");
    }
    return Expr.call(fn, args.toArray(Expr[]::new));
  }

  private Expr branch(String keyword) {
    if (!tokens.peek().equalsIgnoreCase(keyword)) {
      throw tokens.unexpected("'" + keyword + "', as in if(c)then(a)else(b),");
    }
    tokens.next();
    return bracketed();
  }
}
