package org.lieavg.orbit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.orbit.Invariants.Invariant;

/**
 * An equation confined to the level set H(x) = c of conserved quantities. It adds ∇H (H − c) to G.
 * Since G has no component along ∇H, the sum vanishes only where both parts do, and its Jacobian is
 * regular where that of G is not. The quantities may concern only the leading unknowns.
 */
final class LevelSet implements Equation {
  private final Equation free;
  private final List<Quantity> quantities;
  private final double[] levels;
  private final double[] squares;

  /**
   * @param guess fixes the level of each steady quantity
   * @param swung fixes the level of those that swing with the forcing
   */
  LevelSet(Equation free, List<Invariant> invariants, double[] guess, double[] swung) {
    this.free = free;
    quantities = invariants.stream().map(Invariant::quantity).toList();
    levels =
        invariants.stream()
            .mapToDouble(h -> h.quantity().value(h.steady() ? guess : swung))
            .toArray();
    squares =
        quantities.stream()
            .map(h -> h.gradient(guess))
            .mapToDouble(g -> Vectors.dot(g, g))
            .toArray();
  }

  @Override
  public @Nullable Local at(double[] x) {
    Local local = free.at(x);
    if (local == null || quantities.isEmpty()) {
      return local;
    }
    for (int k = 0; k < levels.length; k++) {
      double[] gradient = quantities.get(k).gradient(x);
      double excess = quantities.get(k).value(x) - levels[k];
      for (int i = 0; i < x.length; i++) {
        local.value()[i] += gradient[i] * excess / squares[k];
        local.jacobian()[i] = Vectors.plus(local.jacobian()[i], gradient[i] / squares[k], gradient);
      }
    }
    return local.finite() ? local : null;
  }

  /** Newton's method, with a root refused if its two parts merely cancel. */
  Newton.Outcome solve(double[] guess, double typical) {
    Newton.Outcome outcome = Newton.solve(this, guess, typical);
    return !outcome.found() || contains(outcome.x(), typical)
        ? outcome
        : new Newton.Outcome(outcome.x(), "could not keep to the level set");
  }

  private boolean contains(double[] x, double typical) {
    double reach = 1e-8 * (typical + Vectors.largest(x));
    return IntStream.range(0, levels.length)
        .allMatch(
            k -> Math.abs(quantities.get(k).value(x) - levels[k]) <= reach * Math.sqrt(squares[k]));
  }

  /** Each quantity's formula, and its level. */
  Map<String, Double> levels() {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < levels.length; k++) {
      named.put(quantities.get(k).formula().toString(), levels[k]);
    }
    return named;
  }

  @Override
  public Spectrum spectrum(double[] x) {
    return free.spectrum(x).without(levels.length);
  }

  @Override
  public double noise() {
    return free.noise();
  }
}
