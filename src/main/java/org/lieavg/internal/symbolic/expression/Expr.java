package org.lieavg.internal.symbolic.expression;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

/**
 * An immutable formula. Parts may be shared, so every walk remembers what it has seen. The
 * factories here build exactly what they are given; {@link Exprs} has those that simplify.
 */
public final class Expr implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The kinds of node. */
  public enum Op {
    /** Never negative: a negative number is the NEGATION of one. */
    NUMBER,
    SYMBOL,
    /** Two or more terms; a subtracted term is a NEGATION. */
    SUM,
    NEGATION,
    PRODUCT,
    QUOTIENT,
    POWER,
    /** A built-in function. */
    CALL,
    /** A function of the user's, by name, until the model is resolved. */
    APPLY,
    /** name[index], until the model is resolved. */
    INDEXED,
    /** A curve at its argument; {@code value()} is the order of the derivative. */
    CURVE
  }

  /** Walks are recursive, so depth is limited to what any stack holds. */
  public static final int MAX_DEPTH = 500;

  public static final String TOO_DEEP =
      "a formula nests more than " + MAX_DEPTH + " operations deep. Write it in a flatter form.";

  public static final Expr ZERO = number(0);
  public static final Expr ONE = number(1);
  public static final Expr TIME = symbol("t");
  public static final Expr PI = symbol("pi");

  private final Op op;
  private final double value;
  private final String name;
  private final @Nullable Object detail;
  private final List<Expr> args;
  private final int hash;
  private final int depth;
  private final int size;
  private final boolean timed;

  private Expr(Op op, double value, String name, @Nullable Object detail, List<Expr> args) {
    this.op = op;
    this.value = value;
    this.name = name;
    this.detail = detail;
    this.args = args;
    int h = (op.ordinal() * 31 + Double.hashCode(value)) * 31 + name.hashCode();
    int deepest = 0;
    long nodes = 1;
    boolean time = op == Op.SYMBOL && name.equals("t");
    for (Expr arg : args) {
      h = Integer.rotateLeft(h * 0x9E3779B1, 13) + arg.hash;
      deepest = Math.max(deepest, arg.depth);
      nodes += arg.size;
      time |= arg.timed;
    }
    if (deepest >= MAX_DEPTH) {
      throw new InputException(TOO_DEEP);
    }
    this.hash = h;
    this.depth = deepest + 1;
    this.size = (int) Math.min(nodes, Integer.MAX_VALUE);
    this.timed = time;
  }

  public static Expr number(double value) {
    return value < 0
        ? negation(number(-value))
        : new Expr(Op.NUMBER, value + 0.0, "", null, List.of());
  }

  /** A whole number; one too long for a double keeps its digits as {@code name()}. */
  public static Expr integer(BigInteger value) {
    if (value.signum() < 0) {
      return negation(integer(value.negate()));
    }
    String digits = value.bitLength() > 53 ? value.toString() : "";
    return new Expr(Op.NUMBER, value.doubleValue(), digits, null, List.of());
  }

  public static Expr symbol(String name) {
    return new Expr(Op.SYMBOL, 0, name, null, List.of());
  }

  public static Expr sum(List<Expr> terms) {
    if (terms.size() < 2) {
      return terms.isEmpty() ? ZERO : terms.get(0);
    }
    return new Expr(Op.SUM, 0, "", null, List.copyOf(terms));
  }

  public static Expr negation(Expr a) {
    return new Expr(Op.NEGATION, 0, "", null, List.of(a));
  }

  public static Expr binary(Op op, Expr a, Expr b) {
    return new Expr(op, 0, "", null, List.of(a, b));
  }

  public static Expr call(Fn fn, Expr... args) {
    return new Expr(Op.CALL, 0, fn.text(), fn, List.of(args));
  }

  public static Expr apply(String name, List<Expr> args) {
    return new Expr(Op.APPLY, 0, name, null, List.copyOf(args));
  }

  public static Expr indexed(String name, Expr index) {
    return new Expr(Op.INDEXED, 0, name, null, List.of(index));
  }

  public static Expr curve(String name, Curve curve, int derivative, Expr argument) {
    return new Expr(Op.CURVE, derivative, name, curve, List.of(argument));
  }

  public Op op() {
    return op;
  }

  public double value() {
    return value;
  }

  public String name() {
    return name;
  }

  public Fn fn() {
    return (Fn) Objects.requireNonNull(detail);
  }

  public Curve curve() {
    return (Curve) Objects.requireNonNull(detail);
  }

  public List<Expr> args() {
    return args;
  }

  public Expr arg(int i) {
    return args.get(i);
  }

  public boolean is(Fn fn) {
    return detail == fn;
  }

  public boolean isNumber(double number) {
    return op == Op.NUMBER && value == number;
  }

  /** Whether this node, by itself, has kinks or jumps. */
  public boolean isSwitch() {
    return op == Op.CURVE || op == Op.CALL && !fn().isSmooth();
  }

  public boolean hasTime() {
    return timed;
  }

  /** The number of nodes when written out, shared parts counted each time. */
  public int size() {
    return size;
  }

  /** The same node on other arguments. */
  public Expr with(List<Expr> next) {
    for (int i = 0; i < args.size(); i++) {
      if (next.get(i) != args.get(i)) {
        return new Expr(op, value, name, detail, List.copyOf(next));
      }
    }
    return this;
  }

  /** Every node once, arguments before what uses them. */
  public List<Expr> nodes() {
    List<Expr> nodes = new ArrayList<>();
    collect(Collections.newSetFromMap(new IdentityHashMap<>()), nodes);
    return nodes;
  }

  private void collect(Set<Expr> seen, List<Expr> nodes) {
    if (seen.add(this)) {
      for (Expr arg : args) {
        arg.collect(seen, nodes);
      }
      nodes.add(this);
    }
  }

  /** The names of its symbols, "t" and "pi" among them. */
  public Set<String> symbols() {
    Set<String> names = new LinkedHashSet<>();
    for (Expr node : nodes()) {
      if (node.op == Op.SYMBOL) {
        names.add(node.name);
      }
    }
    return names;
  }

  /** Applies the rule to every node, after its arguments. */
  public Expr rewrite(UnaryOperator<Expr> rule) {
    Map<Expr, Expr> done = new IdentityHashMap<>();
    Expr result = this;
    for (Expr node : nodes()) {
      List<Expr> next = new ArrayList<>(node.args.size());
      node.args.forEach(arg -> next.add(done.get(arg)));
      result = rule.apply(node.with(next));
      done.put(node, result);
    }
    return result;
  }

  /** Replaces symbols, all at once. */
  public Expr substitute(Map<String, Expr> values) {
    return rewrite(node -> node.op == Op.SYMBOL ? values.getOrDefault(node.name, node) : node);
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || other instanceof Expr that
            && hash == that.hash
            && op == that.op
            && Double.compare(value, that.value) == 0
            && name.equals(that.name)
            && Objects.equals(detail, that.detail)
            && args.equals(that.args);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return Printer.print(this, Dialect.STANDARD);
  }
}
