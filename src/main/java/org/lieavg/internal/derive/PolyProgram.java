package org.lieavg.internal.derive;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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

  private final int inputs;

  /** Term k adds wave number shapes[k] times parameter product factors[k] to input targets[k]. */
  private final int[] targets;

  private final int[] shapes;
  private final int[] factors;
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
    List<String> names = new ArrayList<>(parameterNames);
    coefficients.values().forEach(symbol -> names.add(symbol.name()));
    program = new Program(formulas, atoms.states(), names);
    inputs = names.size();
    parameters = parameterNames.size();
    Map<Monomial, Integer> products = new LinkedHashMap<>();
    Map<Wave, Integer> distinct = new LinkedHashMap<>();
    targets = new int[coefficients.keySet().stream().mapToInt(List::size).sum()];
    shapes = new int[targets.length];
    factors = new int[targets.length];
    // First terms first, and so on: a sum then never waits for the one just before it.
    List<List<Term<Wave>>> groups = List.copyOf(coefficients.keySet());
    int[] open = IntStream.range(0, groups.size()).toArray();
    for (int rank = 0, k = 0; open.length > 0; rank++) {
      for (int s : open) {
        Term<Wave> term = groups.get(s).get(rank);
        shapes[k] = distinct.computeIfAbsent(term.coefficient(), w -> distinct.size());
        factors[k] = products.computeIfAbsent(term.monomial(), m -> products.size());
        targets[k++] = parameters + s;
      }
      int taken = rank + 1;
      open = Arrays.stream(open).filter(s -> groups.get(s).size() > taken).toArray();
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

  /** For these values of the parameters, which must not change afterwards. */
  ByPhase with(double[] values) {
    return new ByPhase(values);
  }

  final class ByPhase {
    private final double[] values;
    private final double[] products = new double[parameterProducts.size()];

    private ByPhase(double[] values) {
      this.values = values;
      parameterProducts.bind(values).apply(0, values, products);
    }

    VectorFunction at(double phase) {
      return program.bind(inputs(phase));
    }

    /** With every coefficient made positive: at |z| it gives the size of the terms summed. */
    VectorFunction magnitudeAt(double phase) {
      double[] all = inputs(phase);
      for (int i = parameters; i < all.length; i++) {
        all[i] = Math.abs(all[i]);
      }
      return program.bind(all);
    }

    private double[] inputs(double phase) {
      double[] all = Arrays.copyOf(values, inputs);
      double[] weights = wavesAt(phase);
      for (int k = 0; k < targets.length; k++) {
        all[targets[k]] += products[factors[k]] * weights[shapes[k]];
      }
      return all;
    }
  }

  private double[] wavesAt(double phase) {
    int slot =
        (int) HashCommon.murmurHash3(Double.doubleToRawLongBits(phase)) & (tabulated.length - 1);
    AtPhase known = tabulated[slot];
    if (known != null && known.phase != phase) {
      // Two phases that collide would otherwise displace each other for every member.
      int beside = (slot + 1) & (tabulated.length - 1);
      known = tabulated[beside];
      slot = known == null ? beside : slot;
    }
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
