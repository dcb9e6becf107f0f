package org.lieavg.internal.solving.run;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Printer;

/** Checks each row of states, and adds the model's outputs to it. */
public final class OutputRows implements Rows {
  private final List<String> columns;
  private final @Nullable VectorFunction outputs;
  private final double[] extra;
  private final double[] row;
  private final boolean[] reported;
  private final Rows rows;
  private final List<Warning> warnings = new ArrayList<>();

  public OutputRows(Definition model, Rows rows) {
    this.rows = rows;
    columns = Variables.columns(model);
    extra = new double[model.equations().outputs().size()];
    outputs = extra.length == 0 ? null : Variables.compiled(model, Variables.outputs(model));
    row = new double[columns.size()];
    reported = new boolean[extra.length];
    model.warnings().forEach(this::warn);
  }

  @Override
  public void accept(double t, double[] x) {
    for (int i = 0; i < x.length; i++) {
      if (!Double.isFinite(x[i])) {
        throw new ComputationException(
            "The solution has "
                + columns.get(i)
                + " = "
                + x[i]
                + " at t = "
                + Printer.rounded(t, 6)
                + ": it met a singularity of the model. End the run earlier, or ask for an accuracy instead of an order.");
      }
    }
    if (outputs == null) {
      rows.accept(t, x);
      return;
    }
    outputs.apply(t, x, extra);
    for (int k = 0; k < extra.length; k++) {
      if (!Double.isFinite(extra[k]) && !reported[k]) {
        reported[k] = true;
        warn(
            "The output "
                + columns.get(x.length + k)
                + " is "
                + extra[k]
                + " at t = "
                + Printer.rounded(t, 6)
                + ", and perhaps later. Check its formula.");
      }
    }
    System.arraycopy(x, 0, row, 0, x.length);
    System.arraycopy(extra, 0, row, x.length, extra.length);
    rows.accept(t, row);
  }

  @Override
  public void acceptAll(double[] times, double[][] states, int count) {
    if (outputs == null) {
      rows.acceptAll(times, states, count);
    } else {
      Rows.super.acceptAll(times, states, count);
    }
  }

  private void warn(String text) {
    warnings.add(new Warning(Warning.Kind.MODEL, text));
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }
}
