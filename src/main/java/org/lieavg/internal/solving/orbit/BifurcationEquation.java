package org.lieavg.internal.solving.orbit;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * An orbit's equation together with a test function that vanishes at one kind of bifurcation. The
 * unknowns are the orbit's, and last a parameter. For one thread.
 */
final class BifurcationEquation implements OrbitEquation {
  /** The share of each unknown's scale by which it is moved, for the gradient of the test. */
  private static final double NUDGE = 1e-6;

  private final BifurcationSearch.Kind kind;
  private final DoubleFunction<? extends OrbitEquation> family;
  private final String parameter;
  private final double[] scale;
  private final double weight;

  /**
   * @param scale of each unknown
   * @param weight gives the test function the unit of the parameter
   */
  BifurcationEquation(
      BifurcationSearch.Kind kind,
      DoubleFunction<? extends OrbitEquation> family,
      String parameter,
      double[] scale,
      double weight) {
    this.kind = kind;
    this.family = family;
    this.parameter = parameter;
    this.scale = scale;
    this.weight = weight;
  }

  /** The weight under which the test function changes as fast as the unknowns do at u. */
  double balancedWeight(double[] u) {
    return scale[u.length - 1]
        / Vectors.length(Vectors.times(scale, gradient(u, test(u))))
        * weight;
  }

  private static double[] orbit(double[] u) {
    return Arrays.copyOf(u, u.length - 1);
  }

  /** Those of the orbit at u; the equation itself has none. */
  Multipliers orbitMultipliers(double[] u) {
    return family.apply(u[u.length - 1]).multipliers(orbit(u));
  }

  private double test(double[] u) {
    return test(orbitMultipliers(u));
  }

  /**
   * Π(μ ∓ 1), or for a torus Π(μᵢμⱼ − 1) over the pairs. Both are smooth where multipliers meet.
   * Each factor is divided by its size, lest a large one swamp the rest.
   */
  private double test(Multipliers multipliers) {
    List<Complex> values = multipliers.values();
    Complex product = new Complex(weight);
    for (int i = 0; i < values.size(); i++) {
      for (int j = 0; j < (kind == BifurcationSearch.Kind.TORUS ? i : 1); j++) {
        Complex own =
            kind == BifurcationSearch.Kind.TORUS
                ? values.get(i).multiply(values.get(j))
                : values.get(i);
        product =
            product
                .multiply(own.subtract(kind == BifurcationSearch.Kind.PERIOD_DOUBLING ? -1 : 1))
                .divide(Math.hypot(1, own.abs()));
      }
    }
    return product.getReal();
  }

  /** By differences, since it only steers. */
  private double[] gradient(double[] u, double value) {
    double[] gradient = new double[u.length];
    for (int j = 0; j < u.length; j++) {
      double[] moved = u.clone();
      moved[j] += NUDGE * scale[j];
      gradient[j] = (test(moved) - value) / (NUDGE * scale[j]);
    }
    return gradient;
  }

  @Override
  public @Nullable Residual at(double[] u) {
    int n = u.length - 1;
    try {
      OrbitEquation own = family.apply(u[n]);
      Residual residual = own.at(orbit(u));
      if (residual == null) {
        return null;
      }
      double test = test(own.multipliers(orbit(u)));
      double step = NUDGE * scale[n];
      // Where two branches cross G is flat along the other, and no correction must go that way.
      double shift = kind == BifurcationSearch.Kind.BRANCH_POINT ? NUDGE : 0;
      Supplier<double[]> slope =
          Suppliers.memoize(() -> own.slope(orbit(u), parameter, family.apply(u[n] + step), step));
      Supplier<double[]> gradient = Suppliers.memoize(() -> gradient(u, test));
      return new Residual(
          Doubles.concat(residual.value(), new double[] {test}),
          Doubles.concat(residual.sizes(), new double[] {scale[n]}),
          v -> {
            try {
              return Doubles.concat(
                  Vectors.plus(
                      Vectors.plus(residual.derivative().apply(orbit(v)), -shift, orbit(v)),
                      v[n],
                      slope.get()),
                  new double[] {Vectors.dot(gradient.get(), v)});
            } catch (InputException | ComputationException edge) {
              return Vectors.times(Double.NaN, v);
            }
          });
    } catch (InputException | ComputationException outside) {
      // Newton's method answers with a shorter step.
      return null;
    }
  }

  @Override
  public Multipliers multipliers(double[] u) {
    return new Multipliers(List.of(), true, 0);
  }

  @Override
  public double noise() {
    return Shooting.LEAST_NOISE;
  }
}
