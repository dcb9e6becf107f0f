package org.lieavg.internal.series.derive;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.series.derive.Tape.Element;
import org.lieavg.internal.series.derive.Tape.Kind;
import org.lieavg.internal.series.derive.Tape.Operation;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Quadrature;

/** The part of a {@link Tape} that some results need, laid out to be run at many states. */
final class Replay {
  /** An operation whose operands are places in the extract, as is its own result. */
  private record Step(Kind kind, int place, int[] operands, double[] weights) {}

  /**
   * An integral counts as at least this share of its integrand, whose rounding it carries: that
   * rounding must not pass for a function that needs more nodes.
   */
  private static final double CARRIED = 1e-3;

  private final Step[] steps;

  /** The steps that depend on the state; the others are run only once. */
  private final Step[] varying;

  /** For each wave, the array that holds it. An array is used again once its wave is dead. */
  private final int[] arrayOf;

  private final int arrays;
  private final Element[] results;
  private final TapeInputs inputs;
  private final int[] numberInputs;
  private final int[] waveInputs;
  private final long numberTerms;
  private final long waveTerms;
  private final long integrals;

  Replay(Tape tape, List<Element> wanted, List<String> states, List<String> parameters) {
    List<Operation> operations = tape.operations();
    int[] order = needed(operations, wanted);
    int[] place = new int[operations.size()];
    steps = new Step[order.length];
    BitSet varies = new BitSet();
    List<Expr> formulas = new ArrayList<>();
    for (int i = 0; i < order.length; i++) {
      Operation operation = operations.get(order[i]);
      place[order[i]] = i;
      int[] operands = operation.operands().intStream().map(id -> place[id]).toArray();
      steps[i] = new Step(operation.kind(), i, operands, operation.weights().toDoubleArray());
      Expr input = operation.input();
      if (input != null) {
        formulas.add(input);
      }
      varies.set(
          i,
          input == null
              ? Arrays.stream(operands).anyMatch(varies::get)
              : input.symbols().stream().anyMatch(states::contains));
    }
    inputs = new TapeInputs(formulas, states, parameters);
    numberInputs = places(Kind.NUMBER_INPUT);
    waveInputs = places(Kind.WAVE_INPUT);
    varying =
        varies.stream()
            .mapToObj(i -> steps[i])
            .filter(s -> s.operands.length > 0)
            .toArray(Step[]::new);
    results =
        wanted.stream()
            .map(e -> new Element(e.weight(), place[e.number()], place[e.wave()]))
            .toArray(Element[]::new);
    arrayOf = new int[steps.length];
    arrays = allocate();
    numberTerms = count(Kind.NUMBER_SUM);
    waveTerms = count(Kind.WAVE_SUM);
    integrals = count(Kind.INTEGRAL);
  }

  private static int[] needed(List<Operation> operations, List<Element> wanted) {
    BitSet needed = new BitSet();
    needed.set(0);
    for (Element element : wanted) {
      needed.set(element.number());
      needed.set(element.wave());
    }
    for (int i = needed.length() - 1; i >= 0; i = needed.previousSetBit(i - 1)) {
      operations.get(i).operands().forEach(needed::set);
    }
    return needed.stream().toArray();
  }

  private int[] places(Kind kind) {
    return Arrays.stream(steps).filter(step -> step.kind == kind).mapToInt(Step::place).toArray();
  }

  private long count(Kind kind) {
    return Arrays.stream(varying)
        .filter(step -> step.kind == kind)
        .mapToLong(step -> Math.max(1, step.weights.length))
        .sum();
  }

  /** Fills {@link #arrayOf}, and returns the number of arrays. */
  private int allocate() {
    int[] lastUse = new int[steps.length];
    BitSet passing = new BitSet();
    for (Step step : varying) {
      passing.set(step.place, step.kind.isWave());
      Arrays.stream(step.operands).forEach(operand -> lastUse[operand] = step.place);
    }
    Arrays.stream(results).forEach(result -> passing.clear(result.wave()));
    IntArrayList free = new IntArrayList();
    int count = 1;
    for (Step step : steps) {
      if (step.kind.isWave()) {
        arrayOf[step.place] = passing.get(step.place) && !free.isEmpty() ? free.popInt() : count++;
      }
      for (int operand : step.operands) {
        if (passing.get(operand) && lastUse[operand] == step.place) {
          free.add(arrayOf[operand]);
          passing.clear(operand);
        }
      }
    }
    return count;
  }

  /** The operations of one run. Sums of waves use vector instructions. */
  double cost(Quadrature<?> quadrature) {
    return quadrature.size() * (inputs.operations() + waveTerms)
        + integrals * quadrature.integralCost()
        + 15.0 * (numberTerms + waveTerms + varying.length);
  }

  /** A phase, which keeps the weights that read it from the last nodes. For one thread. */
  static final class Phase {
    private final double value;
    private @Nullable Quadrature<?> nodes;
    private ToDoubleFunction<double[]> reader = f -> Double.NaN;

    Phase(double value) {
      this.value = value;
    }

    private ToDoubleFunction<double[]> on(Quadrature<?> quadrature) {
      if (nodes != quadrature) {
        nodes = quadrature;
        reader = quadrature.at(value);
      }
      return reader;
    }
  }

  /** The replay for given parameters on given nodes, for one thread. */
  final class OnNodes {
    final Quadrature<?> quadrature;
    private final TapeInputs.Sampled sampled;
    private final double[] numbers = new double[steps.length];
    private final double[][] waves = new double[steps.length][];

    /** For each wave, the size of the terms that were summed to make it. */
    private final double[] sizes = new double[steps.length];

    private final double tolerance;
    private final double[] zero;
    private final Phase origin = new Phase(0);
    private boolean begun;

    /**
     * @param tolerance the error allowed in an integral, as a share of what was summed to make it
     */
    OnNodes(Quadrature<?> quadrature, double[] parameters, double period, double tolerance) {
      this.tolerance = tolerance;
      this.quadrature = quadrature;
      zero = new double[quadrature.size()];
      double[][] memory = new double[arrays][quadrature.size()];
      Arrays.setAll(waves, i -> memory[arrayOf[i]]);
      Arrays.fill(waves[0], 1);
      numbers[0] = 1;
      sizes[0] = 1;
      sampled = inputs.new Sampled(quadrature.nodes(), parameters, period);
    }

    void run(double[] z) {
      Interrupts.check();
      sampled.write(z, numbers, numberInputs, waves, waveInputs);
      for (int place : waveInputs) {
        sizes[place] = sup(waves[place]);
      }
      for (Step step : begun ? varying : steps) {
        int place = step.place;
        switch (step.kind) {
          case NUMBER_SUM -> numbers[place] = sumNumbers(step.operands, step.weights);
          case WAVE_SUM -> sizes[place] = sumWaves(step.operands, step.weights, waves[place]);
          case INTEGRAL -> integrate(step.operands[0], place);
          case MEAN -> numbers[place] = numbers[step.operands[0]];
          case AT_ZERO ->
              numbers[place] = origin.on(quadrature).applyAsDouble(waves[step.operands[0]]);
          default -> {}
        }
      }
      begun = begun || quadrature.isResolved();
    }

    /** Leaves the mean of the integrand as the integral's number. */
    private void integrate(int f, int place) {
      numbers[place] = quadrature.integrate(waves[f], tolerance * sizes[f], waves[place]);
      sizes[place] = sup(waves[place]) + CARRIED * sizes[f];
    }

    private double sumNumbers(int[] operands, double[] weights) {
      double sum = 0;
      for (int k = 0; k < weights.length; k++) {
        sum += weights[k] * numbers[operands[2 * k]] * numbers[operands[2 * k + 1]];
      }
      return sum;
    }

    /** Two terms a pass, as a short loop costs little more than starting it. Returns their size. */
    private double sumWaves(int[] operands, double[] weights, double[] out) {
      double size = 0;
      for (int k = 0; k < weights.length; k += 2) {
        int i = 3 * k;
        int j = k + 1 < weights.length ? i + 3 : i;
        double u = weights[k] * numbers[operands[i]];
        double v = j == i ? 0 : weights[k + 1] * numbers[operands[j]];
        size +=
            Math.abs(u) * sizes[operands[i + 1]] * sizes[operands[i + 2]]
                + Math.abs(v) * sizes[operands[j + 1]] * sizes[operands[j + 2]];
        double[] a = waves[operands[i + 1]];
        double[] b = waves[operands[i + 2]];
        double[] c = waves[operands[j + 1]];
        double[] d = waves[operands[j + 2]];
        double[] base = k == 0 ? zero : out;
        for (int n = 0; n < out.length; n++) {
          out[n] = base[n] + u * a[n] * b[n] + v * c[n] * d[n];
        }
      }
      return size;
    }

    /** The results of the last run, at a phase. */
    void read(Phase phase, double[] out) {
      for (int i = 0; i < results.length; i++) {
        out[i] = results[i].weight() * numbers[results[i].number()];
        if (results[i].wave() != 0) {
          out[i] *= phase.on(quadrature).applyAsDouble(waves[results[i].wave()]);
        }
      }
    }
  }

  /** From every fifth value: too small a size only asks for more nodes. */
  private static double sup(double[] values) {
    double sup = 0;
    for (int n = 1; n < values.length; n += 5) {
      sup = Math.max(sup, Math.abs(values[n]));
    }
    return sup;
  }
}
