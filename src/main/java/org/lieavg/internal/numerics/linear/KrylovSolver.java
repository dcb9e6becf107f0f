package org.lieavg.internal.numerics.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.lieavg.internal.Interrupts;

/**
 * Solves with a Jacobian that is known only by its products, by the generalised conjugate residual
 * method. Products are dear, so all are kept: a later right side, or another shift, starts from the
 * best combination of them.
 */
final class KrylovSolver implements LinearSolver {
  /** A slow mode hides in a small residual: the error is this times the condition number. */
  private static final double REDUCTION = 1e-5;

  private static final int MOST_PRODUCTS = 400;

  /** Where so many do not suffice there are many slow modes, which the preconditioner finds. */
  static final int PLAIN_PRODUCTS = 16;

  /** A vector with less than this share outside a space adds only rounding to it. */
  private static final double DEPENDENT = 1e-12;

  /** Orthonormal directions and their products with J, all in scaled variables. */
  private record Space(OrthogonalBasis directions, List<double[]> products) {}

  private final UnaryOperator<double[]> jacobian;
  private final UnaryOperator<double[]> preconditioner;
  private final double[] scale;
  private final Space space;
  private final double shift;

  /** Of the products with the shifted Jacobian, and the direction that gives each. */
  private final OrthogonalBasis images = new OrthogonalBasis(0);

  private final List<double[]> sources = new ArrayList<>();
  private int used;

  KrylovSolver(
      UnaryOperator<double[]> jacobian, UnaryOperator<double[]> preconditioner, double[] scale) {
    this(
        jacobian,
        preconditioner,
        scale,
        new Space(new OrthogonalBasis(DEPENDENT), new ArrayList<>()),
        0);
  }

  private KrylovSolver(
      UnaryOperator<double[]> jacobian,
      UnaryOperator<double[]> preconditioner,
      double[] scale,
      Space space,
      double shift) {
    this.preconditioner = preconditioner;
    this.jacobian = jacobian;
    this.scale = scale;
    this.space = space;
    this.shift = shift;
  }

  @Override
  public double[] scale() {
    return scale;
  }

  @Override
  public LinearSolver shifted(double more) {
    return new KrylovSolver(jacobian, preconditioner, scale, space, shift + more);
  }

  @Override
  public boolean singular() {
    return false;
  }

  @Override
  public double unreached(double[] right) {
    return Vectors.largest(images.remainder(Vectors.over(right, scale)));
  }

  @Override
  public double[] solve(double[] right) {
    double[] scaled = Vectors.over(right, scale);
    double wanted = REDUCTION * Vectors.length(scaled);
    double[] left = remainder(scaled);
    while (Vectors.length(left) > wanted && extend(left)) {
      left = remainder(scaled);
    }
    double[] weights = images.fit(scaled);
    double[] solution = Vectors.times(0 * Vectors.length(left), scaled);
    for (int k = 0; k < weights.length; k++) {
      solution = Vectors.plus(solution, weights[k], sources.get(k));
    }
    return Vectors.times(scale, solution);
  }

  /** What is left of a right side after the best combination of the products so far. */
  private double[] remainder(double[] right) {
    for (; used < space.products.size(); used++) {
      double[] direction = space.directions.get(used);
      double[] image = Vectors.plus(space.products.get(used), -shift, direction);
      if (!Vectors.finite(image)) {
        return Vectors.times(Double.NaN, right);
      } else if (Vectors.length(images.remainder(image)) > DEPENDENT) {
        images.express(image);
        sources.add(direction);
      }
    }
    return images.remainder(right);
  }

  /** Adds the residual as a direction; if the iteration has stagnated, the last product. */
  private boolean extend(double[] residual) {
    int count = space.products.size();
    boolean slow = count >= PLAIN_PRODUCTS && count % 2 == 0;
    if (count == MOST_PRODUCTS
        || !(slow
                && space.directions.add(
                    Vectors.over(preconditioner.apply(Vectors.times(scale, residual)), scale))
            || space.directions.add(residual)
            || count > 0 && space.directions.add(space.products.get(count - 1)))) {
      return false;
    }
    Interrupts.check();
    double[] direction = Vectors.times(scale, space.directions.get(count));
    return space.products.add(Vectors.over(jacobian.apply(direction), scale));
  }
}
