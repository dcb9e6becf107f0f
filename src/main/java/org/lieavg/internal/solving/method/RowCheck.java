package org.lieavg.internal.solving.method;

import com.google.common.primitives.Booleans;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * What a bound on the states' errors leaves in doubt: an output that magnifies them, and a row so
 * near a reset, or a jump of an output, that it may show the wrong side.
 */
final class RowCheck {

  /** An output that stays below this share of its terms is 0, and is measured against them. */
  private static final double CANCELLED = 1e-9;

  private static final Set<Fn> CONTINUOUS = EnumSet.of(Fn.ABS, Fn.MAX, Fn.MIN);

  private final Definition model;
  private final double target;
  private final List<Expr> outputs;

  /** The least size of each output, and whether it may magnify the errors beyond the target. */
  private final double[] floors;

  private final boolean[] magnifies;

  /** Bounds the error of each output g by Σ |∂g/∂xᵢ| eᵢ, with the candidate's estimate e. */
  RowCheck(Candidate candidate, double target) {
    this.model = candidate.outcome().method().model();
    this.target = target;
    outputs = Variables.outputs(model);

    floors = new double[outputs.size()];
    magnifies = new boolean[floors.length];
    if (outputs.isEmpty()) {
      return;
    }
    Map<String, Integer> index = new HashMap<>();
    model.states().forEach(state -> index.put(state, index.size()));
    List<Map<Integer, Expr>> gradients = Derivative.gradients(outputs, index);
    VectorFunction gradient = Variables.compiled(model, Sparsity.entries(gradients));
    double[] slopes = new double[gradients.stream().mapToInt(Map::size).sum()];
    StateErrors errors = candidate.outcome().errors();
    // For each output its terms, Σ |∂g/∂xᵢ| times the size of xᵢ, and then the bound.
    VectorFunction sum =
        (t, x, out) -> {
          gradient.apply(t, x, slopes);
          Arrays.fill(out, 0);
          for (int k = 0, entry = 0; k < gradients.size(); k++) {
            for (int i : gradients.get(k).keySet()) {
              out[2 * k] += Math.abs(slopes[entry]) * errors.sizes()[i];
              out[2 * k + 1] += Math.abs(slopes[entry++]) * errors.errors()[i];
            }
          }
        };
    double[][] sums = values(candidate, sum, 2 * floors.length);
    double[][] values = values(candidate, Variables.compiled(model, outputs), floors.length);
    for (int k = 0; k < floors.length; k++) {
      double terms = Arrays.stream(sums[2 * k]).filter(Double::isFinite).min().orElse(0);
      floors[k] = size(values[k]) <= CANCELLED * terms ? terms : 10 * Run.TIGHTEST / target * terms;
      magnifies[k] = exceeds(values[k], sums[2 * k + 1], floors[k]);
    }
  }

  /** Whether only a finer run can tell that the rows are right. */
  boolean isInDoubt() {
    return magnifies() || hasEdges(model);
  }

  boolean magnifies() {
    return Booleans.contains(magnifies, true);
  }

  private static boolean hasResets(Definition model) {
    return model.jumps().stream().anyMatch(jump -> jump.trigger() instanceof Trigger.Crossing);
  }

  /** Whether a state or an output jumps at a time that depends on the states. */
  static boolean hasEdges(Definition model) {
    return hasResets(model)
        || Variables.outputs(model).stream()
            .flatMap(output -> output.nodes().stream())
            .filter(
                node ->
                    node.op() == Expr.Op.CALL && node.isSwitch() && !CONTINUOUS.contains(node.fn()))
            .anyMatch(node -> !Collections.disjoint(node.symbols(), model.states()));
  }

  /** The columns in which two runs differ by more than the target. */
  List<Integer> differences(Candidate coarse, Candidate fine) {
    List<Expr> columns = new ArrayList<>(outputs);
    if (hasResets(model)) {
      model.states().forEach(state -> columns.add(Expr.symbol(state)));
    }
    double[][] a = values(coarse, Variables.compiled(model, columns), columns.size());
    double[][] b = values(fine, Variables.compiled(model, columns), columns.size());
    double[] least = Doubles.concat(floors, fine.outcome().errors().sizes());
    List<Integer> differing = new ArrayList<>();
    for (int k = 0; k < a.length; k++) {
      // If only one run has kept its rows, the samples alone are compared.
      int count = Math.min(a[k].length, b[k].length);
      double[] gaps =
          MathArrays.ebeSubtract(Arrays.copyOf(a[k], count), Arrays.copyOf(b[k], count));
      if (exceeds(b[k], gaps, least[k])) {
        differing.add(k);
      }
    }
    return differing;
  }

  /**
   * The finest run that can be had, with a warning if an output is the cause of these differences.
   * If not, a row lies on a jump to rounding, and either side is right.
   */
  Candidate settle(Candidate finest, List<Integer> differences) {
    return differences.stream()
        .filter(k -> k < magnifies.length && magnifies[k])
        .findFirst()
        .map(
            k ->
                finest.missing(
                    "The accuracy %s is not assured for the output %s, which needs more digits of the states than any method keeps. Make it a state of its own, or ask for less."
                        .formatted(
                            Printer.number(target),
                            Variables.columns(model).get(model.states().size() + k))))
        .orElse(finest);
  }

  private static double size(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
  }

  /** By both promises of an accuracy. A value that is not finite has a warning of its own. */
  private boolean exceeds(double[] values, double[] errors, double floor) {
    double size = size(values);
    double unit = StateErrors.unitAtZero(size);
    return IntStream.range(0, errors.length)
        .filter(row -> Double.isFinite(values[row]))
        .anyMatch(
            row ->
                !(Math.abs(errors[row])
                    <= target
                        * Math.max(floor, Math.min(size, Math.max(unit, Math.abs(values[row]))))));
  }

  /** A function of so many columns at the samples, and then at the rows. */
  private static double[][] values(Candidate candidate, VectorFunction function, int columns) {
    List<Recording> parts =
        Stream.of(candidate.samples().get(), candidate.kept()).filter(Objects::nonNull).toList();
    int count = parts.stream().mapToInt(part -> part.times.length).sum();
    Recording all = new Recording(List.of(), new double[count], new double[columns][count]);
    double[] row = new double[columns];
    for (Recording part : parts) {
      Rows.oneByOne(
          part.times,
          part.columns,
          part.times.length,
          (t, x) -> {
            function.apply(t, x, row);
            all.accept(t, row);
          });
    }
    return all.columns;
  }
}
