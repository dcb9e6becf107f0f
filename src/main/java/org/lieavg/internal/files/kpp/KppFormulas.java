package org.lieavg.internal.files.kpp;

import static org.lieavg.internal.files.SourceLine.key;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Parser;

/** Reads an arithmetic expression of Fortran or C. Its names stay as they are written. */
final class KppFormulas {
  /** A name, or a number with its exponent and its suffix: 1.5d-3, 2._dp, 0.5f. */
  private static final Pattern WORD =
      Pattern.compile(
          "([A-Za-z_]\\w*+)(\\s*+[(\\[])?|(\\d++\\.?\\d*+|\\.\\d++)(?:[eEdDqQ]([-+]?\\d++))?(_\\w++|[fFlL]\\b)?");

  /** Marks calls while they are parsed, so that each takes any number of arguments. */
  private static final String CALL = "_";

  private static final String WHOLE = "whole";

  private static final Map<String, String> SPELLINGS =
      Map.of(
          "alog", "log", "alog10", "log10", "fabs", "abs", "modulo", "mod", "iabs", "abs",
          "ceiling", "ceil");

  private final SourceLine line;
  private final String language;
  private final Predicate<String> isInteger;
  private final Consumer<Entry> warnings;

  private KppFormulas(
      SourceLine line, String language, Predicate<String> isInteger, Consumer<Entry> warnings) {
    this.line = line;
    this.language = language;
    this.isInteger = isInteger;
    this.warnings = warnings;
  }

  /**
   * The formula of a text on a line.
   *
   * @param language F90, F77, C or MATLAB; all but the last divide whole numbers without remainder
   * @param isInteger whether a variable is declared as a whole number
   */
  static Expr parse(
      SourceLine line,
      String what,
      String text,
      String language,
      Predicate<String> isInteger,
      Consumer<Entry> warnings) {
    KppFormulas formulas = new KppFormulas(line, language, isInteger, warnings);
    String standard = WORD.matcher(text).replaceAll(word -> formulas.standard(word.group()));
    try {
      return Parser.parse(standard.replace(']', ')'))
          .rewrite(formulas::whole)
          .rewrite(formulas::called);
    } catch (InputException e) {
      // The place in the translated text would mislead.
      String fault =
          String.valueOf(e.getMessage()).replaceFirst("(?s) at character \\d+ of .*", "");
      throw line.error(
          "cannot read %s, %s: %s. Is a semicolon missing?"
              .formatted(what, Names.quote(text.strip()), fault.replace("'" + CALL, "'")));
    }
  }

  private String standard(String text) {
    Matcher word = WORD.matcher(text);
    if (!word.matches() || word.group(1) != null) {
      return word.group(2) != null
          ? CALL + word.group(1) + "("
          : isInteger.test(text) ? WHOLE + "(" + text + ")" : text;
    } else if (word.group(4) != null) {
      return word.group(3) + "e" + word.group(4);
    }
    return !language.equals("MATLAB") && !word.group(3).contains(".")
        ? WHOLE + "(" + word.group(3) + ")"
        : word.group(3);
  }

  /** Works out the arithmetic of whole numbers, in which 1/2 is 0. */
  private Expr whole(Expr node) {
    boolean wholes = node.args().stream().allMatch(KppFormulas::isWhole);
    if (node.op() == Op.APPLY && !isWhole(node)) {
      String name = key(node.name().substring(CALL.length()));
      boolean fortran = language.startsWith("F");
      boolean whole =
          fortran && name.matches("(?:id)?n?int|ifix|floor|ceiling")
              || wholes
                  && (fortran && name.matches("mod(?:ulo)?|m(?:ax|in)0?|i?sign|i?abs")
                      || language.equals("C") && name.equals("abs")
                      || isInteger.test(name));
      return whole ? Expr.apply(WHOLE, List.of(node)) : node;
    } else if (node.op() == Op.APPLY || node.args().isEmpty() || !wholes) {
      return node;
    }
    Expr plain = node.with(node.args().stream().map(arg -> arg.arg(0)).toList());
    if (plain.nodes().stream().anyMatch(e -> e.op() == Op.SYMBOL || e.op() == Op.APPLY)) {
      boolean divides = node.op() == Op.QUOTIENT || node.op() == Op.POWER;
      return Expr.apply(WHOLE, List.of(divides ? truncated(plain) : plain));
    }
    double exact = Evaluator.value(plain, Map.of());
    double value = exact < 0 ? Math.ceil(exact) : Math.floor(exact);
    if (!Double.isFinite(exact)) {
      return plain;
    } else if (value != exact) {
      warnings.accept(
          line.warning(
              "%s is %s, as Fortran and C divide whole numbers. For a fraction add a decimal point."
                  .formatted(plain, Expr.number(value))));
    }
    return Expr.apply(WHOLE, List.of(Expr.number(value)));
  }

  /** Rounded toward zero. */
  static Expr truncated(Expr e) {
    double value = Exprs.literal(e);
    return Double.isNaN(value)
        ? Exprs.multiply(Expr.call(Fn.SIGN, e), Expr.call(Fn.FLOOR, Expr.call(Fn.ABS, e)))
        : Expr.number(value < 0 ? Math.ceil(value) : Math.floor(value));
  }

  private static boolean isWhole(Expr e) {
    return e.op() == Op.APPLY && e.name().equals(WHOLE);
  }

  private Expr called(Expr node) {
    if (node.op() != Op.APPLY) {
      return node;
    } else if (isWhole(node)) {
      return node.arg(0);
    }
    String name = node.name().substring(CALL.length());
    String key = key(name).replaceFirst("^d(?=exp$|log$|log10$|sqrt$|abs$|sin$|cos$)", "");
    List<Expr> args = new ArrayList<>(node.args());
    if (key.matches("dble|real|float")) {
      return args.get(0);
    } else if (key.matches("(?:a|d|id)?int|ifix|trunc")) {
      return truncated(args.get(0));
    } else if (key.matches("(?:a|d|id)?nint|round")) {
      Expr half = Exprs.multiply(Expr.number(0.5), Expr.call(Fn.SIGN, args.get(0)));
      return truncated(Exprs.add(args.get(0), half));
    } else if (key.matches("[di]?sign|copysign") && args.size() == 2) {
      Expr size = Expr.call(Fn.ABS, args.get(0));
      return Expr.call(Fn.IF, Expr.call(Fn.LESS, args.get(1), Expr.ZERO), Exprs.negate(size), size);
    } else if (key.equals("pow") && args.size() == 2) {
      return Exprs.power(args.get(0), args.get(1));
    } else if (key.matches("[adf]?(?:max|min)[01]?")) {
      Fn fn = key.contains("max") ? Fn.MAX : Fn.MIN;
      return args.stream().reduce((a, b) -> Expr.call(fn, a, b)).orElseThrow();
    } else if (key.matches("[df]?mod") && args.size() == 2) {
      // The remainder has the sign of the first argument; model time is taken to be positive.
      Expr a = args.get(0);
      return key(a.name()).equals("time")
          ? Expr.call(Fn.MOD, a, args.get(1))
          : Exprs.multiply(
              Expr.call(Fn.SIGN, a),
              Expr.call(Fn.MOD, Expr.call(Fn.ABS, a), Expr.call(Fn.ABS, args.get(1))));
    }
    Fn fn = Fn.named(SPELLINGS.getOrDefault(key, key));
    return fn != null && fn.arity() == args.size() && fn != Fn.NOT
        ? Expr.call(fn, args.toArray(Expr[]::new))
        : Expr.apply(name, args);
  }
}
