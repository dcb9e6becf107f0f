package org.lieavg.internal.series.derive;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Grid;
import org.lieavg.internal.symbolic.time.Wave;

/**
 * Polynomials compiled in the states alone. What depends on the phase and the open parameters is
 * worked out beforehand into coefficients, so that neither costs anything in a run.
 */
final class PolyProgram {
  /**
   * @param fixed the inputs, as far as they do not depend on the parameters
   * @param weights the wave of each of the other terms
   */
  private record AtPhase(double phase, double[] fixed, double[] weights) {}

  /** Stands for the phase in an atom, which then counts as a product of parameters. */
  static final Expr PHASE = Expr.symbol("#phase");

  /** Enough for a run's output phases and its error estimate's to collide seldom. */
  private static final int MAX_PHASES = 1024;

  private static final int MAX_TABULATED = 1 << 19;

  private final Grid grid;
  private final Program program;
  private final Program parameterProducts;
  private final boolean phased;
  private final int parameters;

  private final int inputs;

  /** Term k adds wave number shapes[k], times a product of parameters, to input targets[k]. */
  private final int[] targets;

  private final int[] shapes;

  /** The number of that product, from the first term that has one. */
  private final int[] factors;

  private final int constantTerms;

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
    Map<Monomial, Map<Integer, Wave>> byProduct = new LinkedHashMap<>();
    byProduct.put(Monomial.ONE, new LinkedHashMap<>());
    int target = parameters;
    for (List<Term<Wave>> group : coefficients.keySet()) {
      for (Term<Wave> term : group) {
        byProduct
            .computeIfAbsent(term.monomial(), m -> new LinkedHashMap<>())
            .put(target, term.coefficient());
      }
      target++;
    }
    Map<Wave, Integer> distinct = new LinkedHashMap<>();
    targets =
        byProduct.values().stream()
            .flatMap(terms -> terms.keySet().stream())
            .mapToInt(k -> k)
            .toArray();
    shapes =
        byProduct.values().stream()
            .flatMap(terms -> terms.values().stream())
            .mapToInt(wave -> distinct.computeIfAbsent(wave, w -> distinct.size()))
            .toArray();
    int[] counts = byProduct.values().stream().mapToInt(Map::size).toArray();
    constantTerms = counts[0];
    factors =
        IntStream.range(1, counts.length)
            .flatMap(p -> IntStream.range(0, counts[p]).map(k -> p - 1))
            .toArray();
    waves = distinct.keySet().toArray(Wave[]::new);
    int numbers = 1 + inputs + factors.length;
    tabulated =
        new AtPhase[Integer.highestOneBit(Math.min(MAX_PHASES, 1 + MAX_TABULATED / numbers))];
    List<Expr> products =
        byProduct.keySet().stream()
            .skip(1)
            .map(m -> atoms.expr(Expr.ONE, m).substitute(Map.of(PHASE.name(), Expr.TIME)))
            .toList();
    phased = products.stream().anyMatch(Expr::hasTime);
    parameterProducts = new Program(products, List.of(), parameterNames);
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
      if (phased) {
        parameterProducts.bind(values).apply(phase, values, products);
      }
      AtPhase known = lookUp(phase);
      double[] all = known.fixed.clone();
      System.arraycopy(values, 0, all, 0, parameters);
      double[] weights = known.weights;
      for (int k = 0; k < weights.length; k++) {
        all[targets[constantTerms + k]] += products[factors[k]] * weights[k];
      }
      return all;
    }
  }

  private AtPhase lookUp(double phase) {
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
      known = tabulate(phase);
      tabulated[slot] = known;
    }
    return known;
  }

  private AtPhase tabulate(double phase) {
    Grid.Point point = grid.at(phase);
    double[] values = new double[waves.length];
    for (int w = 0; w < values.length; w++) {
      values[w] = waves[w].at(point);
    }
    double[] fixed = new double[inputs];
    for (int k = 0; k < constantTerms; k++) {
      fixed[targets[k]] = values[shapes[k]];
    }
    double[] weights = new double[factors.length];
    for (int k = 0; k < weights.length; k++) {
      weights[k] = values[shapes[constantTerms + k]];
    }
    return new AtPhase(phase, fixed, weights);
  }
}
