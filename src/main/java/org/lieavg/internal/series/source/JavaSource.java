package org.lieavg.internal.series.source;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.lang.model.SourceVersion;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;

/** Writes a Java class that needs nothing but the JDK. */
public final class JavaSource extends SourceWriter {
  /** Nodes in one method: HotSpot does not compile a method beyond 8,000 bytes. */
  private static final int METHOD = 1500;

  /** A class file has 65,535 slots for constants, and a number takes two. */
  private static final int MAX_NUMBERS = 25_000;

  private static final int STRING = 4000;
  private static final Set<String> USED = Set.of("Math", "Double", "String", "java");

  private JavaSource(Listing listing) {
    super(listing, name -> SourceVersion.isKeyword(name) || USED.contains(name));
  }

  public static String of(Listing listing) {
    return new JavaSource(listing).write();
  }

  private String write() {
    long numbers =
        listing.routines().stream()
            .flatMap(r -> r.outputs().stream())
            .flatMap(e -> e.nodes().stream())
            .mapToDouble(Expr::value)
            .distinct()
            .count();
    if (numbers > MAX_NUMBERS) {
      throw new InputException(
          "These formulas have "
              + numbers
              + " different numbers, and a Java class holds about "
              + MAX_NUMBERS
              + ". Lower the order or the correctors, or export Python.");
    }
    comments().forEach(line -> out.append("// ").append(line).append('\n'));
    out.append("final class Averaged {\n");
    listing
        .parameters()
        .forEach(
            (name, value) ->
                out.append("  public " + declaration(identifier(name), value + ";\n")));
    listing.routines().forEach(this::routine);
    if (functions.contains(Fn.ERF) || functions.contains(Fn.ERFC)) {
      out.append('\n').append(support("erf.java.txt"));
    }
    if (!Collections.disjoint(functions, Set.of(Fn.ASINH, Fn.ACOSH, Fn.ATANH))) {
      out.append('\n').append(support("hyperbolic.java.txt"));
    }
    if (functions.contains(Fn.BESSELJ)) {
      out.append('\n').append(support("bessel.java.txt"));
    }
    if (!curves.isEmpty()) {
      out.append('\n').append(support("curve.java.txt"));
    }
    curves.forEach(
        (curve, name) -> {
          // As text, since an array's initializer would count towards the size of a method.
          Iterable<String> strings =
              Splitter.fixedLength(STRING).split(String.join("; ", rows(curve)));
          out.append(
              "\n  private static final double[][] "
                  + name
                  + " = rows(\n      \""
                  + String.join("\",\n      \"", strings)
                  + "\");\n");
        });
    return out.append("}\n").toString();
  }

  private void routine(Listing.Routine routine) {
    List<List<Part>> methods = new ArrayList<>(List.of(new ArrayList<>()));
    int size = 0;
    for (Part part : parts(routine.outputs())) {
      if (size > METHOD) {
        methods.add(new ArrayList<>());
        size = 0;
      }
      methods.get(methods.size() - 1).add(part);
      size += part.value().size();
    }
    List<String> body = new ArrayList<>();
    if (routine.via() != null) {
      body.add("z = " + routine.via() + "(t, z)");
    }
    body.add("double[] out = new double[" + routine.outputs().size() + "]");
    if (methods.size() == 1) {
      body.addAll(statements(routine.inputs(), methods.remove(0)));
    }
    IntStream.range(0, methods.size()).forEach(i -> body.add(routine.name() + i + "(t, z, out)"));
    body.add("return out");
    out.append("\n  // ").append(comment(routine.purpose())).append('.');
    method("public double[] " + routine.name() + "(double t, double... z)", body);
    for (int i = 0; i < methods.size(); i++) {
      method(
          "private void " + routine.name() + i + "(double t, double[] z, double[] out)",
          statements(routine.inputs(), methods.get(i)));
    }
  }

  private void method(String head, List<String> body) {
    out.append("\n  ").append(head).append(" {\n");
    body.forEach(line -> out.append("    ").append(line).append(";\n"));
    out.append("  }\n");
  }

  @Override
  String pi() {
    return "Math.PI";
  }

  @Override
  String power(Expr base, Expr exponent) {
    return "Math.pow(" + code(base) + ", " + code(exponent) + ")";
  }

  @Override
  String declaration(String name, String value) {
    return "double " + name + " = " + value;
  }

  @Override
  String call(Fn fn, List<String> arguments) {
    String template =
        switch (fn) {
          case HEAV -> "(%s >= 0 ? 1.0 : 0.0)";
          case MOD -> "((%1$s) - (%2$s)*Math.floor((%1$s)/(%2$s)))";
          case IF -> "(%s != 0 ? %s : %s)";
          case NOT -> "(%s == 0 ? 1.0 : 0.0)";
          case AND, OR -> "(%s != 0 " + fn.text().repeat(2) + " %s != 0 ? 1.0 : 0.0)";
          default ->
              fn.isInfix()
                  ? "(%s " + fn.text() + " %s ? 1.0 : 0.0)"
                  : (fn.owner() == Math.class ? "Math." : "")
                      + fn.method()
                      + (fn.arity() == 1 ? "(%s)" : "(%s, %s)");
        };
    return template.formatted(arguments.toArray());
  }
}
