package org.lieavg.internal.symbolic.compile;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.lieavg.internal.symbolic.compile.Assembler.Part;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Expr;

/** Formulas in t, states and parameters, compiled to bytecode. Immutable. */
public final class Program {
  private final Part[] early;
  private final Part[] parts;
  private final Curve[] curves;
  private final int scratchSize;
  private final int size;
  private final long operations;

  public Program(List<Expr> outputs, List<String> states, List<String> parameters) {
    Instructions instructions = new Instructions(outputs, states, parameters);
    BitSet fixed = instructions.fixed();
    Assembler assembler = new Assembler(instructions.list, fixed);
    this.early = assembler.early();
    this.parts = assembler.varying();
    this.curves = instructions.curves.toArray(Curve[]::new);
    this.scratchSize = assembler.scratchSize();
    this.size = outputs.size();
    this.operations =
        instructions.operations(
            IntStream.range(0, instructions.list.size()).filter(i -> !fixed.get(i)));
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
