package org.lieavg.internal.derive;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.algebra.Atoms;
import org.lieavg.internal.algebra.Monomial;
import org.lieavg.internal.algebra.Poly;
import org.lieavg.internal.algebra.Poly.Term;
import org.lieavg.internal.compile.Program;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.time.Grid;
import org.lieavg.internal.time.Wave;

/**
 * Polynomials compiled in the states alone. What depends on the phase and the open parameters is
 * worked out beforehand into coefficients, so that neither costs anything in a run.
 */
final class PolyProgram {
  private record AtPhase(double phase, double[] waves) {}

  /** Enough for a run's output phases and its error estimate's to collide seldom. */
  private static final int MAX_PHASES = 1024;

  private static final int MAX_TABULATED = 1 << 19;

  private final Grid grid;
  private final Program program;
  private final Program parameterProducts;
  private final int parameters;

  /** Coefficient s is Σₖ (wave number shapes[s][k]) × (parameter product number factors[s][k]). */
  private final int[][] shapes;

  private final int[][] factors;
  private final Wave[] waves;

  /**
   * The waves at recent phases, by hash. They hold for all parameters, so a sweep's members share
   * them; threads may overwrite each other's entries, which are immutable.
   */
  private final @Nullable AtPhase[] tabulated;

  PolyProgram(Grid grid, Atoms atoms, List<Poly<Wave>> outputs, List<String> parameterNames) {
    this.grid = grid;
    Map<List<Term<Wave>>, Expr> coefficients = new LinkedHashMap<>();
    List<Expr> formulas = new ArrayList<>();
    for (Poly<Wave> output : outputs) {
      Interrupts.check();
      Map<Monomial, List<Term<Wave>>> groups = new LinkedHashMap<>();
      for (Term<Wave> term : output.terms()) {
        Monomial variable = term.monomial().part(a -> atoms.hasState(a) || atoms.hasTime(a));
        groups
            .computeIfAbsent(variable, key -> new ArrayList<>())
            .add(new Term<>(term.monomial().times(variable.inverse()), term.coefficient()));
      }
      List<Term<Expr>> terms = new ArrayList<>();
      groups.forEach(
          (m, group) ->
              terms.add(
                  new Term<>(
                      m,
                      coefficients.computeIfAbsent(
                          group, g -> Expr.symbol("#" + coefficients.size())))));
      formulas.add(Horner.nest(atoms, terms));
    }
    List<String> inputs = new ArrayList<>(parameterNames);
    coefficients.values().forEach(symbol -> inputs.add(symbol.name()));
    program = new Program(formulas, atoms.states(), inputs);
    parameters = parameterNames.size();
    Map<Monomial, Integer> products = new LinkedHashMap<>();
    Map<Wave, Integer> distinct = new LinkedHashMap<>();
    shapes = new int[coefficients.size()][];
    factors = new int[shapes.length][];
    int s = 0;
    for (List<Term<Wave>> group : coefficients.keySet()) {
      shapes[s] =
          group.stream()
              .mapToInt(t -> distinct.computeIfAbsent(t.coefficient(), w -> distinct.size()))
              .toArray();
      factors[s++] =
          group.stream()
              .mapToInt(t -> products.computeIfAbsent(t.monomial(), m -> products.size()))
              .toArray();
    }
    waves = distinct.keySet().toArray(Wave[]::new);
    tabulated =
        new AtPhase
            [Integer.highestOneBit(Math.min(MAX_PHASES, 1 + MAX_TABULATED / (1 + waves.length)))];
    parameterProducts =
        new Program(
            products.keySet().stream().map(m -> atoms.expr(Expr.ONE, m)).toList(),
            List.of(),
            parameterNames);
  }

  int size() {
    return program.size();
  }

  long operations() {
    return program.operations();
  }

  VectorFunction bind(double[] values, double phase) {
    return program.bind(inputs(values, phase));
  }

  /**
   * With every coefficient made positive: at |z| it gives the size of the terms that are summed.
   */
  VectorFunction magnitude(double[] values, double phase) {
    double[] inputs = inputs(values, phase);
    for (int i = parameters; i < inputs.length; i++) {
      inputs[i] = Math.abs(inputs[i]);
    }
    return program.bind(inputs);
  }

  private double[] inputs(double[] values, double phase) {
    double[] products = new double[parameterProducts.size()];
    parameterProducts.bind(values).apply(0, values, products);
    double[] inputs = Arrays.copyOf(values, parameters + shapes.length);
    double[] weights = wavesAt(phase);
    for (int s = 0; s < factors.length; s++) {
      double sum = 0;
      for (int k = 0; k < factors[s].length; k++) {
        sum += products[factors[s][k]] * weights[shapes[s][k]];
      }
      inputs[parameters + s] = sum;
    }
    return inputs;
  }

  private double[] wavesAt(double phase) {
    int slot =
        (int) HashCommon.murmurHash3(Double.doubleToRawLongBits(phase)) & (tabulated.length - 1);
    AtPhase known = tabulated[slot];
    if (known == null || known.phase != phase) {
      Grid.Point point = grid.at(phase);
      double[] values = new double[waves.length];
      for (int w = 0; w < values.length; w++) {
        values[w] = waves[w].at(point);
      }
      known = new AtPhase(phase, values);
      tabulated[slot] = known;
    }
    return known.waves;
  }
}
