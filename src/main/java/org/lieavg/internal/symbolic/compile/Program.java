package org.lieavg.internal.symbolic.compile;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.compile.Assembler.Part;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * Formulas in t, states and parameters, compiled to bytecode. A 0/0 takes its limit, if it has one.
 * Immutable.
 */
public final class Program {
  private final Part[] early;
  private final Part[] parts;
  private final Curve[] curves;
  private final @Nullable RemovableSingularities singularities;
  private final int states;
  private final int scratchSize;
  private final int size;
  private final long operations;

  public Program(List<Expr> outputs, List<String> states, List<String> parameters) {
    Instructions instructions = new Instructions(outputs, states, parameters);
    BitSet fixed = instructions.fixed();
    Assembler assembler = new Assembler(instructions.list, fixed);
    int[] slots = instructions.divisors.keySet().stream().mapToInt(assembler::keep).toArray();
    this.singularities =
        slots.length == 0
            ? null
            : new RemovableSingularities(
                List.copyOf(instructions.divisors.values()),
                slots,
                instructions.watchedOutputs(),
                outputs.size(),
                states,
                parameters);
    this.states = states.size();
    this.early = assembler.early();
    this.parts = assembler.varying();
    this.curves = instructions.curves.toArray(Curve[]::new);
    this.scratchSize = assembler.scratchSize();
    this.size = outputs.size();
    this.operations =
        instructions.operations(
            IntStream.range(0, instructions.list.size()).filter(i -> !fixed.get(i)));
  }

  /** A formula at one point. It is compiled only if walking it meets a 0/0, or worse. */
  public static double value(Expr formula, List<String> states, Map<String, Double> point) {
    double plain = Evaluator.value(formula, point);
    if (Double.isFinite(plain)) {
      return plain;
    }
    List<String> parameters =
        formula.symbols().stream()
            .filter(name -> !name.equals("pi") && !name.equals("t") && !states.contains(name))
            .toList();
    ToDoubleFunction<String> value = name -> point.getOrDefault(name, Double.NaN);
    double[] out = new double[1];
    new Program(List.of(formula), states, parameters)
        .bind(parameters.stream().mapToDouble(value).toArray())
        .apply(value.applyAsDouble("t"), states.stream().mapToDouble(value).toArray(), out);
    return out[0];
  }

  /** What one evaluation costs, in sums or products. */
  public long operations() {
    return operations;
  }

  /** The number of outputs. */
  public int size() {
    return size;
  }

  /**
   * The function for these parameters, which must not change afterwards: what depends on them alone
   * is worked out here. It allocates nothing, and is for one thread.
   */
  public VectorFunction bind(double[] parameters) {
    double[] scratch = new double[scratchSize];
    VectorFunction plain = bind(parameters, scratch);
    RemovableSingularities watched = singularities;
    if (watched == null) {
      return plain;
    }
    return (t, x, out) -> {
      plain.apply(t, x, out);
      if (watched.areMet(scratch)) {
        double[] inputs = Doubles.concat(new double[] {t}, Arrays.copyOf(x, states), parameters);
        watched.mend(inputs, scratch, out, this::evaluate);
      }
    };
  }

  private double[] evaluate(double[] inputs, double[] out) {
    double[] scratch = new double[scratchSize];
    bind(Arrays.copyOfRange(inputs, 1 + states, inputs.length), scratch)
        .apply(inputs[0], Arrays.copyOfRange(inputs, 1, 1 + states), out);
    return scratch;
  }

  private VectorFunction bind(double[] parameters, double[] scratch) {
    for (Part part : early) {
      part.run(0, parameters, parameters, scratch, scratch, curves);
    }
    if (parts.length == 1) {
      Part only = parts[0];
      return (t, x, out) -> only.run(t, x, parameters, out, scratch, curves);
    }
    return (t, x, out) -> {
      for (Part part : parts) {
        part.run(t, x, parameters, out, scratch, curves);
      }
    };
  }
}
