package org.lieavg.internal.solving.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;

/** Between the user's variables and the averaged ones, which may be a frame's and have a clock. */
public final class Variables {
  private Variables() {}

  public static double[] toStandard(Definition model, double t, double[] x) {
    return toStandard(model, model.form(), t, x);
  }

  public static double[] toStandard(Definition model, StandardForm form, double t, double[] x) {
    Change change = model.change();
    double[] y = change == null ? x : change.backward(t, x, model.parameters());
    double[] all = Arrays.copyOf(y, form.states().size());
    Arrays.fill(all, y.length, all.length, t);
    return all;
  }

  /** Writes the user's states to the first entries of its output. */
  public static VectorFunction toUser(Definition model) {
    Change change = model.change();
    if (change == null) {
      int n = model.states().size();
      return (t, y, x) -> System.arraycopy(y, 0, x, 0, n);
    }
    return compiled(model, "frame", change.forward(), change.states());
  }

  public static List<Expr> outputs(Definition model) {
    return List.copyOf(model.equations().outputs().values());
  }

  /** Formulas in the user's states. */
  public static VectorFunction compiled(Definition model, List<Expr> formulas) {
    return compiled(model, List.of(Variables.class, formulas), formulas, model.states());
  }

  /** For each formula g, how much changes eᵢ of the states can add to it: Σ |∂g/∂xᵢ| eᵢ. */
  public static VectorFunction effect(Definition model, List<Expr> formulas, double[] changes) {
    Map<String, Integer> index = new HashMap<>();
    model.states().forEach(state -> index.put(state, index.size()));
    List<Map<Integer, Expr>> gradients = Derivative.gradients(formulas, index);
    VectorFunction gradient = compiled(model, Sparsity.entries(gradients));
    double[] slopes = new double[gradients.stream().mapToInt(Map::size).sum()];
    return (t, x, out) -> {
      gradient.apply(t, x, slopes);
      for (int k = 0, entry = 0; k < out.length; k++) {
        out[k] = 0;
        for (int i : gradients.get(k).keySet()) {
          out[k] += Math.abs(slopes[entry++]) * changes[i];
        }
      }
    };
  }

  private static VectorFunction compiled(
      Definition model, Object key, List<Expr> formulas, List<String> states) {
    return model
        .shared(
            key,
            Program.class,
            () -> new Program(formulas, states, List.copyOf(model.parameters().keySet())))
        .bind(model.values());
  }

  /** The states and then the outputs. */
  public static List<String> columns(Definition model) {
    return Stream.concat(model.states().stream(), model.equations().outputs().keySet().stream())
        .toList();
  }
}
