package org.lieavg.internal.derive;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.algebra.Scalar;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.time.TimeRing;
import org.lieavg.internal.time.Wave;
import org.lieavg.internal.time.Waves;

/**
 * A ring that only records: its elements are the numbers of operations on functions of time. The
 * triangles run on it once, and the record is then replayed at each state.
 */
final class Tape implements TimeRing<Integer> {
  private enum Kind {
    ONE,
    INPUT,
    SUM,
    MEAN,
    INTEGRAL,
    AT_ZERO
  }

  /** A SUM has pairs of factors as its operands, and a weight for each pair. */
  private record Operation(Kind kind, int[] operands, double[] weights, @Nullable Expr input) {}

  private static final double[] NONE = {};

  private final List<Operation> operations =
      new ArrayList<>(List.of(new Operation(Kind.ONE, new int[0], NONE, null)));
  private final Map<Expr, Integer> inputs = new LinkedHashMap<>();

  /** The function of time that a formula is at the state of the replay. */
  Integer input(Expr formula) {
    return inputs.computeIfAbsent(
        formula, f -> record(new Operation(Kind.INPUT, new int[0], NONE, f)));
  }

  int size() {
    return operations.size();
  }

  private Integer record(Operation operation) {
    operations.add(operation);
    return operations.size() - 1;
  }

  @Override
  public Integer one() {
    return 0;
  }

  @Override
  public Integer mean(Integer f) {
    return f == 0 ? f : record(new Operation(Kind.MEAN, new int[] {f}, NONE, null));
  }

  @Override
  public @Nullable Integer integral(Integer f) {
    return f == 0 ? null : record(new Operation(Kind.INTEGRAL, new int[] {f}, NONE, null));
  }

  @Override
  public Integer atZero(Integer f) {
    return record(new Operation(Kind.AT_ZERO, new int[] {f}, NONE, null));
  }

  @Override
  public Sum<Integer> sum() {
    return new Sum<>() {
      private final IntArrayList operands = new IntArrayList();
      private final DoubleArrayList weights = new DoubleArrayList();

      @Override
      public void add(Integer a, Scalar weight) {
        addProduct(a, 0, weight);
      }

      @Override
      public void addProduct(Integer a, Integer b, Scalar weight) {
        operands.add(a.intValue());
        operands.add(b.intValue());
        weights.add(weight.doubleValue());
      }

      @Override
      public Integer result() {
        boolean copy = weights.size() == 1 && weights.getDouble(0) == 1 && operands.getInt(1) == 0;
        return copy
            ? operands.getInt(0)
            : record(new Operation(Kind.SUM, operands.toIntArray(), weights.toDoubleArray(), null));
      }
    };
  }

  /** The part of the record that the given elements need. */
  Replay replay(List<Integer> results) {
    BitSet needed = new BitSet();
    results.forEach(needed::set);
    for (int i = needed.length() - 1; i >= 0; i = needed.previousSetBit(i - 1)) {
      for (int operand : operations.get(i).operands) {
        needed.set(operand);
      }
    }
    int[] order = needed.stream().toArray();
    return new Replay(order, needed.stream().mapToObj(operations::get).toList(), results);
  }

  /** An immutable extract of the tape. */
  static final class Replay {
    private final int[] order;
    private final List<Operation> operations;
    private final List<Integer> results;

    private Replay(int[] order, List<Operation> operations, List<Integer> results) {
      this.order = order;
      this.operations = operations;
      this.results = results;
    }

    /** What a run costs at each node. */
    long operations() {
      return operations.stream().mapToLong(o -> 10 + 2 * o.weights.length).sum();
    }

    List<Expr> inputs() {
      return operations.stream().map(Operation::input).filter(Objects::nonNull).toList();
    }

    /** The results, given the values of the {@link #inputs} at the ring's nodes. */
    List<Wave> run(Waves ring, double[][] samples) {
      @Nullable Wave[] values = new Wave[order.length == 0 ? 0 : order[order.length - 1] + 1];
      int input = 0;
      for (int i = 0; i < order.length; i++) {
        Operation operation = operations.get(i);
        Wave f = operation.operands.length == 0 ? null : values[operation.operands[0]];
        values[order[i]] =
            switch (operation.kind) {
              case ONE -> ring.one();
              case INPUT -> Wave.of(samples[input++]);
              case SUM -> sum(ring, operation, values);
              case MEAN -> f == null ? null : ring.mean(f);
              case INTEGRAL -> f == null ? null : ring.integral(f);
              case AT_ZERO -> f == null ? null : ring.atZero(f);
            };
      }
      List<Wave> waves = new ArrayList<>(results.size());
      results.forEach(r -> waves.add(Objects.requireNonNullElse(values[r], Wave.constant(0))));
      return waves;
    }

    private static @Nullable Wave sum(Waves ring, Operation operation, @Nullable Wave[] values) {
      Waves.Total total = ring.sum();
      for (int k = 0; k < operation.weights.length; k++) {
        Wave a = values[operation.operands[2 * k]];
        Wave b = values[operation.operands[2 * k + 1]];
        if (a != null && b != null) {
          total.addProduct(a, b, operation.weights[k]);
        }
      }
      return total.result();
    }
  }
}
