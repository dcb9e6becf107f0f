package org.lieavg.benchmark;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * A model's rates and Jacobian as straight-line C, with the parameters folded into the constants
 * and each distinct sub-expression worked out once. The Jacobian is stored by columns.
 */
final class CSource {
  private final Map<String, Integer> states = new HashMap<>();
  private final List<Expr> rates;

  CSource(Definition model) {
    model.states().forEach(state -> states.put(state, states.size()));
    rates =
        model.equations().rates().stream().map(e -> Evaluator.fold(e, model.parameters())).toList();
  }

  String text() {
    List<Map<Integer, Expr>> columns = new ArrayList<>();
    for (int j = 0; j < rates.size(); j++) {
      // CVODE adds the identity in place only if the diagonal is there.
      columns.add(new TreeMap<>(Map.of(j, Expr.ZERO)));
    }
    List<Map<Integer, Expr>> gradients = Derivative.gradients(rates, states);
    for (int i = 0; i < rates.size(); i++) {
      int row = i;
      gradients.get(i).forEach((j, entry) -> columns.get(j).put(row, entry));
    }
    List<Integer> firsts = new ArrayList<>(List.of(0));
    List<Integer> rows = new ArrayList<>();
    List<Expr> entries = new ArrayList<>();
    for (Map<Integer, Expr> column : columns) {
      rows.addAll(column.keySet());
      entries.addAll(column.values());
      firsts.add(rows.size());
    }
    return "#include <math.h>\nconst int dimension = %d;\n".formatted(rates.size())
        + array("firsts", firsts)
        + array("rows", rows)
        + function("rates", rates)
        // CVODE asks for it once in dozens of steps, and -O2 takes half a minute over a large one.
        + "__attribute__((optimize(\"O1\")))\n"
        + function("jacobian", entries);
  }

  private static String array(String name, List<Integer> values) {
    return values.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(",", "const int " + name + "[] = {", "};\n"));
  }

  private String function(String name, List<Expr> outputs) {
    StringBuilder body = new StringBuilder();
    Map<Expr, String> known = new HashMap<>();
    for (int k = 0; k < outputs.size(); k++) {
      String value = value(outputs.get(k), known, body);
      body.append("out[").append(k).append("] = ").append(value).append(";\n");
    }
    return "void %s(double t, const double* restrict x, double* restrict out) {\n%s}\n"
        .formatted(name, body);
  }

  private String value(Expr e, Map<Expr, String> known, StringBuilder body) {
    if (e.op() == Expr.Op.NUMBER) {
      return "(" + e.value() + ")";
    } else if (e.op() == Expr.Op.SYMBOL) {
      return e.hasTime() ? "t" : "x[" + states.get(e.name()) + "]";
    }
    String name = known.get(e);
    if (name == null) {
      List<String> args = e.args().stream().map(arg -> value(arg, known, body)).toList();
      name = "v" + known.size();
      known.put(e, name);
      body.append("double ").append(name).append(" = ").append(operation(e, args)).append(";\n");
    }
    return name;
  }

  private static String operation(Expr e, List<String> args) {
    String a = args.get(0);
    String b = args.get(args.size() - 1);
    return switch (e.op()) {
      case SUM -> String.join(" + ", args);
      case NEGATION -> "-" + a;
      case PRODUCT -> a + " * " + b;
      case QUOTIENT -> a + " / " + b;
      case POWER ->
          e.arg(1).op() == Expr.Op.NUMBER && e.arg(1).value() == Math.rint(e.arg(1).value())
              ? "__builtin_powi(%s, %d)".formatted(a, (int) e.arg(1).value())
              : "pow(%s, %s)".formatted(a, b);
      case CALL ->
          switch (e.fn()) {
            case MAX -> "%1$s > %2$s ? %1$s : %2$s".formatted(a, b);
            case MIN -> "%1$s < %2$s ? %1$s : %2$s".formatted(a, b);
            case MOD -> "%1$s - %2$s * floor(%1$s / %2$s)".formatted(a, b);
            case HEAV -> a + " >= 0";
            case SIN, COS, EXP, LOG, SQRT -> e.fn().text() + "(" + a + ")";
            default -> throw new IllegalArgumentException("No C for " + e);
          };
      default -> throw new IllegalArgumentException("No C for " + e);
    };
  }
}
