package org.lieavg.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.NonlinearSystem;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/** Finds the new variables of one part of a frame from the user's states. */
final class Preimage {
  private static final int STARTS = 40;

  private static final double TOLERANCE = 1e-9;

  private final Substitution part;
  private final List<List<Expr>> jacobian;

  Preimage(Substitution part) {
    this.part = part;
    this.jacobian =
        part.forward().stream()
            .map(f -> part.variables().stream().map(z -> Derivative.of(f, z)).toList())
            .toList();
  }

  /** Takes the values of t, the parameters and the user's states. */
  Map<String, Double> of(Map<String, Double> given) {
    RealVector x = values(part.states().stream().map(Expr::symbol).toList(), given);
    RealVector z = part.inverse().isEmpty() ? search(x, given) : values(part.inverse(), given);
    if (!solves(z, x, given)) {
      throw error(
          x,
          part.inverse().isEmpty()
              ? "Newton's method found no "
                  + Names.list(part.variables())
                  + ". Give the frame a guess(...) or an inverse(...)."
              : "its inverse does not lead back there. Check the inverse, or start inside the frame's domain.");
    } else if (!linearised(at(z, given)).isNonSingular()) {
      throw error(
          x,
          "the change is singular, as amplitude and phase are at rest. Start elsewhere, or use Frame.cartesian.");
    }
    Map<String, Double> found = at(z, given);
    found.keySet().retainAll(part.variables());
    return found;
  }

  private InputException error(RealVector x, String problem) {
    String point = Printer.point(part.states(), x.toArray());
    return new InputException("The frame fails at " + point + ": " + problem);
  }

  /** Any preimage serves, since each is carried back to the same solution. */
  private RealVector search(RealVector x, Map<String, Double> given) {
    RealVector z =
        part.guess().isEmpty() ? x : new ArrayRealVector(part.guess().toArray(Double[]::new));
    Random random = new Random(1);
    for (int start = 0; start < STARTS; start++) {
      z = newton(z, x, given);
      if (solves(z, x, given) && linearised(at(z, given)).isNonSingular()) {
        break;
      } else if (start + 1 < STARTS) {
        double reach = start % 2 == 0 ? 1 : 1 + x.getLInfNorm();
        z =
            new ArrayRealVector(
                random.doubles(x.getDimension(), start < STARTS / 2 ? 0 : -reach, reach).toArray());
      }
    }
    return z;
  }

  /** The first Jacobian's inverse gives the equations the units of the unknowns. */
  private RealVector newton(RealVector start, RealVector x, Map<String, Double> given) {
    DecompositionSolver first = linearised(at(start, given));
    NonlinearSystem system =
        point -> {
          RealVector z = new ArrayRealVector(point);
          RealMatrix slope = jacobian(at(z, given));
          double[] value = first.solve(residual(z, x, given)).toArray();
          UnaryOperator<double[]> derivative =
              v -> first.solve(slope.operate(new ArrayRealVector(v))).toArray();
          return Vectors.finite(value) ? new Residual(value, Vectors.abs(point), derivative) : null;
        };
    return first.isNonSingular()
        ? new ArrayRealVector(Newton.solve(system, start.toArray(), start.toArray()).x())
        : start;
  }

  /** Whether f(z) = x, on the scale of x and of what rounding z does to f. */
  private boolean solves(RealVector z, RealVector x, Map<String, Double> given) {
    RealVector residual = residual(z, x, given);
    Map<String, Double> point = at(z, given);
    for (int i = 0; i < x.getDimension(); i++) {
      double rounding = 1e-13 * values(jacobian.get(i), point).ebeMultiply(z).getL1Norm();
      if (!(Math.abs(residual.getEntry(i))
          <= TOLERANCE * x.getLInfNorm() + (Double.isFinite(rounding) ? rounding : 0))) {
        return false;
      }
    }
    return true;
  }

  private RealVector residual(RealVector z, RealVector x, Map<String, Double> given) {
    return values(part.forward(), at(z, given)).subtract(x);
  }

  private RealMatrix jacobian(Map<String, Double> point) {
    return new Array2DRowRealMatrix(
        jacobian.stream().map(row -> values(row, point).toArray()).toArray(double[][]::new));
  }

  private DecompositionSolver linearised(Map<String, Double> point) {
    return new LUDecomposition(jacobian(point), Double.MIN_NORMAL).getSolver();
  }

  private Map<String, Double> at(RealVector z, Map<String, Double> given) {
    Map<String, Double> point = new HashMap<>(given);
    for (int i = 0; i < z.getDimension(); i++) {
      point.put(part.variables().get(i), z.getEntry(i));
    }
    return point;
  }

  private static RealVector values(List<Expr> formulas, Map<String, Double> point) {
    return new ArrayRealVector(
        formulas.stream().mapToDouble(f -> Evaluator.value(f, point)).toArray(), false);
  }
}
