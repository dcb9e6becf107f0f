package org.lieavg.internal.symbolic.expression;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The built-in functions and the logical operators. */
public enum Fn {
  SIN("sin", 1, Math.class, "sin"),
  COS("cos", 1, Math.class, "cos"),
  TAN("tan", 1, Math.class, "tan"),
  ASIN("asin", 1, Math.class, "asin"),
  ACOS("acos", 1, Math.class, "acos"),
  ATAN("atan", 1, Math.class, "atan"),
  ATAN2("atan2", 2, Math.class, "atan2"),
  SINH("sinh", 1, Math.class, "sinh"),
  COSH("cosh", 1, Math.class, "cosh"),
  TANH("tanh", 1, Math.class, "tanh"),
  ASINH("asinh", 1, Elementary.class, "asinh"),
  ACOSH("acosh", 1, Elementary.class, "acosh"),
  ATANH("atanh", 1, Elementary.class, "atanh"),
  EXP("exp", 1, Math.class, "exp"),
  LOG("log", 1, Math.class, "log"),
  LOG10("log10", 1, Math.class, "log10"),
  SQRT("sqrt", 1, Math.class, "sqrt"),
  CBRT("cbrt", 1, Math.class, "cbrt"),
  ERF("erf", 1, Elementary.class, "erf"),
  ERFC("erfc", 1, Elementary.class, "erfc"),
  BESSELJ("besselj", 2, Elementary.class, "besselj"),
  // From here on the functions have kinks or jumps.
  ABS("abs", 1, Math.class, "abs"),
  SIGN("sign", 1, Math.class, "signum"),
  HEAV("heav", 1, Elementary.class, "heav"),
  FLOOR("flr", 1, Math.class, "floor"),
  CEIL("ceil", 1, Math.class, "ceil"),
  MOD("mod", 2, Elementary.class, "mod"),
  MAX("max", 2, Math.class, "max"),
  MIN("min", 2, Math.class, "min"),
  IF("if", 3, Elementary.class, "choose"),
  NOT("not", 1, Elementary.class, "not"),
  LESS("<", 2, Elementary.class, "less"),
  AT_MOST("<=", 2, Elementary.class, "atMost"),
  GREATER(">", 2, Elementary.class, "greater"),
  AT_LEAST(">=", 2, Elementary.class, "atLeast"),
  EQUAL("==", 2, Elementary.class, "equal"),
  UNEQUAL("!=", 2, Elementary.class, "unequal"),
  AND("&", 2, Elementary.class, "and"),
  OR("|", 2, Elementary.class, "or");

  private static final Map<String, Fn> BY_TEXT =
      Arrays.stream(values()).collect(Collectors.toMap(Fn::text, fn -> fn));
  private static final Map<String, Fn> ALIASES =
      Map.of("ln", LOG, "floor", FLOOR, "arcsin", ASIN, "arccos", ACOS, "arctan", ATAN);

  private final String text;
  private final int arity;
  private final Class<?> owner;
  private final String method;

  Fn(String text, int arity, Class<?> owner, String method) {
    this.text = text;
    this.arity = arity;
    this.owner = owner;
    this.method = method;
  }

  public static @Nullable Fn named(String name) {
    return BY_TEXT.getOrDefault(name, ALIASES.get(name));
  }

  public String text() {
    return text;
  }

  public int arity() {
    return arity;
  }

  /** The class of the static method that computes this function. */
  public Class<?> owner() {
    return owner;
  }

  public String method() {
    return method;
  }

  public boolean isSmooth() {
    return compareTo(ABS) < 0;
  }

  /** Whether it is written between its two arguments. */
  public boolean isInfix() {
    return compareTo(LESS) >= 0;
  }

  /** The value; arguments beyond the arity are ignored. */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case ATAN2 -> Math.atan2(a, b);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ASINH -> Elementary.asinh(a);
      case ACOSH -> Elementary.acosh(a);
      case ATANH -> Elementary.atanh(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case LOG10 -> Math.log10(a);
      case SQRT -> Math.sqrt(a);
      case CBRT -> Math.cbrt(a);
      case ERF -> Elementary.erf(a);
      case ERFC -> Elementary.erfc(a);
      case BESSELJ -> Elementary.besselj(a, b);
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case HEAV -> Elementary.heav(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case MOD -> Elementary.mod(a, b);
      case MAX -> Math.max(a, b);
      case MIN -> Math.min(a, b);
      case IF -> Elementary.choose(a, b, c);
      case NOT -> Elementary.not(a);
      case LESS -> Elementary.less(a, b);
      case AT_MOST -> Elementary.atMost(a, b);
      case GREATER -> Elementary.greater(a, b);
      case AT_LEAST -> Elementary.atLeast(a, b);
      case EQUAL -> Elementary.equal(a, b);
      case UNEQUAL -> Elementary.unequal(a, b);
      case AND -> Elementary.and(a, b);
      case OR -> Elementary.or(a, b);
    };
  }
}
