package org.lieavg.internal.solving.flow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.expression.Steepness;

/** Says, in the model's own terms, where its formulas fail. */
public record DomainCheck(
    List<String> states, List<Expr> formulas, Map<String, Double> parameters) {

  /** A term with a singularity, and the value of the argument that vanishes there. */
  public record Singularity(String description, Expr argument, double distance) {}

  /** Throws if the formulas cannot be evaluated at a run's first point. */
  public void requireInside(double t, double[] x) {
    String fault = fault(t, x);
    if (fault != null) {
      throw new InputException(
          "The point lies outside the model's domain: " + fault + ". Choose other values.");
    }
  }

  /** The innermost term that is not finite, as in "1/O3 with O3 = 0"; null if all are. */
  public @Nullable String fault(double t, double[] x) {
    Map<String, Double> values = values(t, x);
    for (Expr formula : formulas) {
      if (!Double.isFinite(Program.value(formula, states, values))) {
        Expr node = formula;
        for (int i = 0; i < node.args().size(); i++) {
          if (!Double.isFinite(Evaluator.value(node.arg(i), values))) {
            node = node.arg(i);
            i = -1;
          }
        }
        return describe(node, values);
      }
    }
    return null;
  }

  /** The pole or branch point whose argument is nearest to zero, if the formulas have any. */
  public @Nullable Singularity nearest(double t, double[] x) {
    Map<String, Double> values = values(t, x);
    Singularity nearest = null;
    for (Expr formula : formulas) {
      for (Expr node : formula.nodes()) {
        Steepness steep = Steepness.of(node);
        Expr argument = steep != null && steep.isSingular() ? steep.argument() : null;
        if (argument != null && argument.symbols().stream().anyMatch(states::contains)) {
          double distance = Math.abs(Evaluator.value(argument, values));
          if (nearest == null || distance < nearest.distance) {
            nearest = new Singularity(describe(node, values), argument, distance);
          }
        }
      }
    }
    return nearest;
  }

  public double value(Expr e, double t, double[] x) {
    return Evaluator.value(e, values(t, x));
  }

  public ComputationException explain(Breakdown breakdown, String subject) {
    String when = " at t = " + Printer.rounded(breakdown.time(), 6);
    double[] x = breakdown.state();
    String fault =
        breakdown.kind() == Breakdown.Kind.NOT_FINITE
            ? fault(breakdown.trialTime(), breakdown.trial())
            : null;
    Singularity near = nearest(breakdown.time(), x);
    int culprit = fastest(breakdown.time(), x);
    boolean huge = breakdown.kind() == Breakdown.Kind.BLOW_UP || Math.abs(x[culprit]) > 1e30;
    if (fault == null && near != null && near.distance < 1e-3) {
      fault = near.description;
    }
    String what;
    if (breakdown.kind() == Breakdown.Kind.TOO_MANY_STEPS) {
      what =
          " needs too many steps: at its pace%s, where %s = %s, over the limit of %s. Shorten the run, loosen the tolerance, or ask for an accuracy, which takes long steps where it can."
              .formatted(
                  when,
                  states.get(culprit),
                  Printer.rounded(x[culprit], 4),
                  Printer.rounded(Breakdown.MOST_STEPS, 1));
    } else if (fault != null && !huge) {
      what =
          " left the model's domain"
              + when
              + ": "
              + fault
              + ". End the run earlier, or check the parameters and initial values.";
    } else {
      what =
          (huge ? " blows up" : " has unbounded rates")
              + when
              + ", where "
              + states.get(culprit)
              + " = "
              + Printer.rounded(x[culprit], 4)
              + ". End the run earlier, or check the signs and parameters.";
    }
    return new ComputationException(subject + what, breakdown);
  }

  /** The state that changes fastest for its size, which is so in any units. */
  private int fastest(double t, double[] x) {
    Map<String, Double> values = values(t, x);
    int fastest = 0;
    double most = -1;
    for (int i = 0; i < Math.min(states.size(), formulas.size()); i++) {
      double pace = x[i] == 0 ? 0 : Math.abs(Evaluator.value(formulas.get(i), values) / x[i]);
      if (!(pace <= most) && most < Double.POSITIVE_INFINITY) {
        fastest = i;
        most = Double.isNaN(pace) ? Double.POSITIVE_INFINITY : pace;
      }
    }
    return fastest;
  }

  private static String describe(Expr node, Map<String, Double> values) {
    String where =
        node.symbols().stream()
            .filter(values::containsKey)
            .limit(6)
            .map(name -> name + " = " + Printer.rounded(values.getOrDefault(name, Double.NaN), 4))
            .collect(Collectors.joining(", "));
    return Printer.brief(node) + (where.isEmpty() ? "" : " with " + where);
  }

  private Map<String, Double> values(double t, double[] x) {
    Map<String, Double> values = new HashMap<>(parameters);
    values.put("t", t);
    for (int i = 0; i < states.size(); i++) {
      values.put(states.get(i), x[i]);
    }
    return values;
  }
}
