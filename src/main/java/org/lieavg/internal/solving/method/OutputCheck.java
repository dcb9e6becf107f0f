package org.lieavg.internal.solving.method;

import com.google.common.primitives.Booleans;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/** Whether the outputs keep an accuracy that the states keep. They may magnify errors, or jump. */
final class OutputCheck {

  /** An output that stays below this share of its terms is 0, and is measured against them. */
  private static final double CANCELLED = 1e-9;

  private static final Set<Fn> CONTINUOUS = EnumSet.of(Fn.ABS, Fn.MAX, Fn.MIN);

  private final Definition model;
  private final double target;
  private final List<Expr> outputs;

  /** The least size of each output, and whether it may magnify the errors beyond the target. */
  private final double[] floors;

  private final boolean[] magnifies;

  OutputCheck(Candidate candidate, double target) {
    this.model = candidate.outcome().method().model();
    this.target = target;
    outputs = Variables.outputs(model);
    floors = new double[outputs.size()];
    magnifies = new boolean[floors.length];
    if (outputs.isEmpty()) {
      return;
    }
    StateErrors errors = candidate.outcome().errors();
    double[][] values = values(candidate, Variables.compiled(model, outputs));
    double[][] terms = values(candidate, Variables.effect(model, outputs, errors.sizes()));
    double[][] bounds = values(candidate, Variables.effect(model, outputs, errors.errors()));
    for (int k = 0; k < floors.length; k++) {
      double least = Arrays.stream(terms[k]).filter(Double::isFinite).min().orElse(0);
      floors[k] = size(values[k]) <= CANCELLED * least ? least : 10 * Run.TIGHTEST / target * least;
      magnifies[k] = exceeds(values[k], bounds[k], floors[k]);
    }
  }

  boolean magnifies() {
    return Booleans.contains(magnifies, true);
  }

  /** Whether only a comparison of two runs can tell that the outputs are right. */
  boolean isInDoubt() {
    return magnifies()
        || outputs.stream()
            .flatMap(output -> output.nodes().stream())
            .filter(e -> e.op() == Expr.Op.CALL && e.isSwitch() && !CONTINUOUS.contains(e.fn()))
            .anyMatch(e -> !Collections.disjoint(e.symbols(), model.states()));
  }

  /** The outputs in doubt on which two runs differ by more than the target. */
  List<Integer> differences(Candidate coarse, Candidate fine) {
    if (!isInDoubt()) {
      return List.of();
    }
    double[][] a = values(coarse, Variables.compiled(model, outputs));
    double[][] b = values(fine, Variables.compiled(model, outputs));
    // If only one run has kept its rows, the samples alone are compared.
    int count = Math.min(a[0].length, b[0].length);
    return IntStream.range(0, a.length)
        .filter(
            k ->
                exceeds(
                    b[k],
                    MathArrays.ebeSubtract(Arrays.copyOf(a[k], count), Arrays.copyOf(b[k], count)),
                    floors[k]))
        .boxed()
        .toList();
  }

  /**
   * The finest run that can be had, with a warning if one of these outputs magnifies errors. If
   * none does, a row lies on a jump to rounding, and either side is right.
   */
  Candidate settle(Candidate finest, List<Integer> differences) {
    for (int k : differences) {
      if (magnifies[k]) {
        return finest.missing(
            "The accuracy %s is not assured for the output %s, which needs more digits of the states than any method keeps. Make it a state of its own, or ask for less."
                .formatted(
                    Printer.number(target),
                    Variables.columns(model).get(model.states().size() + k)));
      }
    }
    return finest;
  }

  private static double size(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
  }

  /** By both promises of an accuracy. A value that is not finite has a warning of its own. */
  private boolean exceeds(double[] values, double[] errors, double floor) {
    double size = size(values);
    for (int row = 0; row < errors.length; row++) {
      double unit = Math.min(size, Math.max(StateErrors.unitAtZero(size), Math.abs(values[row])));
      if (Double.isFinite(values[row])
          && !(Math.abs(errors[row]) <= target * Math.max(floor, unit))) {
        return true;
      }
    }
    return false;
  }

  /** A function with a column for each output, at the samples and then at the rows. */
  private double[][] values(Candidate candidate, VectorFunction function) {
    List<Recording> parts =
        Stream.of(candidate.samples().get(), candidate.kept()).filter(Objects::nonNull).toList();
    int count = parts.stream().mapToInt(part -> part.times.length).sum();
    double[] row = new double[outputs.size()];
    Recording all = new Recording(List.of(), new double[count], new double[row.length][count]);
    Rows sink =
        (t, x) -> {
          function.apply(t, x, row);
          all.accept(t, row);
        };
    parts.forEach(part -> Rows.oneByOne(part.times, part.columns, part.times.length, sink));
    return all.columns;
  }
}
