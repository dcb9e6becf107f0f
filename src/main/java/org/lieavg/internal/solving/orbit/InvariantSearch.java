package org.lieavg.internal.solving.orbit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.linear.OrthogonalBasis;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.orbit.Invariants.Invariant;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Finds what a system conserves: the combinations H of the states, of given formulas and, in few
 * dimensions, of the states' logarithms and products, whose rate of change does not depend on the
 * state. That is a linear condition on the weights, imposed at random times and points. The rate
 * may still be a function of time, as for a total with a periodic inflow.
 */
final class InvariantSearch {
  private static final int MOST_STATES_FOR_PRODUCTS = 12;
  private static final double ROUNDING = 1e-11;

  /** A quantity that changes by more than this share of its terms in a period is not conserved. */
  static final double LEAK = 1e-9;

  /** How far from the point the period map is tried, as a share of each state's scale. */
  private static final double NEARBY = 0.1;

  /**
   * The rates at one time and two points.
   *
   * @param weight makes each sample count alike, though an exponential may make its rates the
   *     largest
   */
  private record Sample(double[] x, double[] xRates, double[] y, double[] yRates, double weight) {}

  /** Gives the field at a random time. */
  interface Fields {
    UnaryOperator<double[]> draw(Random random);
  }

  private InvariantSearch() {}

  /** The invariants whose gradients are independent at the point, linear ones first. */
  static Invariants find(
      List<String> states, List<Expr> given, Fields fields, double[] point, double[] scale) {
    List<StateFunction> terms = dictionary(states, given, point);
    List<Sample> samples = sample(fields, point, scale, 2 * terms.size() + 40);
    List<Invariant> found = new ArrayList<>();
    OrthogonalBasis rates = new OrthogonalBasis(ROUNDING);
    OrthogonalBasis gradients = new OrthogonalBasis(1e-7);

    List<Expr> independent = new ArrayList<>();
    List<Double> sizes = new ArrayList<>();
    for (StateFunction term : samples.isEmpty() ? List.<StateFunction>of() : terms) {
      Interrupts.check();
      double[] column = new double[samples.size()];
      double size = differences(term, samples, column);
      if (!Double.isFinite(size)) {
        continue;
      }
      double[] weights = rates.express(Vectors.times(1 / size, column));
      if (weights == null) {
        independent.add(term.formula());
        sizes.add(size);
        continue;
      }
      StateFunction sum =
          new StateFunction(combine(independent, sizes, weights, term, size), states);
      if (gradients.express(direction(sum, point, samples.get(0).x(), scale)) == null) {
        found.add(classify(sum, samples));
      }
    }
    return new Invariants(found, point, scale, Optional.empty());
  }

  /**
   * The combinations of the proposed quantities that the period map changes by the same amount at
   * points nearby as it does in the given step from their own point.
   */
  static List<StateFunction> confirm(Invariants proposed, Shooting period, Residual step) {
    List<StateFunction> all = proposed.found().stream().map(Invariant::quantity).toList();
    double[] x = proposed.point();
    double[] scale = proposed.scale();
    Random random = new Random(all.size());
    double[][] columns = new double[all.size()][all.size() + 1];
    for (int s = 0; s <= all.size(); s++) {
      double[] y = x.clone();
      Arrays.setAll(
          y,
          i ->
              x[i]
                  + Math.copySign(random.nextDouble(NEARBY) * (x[i] == 0 ? scale[i] : x[i]), x[i]));
      Residual other = period.at(y);
      for (int k = 0; k < all.size() && other != null; k++) {
        columns[k][s] = change(all.get(k), y, other, scale) - change(all.get(k), x, step, scale);
      }
      if (other != null
          && Arrays.stream(columns).allMatch(column -> Vectors.largest(column) <= LEAK)) {
        return all;
      }
    }
    List<StateFunction> confirmed = new ArrayList<>();
    OrthogonalBasis changes = new OrthogonalBasis(LEAK);
    List<Expr> independent = new ArrayList<>();
    List<Double> sizes = new ArrayList<>();
    for (int k = 0; k < all.size(); k++) {
      StateFunction h = all.get(k);
      double[] weights = changes.express(columns[k]);
      if (weights == null) {
        independent.add(h.formula());
        sizes.add(size(h, scale));
      } else {
        Expr sum = combine(independent, sizes, weights, h, size(h, scale));
        confirmed.add(new StateFunction(sum, period.grid.model().states()));
      }
    }
    return confirmed;
  }

  /** What a period from x adds to a quantity, as a share of its size. */
  static double change(StateFunction h, double[] x, Residual step, double[] scale) {
    return (h.value(Vectors.plus(x, 1, step.value())) - h.value(x)) / size(h, scale);
  }

  /** How much a quantity changes if each state changes by its scale. */
  private static double size(StateFunction h, double[] scale) {
    return h.change(scale, scale)[1];
  }

  private static List<StateFunction> dictionary(
      List<String> states, List<Expr> given, double[] point) {
    List<Expr> symbols = states.stream().map(Expr::symbol).toList();
    List<Expr> terms = new ArrayList<>(symbols);
    terms.addAll(given);
    for (int i = 0; i < point.length && point.length <= MOST_STATES_FOR_PRODUCTS; i++) {
      if (point[i] > 0) {
        terms.add(Expr.call(Fn.LOG, symbols.get(i)));
      }
      for (int j = 0; j < i; j++) {
        terms.add(Exprs.multiply(symbols.get(j), symbols.get(i)));
      }
      terms.add(Exprs.power(symbols.get(i), 2));
    }
    return terms.stream().map(term -> new StateFunction(term, states)).toList();
  }

  /** Samples about the point, with its signs; none if too few are in the domain. */
  private static List<Sample> sample(Fields fields, double[] point, double[] scale, int count) {
    Random random = new Random(count);
    double[] centre = new double[point.length];
    Arrays.setAll(centre, i -> point[i] < 0 ? -scale[i] : scale[i]);
    List<Sample> samples = new ArrayList<>();
    for (int tries = 0; tries < 30 * count && samples.size() < count; tries++) {
      Interrupts.check();
      UnaryOperator<double[]> field = fields.draw(random);
      double[] x = scatter(centre, 0.8, random);
      // Now and then far away, where a threshold may have switched on a leak.
      double[] y = scatter(centre, tries % 8 == 7 ? 4 : 0.8, random);
      double[] xRates = field.apply(x);
      double[] yRates = field.apply(y);
      if (Vectors.finite(xRates) && Vectors.finite(yRates)) {
        double pace = Vectors.largest(Vectors.over(Vectors.larger(xRates, yRates), scale));
        samples.add(new Sample(x, xRates, y, yRates, pace > 0 ? 1 / pace : 0));
      }
    }
    return samples.size() < count ? List.of() : samples;
  }

  private static double[] scatter(double[] centre, double spread, Random random) {

    // Mostly towards zero, since domains are often bounded above.
    return Arrays.stream(centre)
        .map(value -> value * Math.exp(random.nextDouble(-spread, spread) - 0.3))
        .toArray();
  }

  /** Fills in how the term's rate differs within each sample, and returns the size of the rates. */
  private static double differences(StateFunction term, List<Sample> samples, double[] column) {
    double squares = 0;
    for (int s = 0; s < column.length; s++) {
      Sample sample = samples.get(s);
      double[] atX = term.change(sample.x(), sample.xRates());
      double[] atY = term.change(sample.y(), sample.yRates());
      column[s] = sample.weight() * (atX[0] - atY[0]);
      squares += Math.pow(sample.weight() * (atX[1] + atY[1]), 2);
    }
    return squares == 0 ? 1 : Math.sqrt(squares);
  }

  /** The term less its expansion in the earlier ones, with a first coefficient of 1. */
  private static Expr combine(
      List<Expr> earlier, List<Double> sizes, double[] weights, StateFunction term, double size) {
    List<Expr> sum = new ArrayList<>();
    double first = 0;
    for (int k = 0; k <= weights.length; k++) {
      boolean last = k == weights.length;
      if (last || Math.abs(weights[k]) > 100 * ROUNDING) {
        double coefficient = last ? 1 / size : -weights[k] / sizes.get(k);
        first = first == 0 ? coefficient : first;
        Expr factor = Expr.number(tidy(coefficient / first));
        sum.add(Exprs.multiply(factor, last ? term.formula() : earlier.get(k)));
      }
    }
    return Exprs.add(sum);
  }

  private static double tidy(double value) {
    double brief = new BigDecimal(value).round(new MathContext(6)).doubleValue();
    return Math.abs(brief - value) < 10 * ROUNDING * Math.abs(value) ? brief : value;
  }

  /** The unit gradient at the point; zero if it vanishes there, or nearly, against elsewhere. */
  private static double[] direction(
      StateFunction h, double[] point, double[] other, double[] scale) {
    double[] here = Vectors.times(scale, h.gradient(point));
    double[] there = Vectors.times(scale, h.gradient(other));
    double length = Vectors.length(here);
    return Double.isFinite(length) && length > 1e-7 * Vectors.length(there)
        ? Vectors.times(1 / length, here)
        : new double[point.length];
  }

  private static Invariant classify(StateFunction quantity, List<Sample> samples) {
    double rate = 0;
    double pace = 0;
    for (Sample sample : samples) {
      double[] change = quantity.change(sample.x(), sample.xRates());
      rate += Math.abs(change[0]);
      pace += change[1];
    }
    return new Invariant(quantity, rate <= 100 * ROUNDING * pace, pace / samples.size());
  }
}
