package org.lieavg.internal.symbolic.compile;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.lieavg.internal.symbolic.compile.Instructions.Code;
import org.lieavg.internal.symbolic.compile.Instructions.Instruction;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Formulas for many sets of parameters and states at one time t. Each set is a lane of the arrays,
 * and each instruction is a plain loop over the lanes, which the JIT turns into vector
 * instructions. What all lanes share, such as the forcing, is worked out once. Immutable.
 */
public final class LaneProgram {
  /** Arrays are indexed by the state or output, and then by the lane. For one thread. */
  public interface Function {
    void apply(double t, double[][] x, double[][] out);
  }

  private final Instruction[] code;
  private final int[][] arguments;
  private final Curve[] curves;

  /** The instructions whose values differ from lane to lane. */
  private final BitSet own = new BitSet();

  /** Those whose values are needed in every lane. */
  private final BitSet wide = new BitSet();

  /** Those that depend on t or a state. */
  private final BitSet moving = new BitSet();

  public LaneProgram(
      List<Expr> outputs, List<String> states, List<String> parameters, Set<String> varied) {
    Instructions instructions = new Instructions(outputs, states, parameters);
    code = instructions.list.toArray(Instruction[]::new);
    curves = instructions.curves.toArray(Curve[]::new);
    arguments = new int[code.length][];
    for (int i = 0; i < code.length; i++) {
      Instruction instruction = code[i];
      List<Integer> args = instruction.args();
      arguments[i] = args.stream().mapToInt(arg -> arg).toArray();
      boolean always = instruction.code() == Code.STATE || instruction.code() == Code.OUTPUT;
      moving.set(
          i, always || instruction.code() == Code.TIME || args.stream().anyMatch(moving::get));
      if (always
          || instruction.code() == Code.PARAMETER
              && varied.contains(parameters.get(instruction.index()))
          || args.stream().anyMatch(own::get)) {
        own.set(i);
        wide.set(i);
        args.forEach(wide::set);
      }
    }
  }

  /** Takes the values of all the parameters for each lane. */
  public Function bind(double[][] parameters) {
    return new Bound(parameters);
  }

  private final class Bound implements Function {
    /** Each instruction's value: in every lane if it is wide, and otherwise once. */
    private final double[][] values = new double[code.length][];

    private final int[] repeated = moving.stream().toArray();

    Bound(double[][] parameters) {
      for (int i = 0; i < code.length; i++) {
        Instruction instruction = code[i];
        values[i] = new double[wide.get(i) ? parameters.length : 1];
        if (instruction.code() == Code.CONSTANT) {
          Arrays.fill(values[i], instruction.value());
        } else if (instruction.code() == Code.PARAMETER) {
          Arrays.setAll(values[i], lane -> parameters[lane][instruction.index()]);
        } else if (!moving.get(i)) {
          operate(i);
        }
      }
    }

    @Override
    public void apply(double t, double[][] x, double[][] out) {
      for (int i : repeated) {
        Code operation = code[i].code();
        if (operation == Code.STATE) {
          values[i] = x[code[i].index()];
        } else if (operation == Code.OUTPUT) {
          System.arraycopy(values[arguments[i][0]], 0, out[code[i].index()], 0, values[i].length);
        } else if (operation == Code.TIME) {
          spread(t, values[i]);
        } else {
          operate(i);
        }
      }
    }

    private void operate(int i) {
      int[] args = arguments[i];
      double[] a = values[args[0]];
      double[] b = values[args[args.length > 1 ? 1 : 0]];
      double[] c = values[args[args.length - 1]];
      double[] out = values[i];
      Code operation = code[i].code();
      if (!own.get(i)) {
        spread(single(code[i], a[0], b[0], c[0]), out);
      } else if (operation == Code.MULTIPLY) {
        multiply(a, b, out);
      } else if (operation == Code.ADD) {
        add(a, b, out);
      } else if (operation == Code.SUBTRACT) {
        subtract(a, b, out);
      } else if (operation == Code.DIVIDE) {
        divide(a, b, out);
      } else if (operation == Code.NEGATE) {
        negate(a, out);
      } else {
        for (int k = 0; k < out.length; k++) {
          out[k] = single(code[i], a[k], b[k], c[k]);
        }
      }
    }
  }

  private static void spread(double value, double[] out) {
    out[0] = value;
    if (out.length > 1) {
      Arrays.fill(out, value);
    }
  }

  private double single(Instruction instruction, double a, double b, double c) {
    Fn fn = instruction.fn();
    return switch (instruction.code()) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case POWER -> Math.pow(a, b);
      case CURVE -> curves[instruction.index()].derivative(a, (int) instruction.value());
      default -> Objects.requireNonNull(fn).apply(a, b, c);
    };
  }

  private static void negate(double[] a, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = -a[k];
    }
  }

  private static void add(double[] a, double[] b, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = a[k] + b[k];
    }
  }

  private static void subtract(double[] a, double[] b, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = a[k] - b[k];
    }
  }

  private static void multiply(double[] a, double[] b, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = a[k] * b[k];
    }
  }

  private static void divide(double[] a, double[] b, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = a[k] / b[k];
    }
  }
}
