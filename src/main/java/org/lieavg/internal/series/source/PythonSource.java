package org.lieavg.internal.series.source;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/** Writes a Python module that needs only the standard library. */
public final class PythonSource extends SourceWriter {
  private static final Set<String> RESERVED =
      Set.of(
          ("False None True and as assert async await break class continue def del elif else except"
                  + " finally for from global if import in is lambda nonlocal not or pass raise return"
                  + " try while with yield __debug__ math bisect ieee divide besselj abs max min float")
              .split(" "));

  private boolean overflows;

  private PythonSource(Listing listing) {
    super(listing, RESERVED::contains);
  }

  public static String of(Listing listing) {
    return new PythonSource(listing).write();
  }

  private String write() {
    // Code comes first: a comment on the first two lines could declare an encoding.
    out.append("import math\n\n");
    comments().forEach(line -> out.append("# ").append(line).append('\n'));
    listing.routines().forEach(this::routine);
    if (overflows || !Collections.disjoint(functions, Set.of(Fn.EXP, Fn.SINH, Fn.COSH))) {
      out.append("\n\n").append(support("overflow.py.txt"));
    }
    if (functions.contains(Fn.BESSELJ)) {
      out.append("\n\n").append(support("bessel.py.txt"));
    }
    if (!curves.isEmpty()) {
      out.append("\n\n").append(support("curve.py.txt"));
    }
    curves.forEach(
        (curve, name) ->
            out.append(
                "\n\n" + name + " = [\n    [" + String.join("],\n    [", rows(curve)) + "],\n]\n"));
    return out.toString();
  }

  private void routine(Listing.Routine routine) {
    StringBuilder defaults = new StringBuilder();
    StringBuilder passed = new StringBuilder();
    listing
        .parameters()
        .forEach(
            (name, value) -> {
              defaults.append(", ").append(identifier(name)).append('=').append(value);
              passed.append(", ").append(identifier(name));
            });
    List<String> body = new ArrayList<>(List.of("\"\"\"" + comment(routine.purpose()) + ".\"\"\""));
    if (routine.via() != null) {
      body.add("z = " + routine.via() + "(t, z" + passed + ")");
    }
    body.add("out = [0.0] * " + routine.outputs().size());
    body.addAll(statements(routine.inputs(), parts(routine.outputs())));
    body.add("return out");
    out.append("\n\ndef " + routine.name() + "(t, z" + defaults + "):\n");
    body.forEach(line -> out.append("    ").append(line).append('\n'));
  }

  @Override
  String pi() {
    return "math.pi";
  }

  /** The operator would answer a negative base with a complex number, where math.pow objects. */
  @Override
  String power(Expr base, Expr exponent) {
    if (base.op() == Op.SYMBOL && isMild(exponent)) {
      return code(base) + "**" + Printer.number(exponent.value());
    }
    overflows = true;
    return "ieee(math.pow, " + code(base) + ", " + code(exponent) + ")";
  }

  @Override
  String quotient(String a, String b) {
    overflows = true;
    return "divide(" + a + ", " + b + ")";
  }

  @Override
  String declaration(String name, String value) {
    return name + " = " + value;
  }

  @Override
  String call(Fn fn, List<String> arguments) {
    String template =
        switch (fn) {
          case BESSELJ -> "besselj(%s, %s)";
          case ABS -> "abs(%s)";
          case EXP, SINH, COSH -> "ieee(math." + fn.method() + ", %s)";
          case MAX, MIN -> fn.text() + "(%s, %s)";
          case CBRT -> "math.copysign(abs(%1$s)**(1/3), %1$s)";
          case SIGN -> "(float(%1$s > 0) - float(%1$s < 0))";
          case HEAV -> "float(%s >= 0)";
          case MOD -> "((%s) %% (%s))";
          case IF -> "(%2$s if %1$s != 0 else %3$s)";
          case NOT -> "float(%s == 0)";
          case AND -> "float(%s != 0 and %s != 0)";
          case OR -> "float(%s != 0 or %s != 0)";
          default ->
              fn.isInfix()
                  ? "float(%s " + fn.text() + " %s)"
                  : "math." + fn.method() + (fn.arity() == 1 ? "(%s)" : "(%s, %s)");
        };
    return template.formatted(arguments.toArray());
  }
}
