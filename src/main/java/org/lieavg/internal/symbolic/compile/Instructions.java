package org.lieavg.internal.symbolic.compile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Work;
import org.lieavg.internal.symbolic.compile.RemovableSingularities.Divisor;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/** Formulas as a straight line of operations, in which each distinct one is done once. */
final class Instructions {
  /** What an instruction does; the first four only name a value and cost nothing. */
  enum Code {
    CONSTANT,
    TIME,
    STATE,
    PARAMETER,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    NEGATE,
    POWER,
    CALL,
    CURVE,
    OUTPUT
  }

  /** Arguments are positions of earlier instructions; the index is into an array. */
  record Instruction(Code code, List<Integer> args, double value, int index, @Nullable Fn fn) {
    boolean isLeaf() {
      return code.compareTo(Code.PARAMETER) <= 0;
    }

    /** Its time, in sums or products. */
    int operations() {
      return switch (code) {
        case DIVIDE -> 4;
        case POWER -> 2 * FUNCTION;
        case CURVE -> FUNCTION;
        case CALL -> Objects.requireNonNull(fn).isSmooth() ? FUNCTION : 2;
        default -> isLeaf() ? 0 : 1;
      };
    }

    // Written out, since generating these two takes a new JVM tens of milliseconds.
    @Override
    public boolean equals(Object other) {
      return other instanceof Instruction that
          && code == that.code
          && args.equals(that.args)
          && Double.compare(value, that.value) == 0
          && index == that.index
          && fn == that.fn;
    }

    @Override
    public int hashCode() {
      return Objects.hash(code, args, value, index, fn);
    }
  }

  private static final int MAX_UNROLLED_POWER = 1024;

  /** The operations that a sine or an exponential is worth, and those to compile an instruction. */
  private static final int FUNCTION = 40;

  private static final int COMPILATION = 30_000;

  final List<Instruction> list = new ArrayList<>();
  final List<Curve> curves = new ArrayList<>();

  /** The divisors to watch, by the position of their absolute value. */
  final Map<Integer, Divisor> divisors = new LinkedHashMap<>();

  private final BitSet watchedQuotients = new BitSet();
  private final Map<Instruction, Integer> positions = new HashMap<>();
  private final Map<Expr, Integer> done = new IdentityHashMap<>();
  private final Map<String, Instruction> inputs = new HashMap<>();

  Instructions(List<Expr> outputs, List<String> states, List<String> parameters) {
    inputs.put("t", leaf(Code.TIME, 0, 0));
    inputs.put("pi", leaf(Code.CONSTANT, Math.PI, 0));
    for (int i = 0; i < states.size(); i++) {
      inputs.put(states.get(i), leaf(Code.STATE, 0, i));
    }
    for (int i = 0; i < parameters.size(); i++) {
      inputs.put(parameters.get(i), leaf(Code.PARAMETER, 0, i));
    }
    for (int i = 0; i < outputs.size(); i++) {
      emit(new Instruction(Code.OUTPUT, List.of(lower(outputs.get(i))), 0, i, null));
    }
  }

  /** The instructions that depend on parameters alone; none, if they are not worth a class. */
  BitSet fixed() {
    BitSet fixed = new BitSet();
    for (int i = 0; i < list.size(); i++) {
      Code code = list.get(i).code;
      boolean varies = code == Code.TIME || code == Code.STATE || code == Code.OUTPUT;
      fixed.set(i, !varies && list.get(i).args.stream().allMatch(fixed::get));
    }
    return operations(fixed.stream()) < FUNCTION / 2 ? new BitSet() : fixed;
  }

  long operations(IntStream positions) {
    return positions.mapToLong(i -> list.get(i).operations()).sum();
  }

  private static Instruction leaf(Code code, double value, int index) {
    return new Instruction(code, List.of(), value, index, null);
  }

  private int emit(Instruction instruction) {
    Integer known = positions.putIfAbsent(instruction, list.size());
    if (known != null) {
      return known;
    }
    Work.charge(COMPILATION);
    list.add(instruction);
    return list.size() - 1;
  }

  private int op(Code code, Integer... args) {
    return emit(new Instruction(code, List.of(args), 0, 0, null));
  }

  private int lower(Expr e) {
    Integer known = done.get(e);
    if (known == null) {
      known = translate(e);
      done.put(e, known);
    }
    return known;
  }

  private int translate(Expr e) {
    return switch (e.op()) {
      case NUMBER -> emit(leaf(Code.CONSTANT, e.value(), 0));
      case SYMBOL -> emit(Objects.requireNonNull(inputs.get(e.name()), e.name()));
      case SUM -> {
        int sum = lower(e.arg(0));
        for (Expr term : e.args().subList(1, e.args().size())) {
          boolean minus = term.op() == Op.NEGATION;
          sum = op(minus ? Code.SUBTRACT : Code.ADD, sum, lower(minus ? term.arg(0) : term));
        }
        yield sum;
      }
      case NEGATION -> op(Code.NEGATE, lower(e.arg(0)));
      case PRODUCT -> op(Code.MULTIPLY, lower(e.arg(0)), lower(e.arg(1)));
      case QUOTIENT -> watched(op(Code.DIVIDE, lower(e.arg(0)), lower(e.arg(1))), e);
      case POWER -> power(lower(e.arg(0)), e.arg(1));
      case CALL ->
          emit(
              new Instruction(
                  Code.CALL, e.args().stream().map(this::lower).toList(), 0, 0, e.fn()));
      case CURVE -> {
        if (!curves.contains(e.curve())) {
          curves.add(e.curve());
        }
        yield emit(
            new Instruction(
                Code.CURVE, List.of(lower(e.arg(0))), e.value(), curves.indexOf(e.curve()), null));
      }
      case APPLY, INDEXED -> throw new IllegalStateException("Unresolved: " + e);
    };
  }

  private int watched(int position, Expr quotient) {
    for (Divisor divisor : RemovableSingularities.of(quotient).toList()) {
      int size = emit(new Instruction(Code.CALL, List.of(lower(divisor.factor())), 0, 0, Fn.ABS));
      divisors.putIfAbsent(size, divisor);
      watchedQuotients.set(position);
    }
    return position;
  }

  /** The outputs that hold a quotient whose divisor is watched. */
  BitSet watchedOutputs() {
    BitSet holds = (BitSet) watchedQuotients.clone();
    BitSet outputs = new BitSet();
    for (int i = 0; i < list.size(); i++) {
      Instruction instruction = list.get(i);
      if (instruction.args.stream().anyMatch(holds::get)) {
        holds.set(i);
        if (instruction.code == Code.OUTPUT) {
          outputs.set(instruction.index);
        }
      }
    }
    return outputs;
  }

  private int power(int base, Expr exponent) {
    double r = Exprs.literal(exponent);
    double size = Math.abs(r);
    int power;
    if (size == 0.5) {
      power = emit(new Instruction(Code.CALL, List.of(base), 0, 0, Fn.SQRT));
    } else if (size == Math.rint(size) && size >= 1 && size <= MAX_UNROLLED_POWER) {
      power = wholePower(base, (int) size);
    } else {
      return op(Code.POWER, base, lower(exponent));
    }
    return r < 0 ? op(Code.DIVIDE, lower(Expr.ONE), power) : power;
  }

  private int wholePower(int base, int n) {
    if (n == 1) {
      return base;
    }
    int half = wholePower(base, n / 2);
    int square = op(Code.MULTIPLY, half, half);
    return n % 2 == 0 ? square : op(Code.MULTIPLY, square, base);
  }
}
