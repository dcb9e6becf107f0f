package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.lieavg.ComputationException;

/**
 * The growth of each mode over one period, as the logarithm of its multiplier, fastest first.
 *
 * @param ofMap whether these come from a period map, so that angles are known only modulo 2π
 */
record Spectrum(List<Complex> logarithms, boolean ofMap) {
  /** Growth below this is within the error of a monodromy matrix. */
  private static final double MARGIN = 1e-9;

  Spectrum {
    logarithms =
        logarithms.stream()
            .sorted(
                Comparator.comparingDouble(Complex::getReal)
                    .thenComparingDouble(Complex::getImaginary)
                    .reversed())
            .toList();
  }

  /** The spectrum of a flow, from its Jacobian times the period. */
  static Spectrum ofFlow(double[][] jacobian) {
    return new Spectrum(eigenvalues(MatrixUtils.createRealMatrix(jacobian)), false);
  }

  static List<Complex> eigenvalues(RealMatrix matrix) {
    RealMatrix balanced = balanced(matrix);
    // The library's thresholds are absolute, and made for entries near 1.
    double size = balanced.getNorm() > 0 ? balanced.getNorm() : 1;
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(matrix.getRowDimension());
    // Its iteration can stall on a cluster of tiny eigenvalues, which a shift moves away from zero.
    for (double shift = 0; ; shift += 1.5) {
      try {
        EigenDecomposition eigen =
            new EigenDecomposition(
                balanced.scalarMultiply(1 / size).add(identity.scalarMultiply(shift)));
        List<Complex> values = new ArrayList<>();
        for (int i = 0; i < matrix.getRowDimension(); i++) {
          values.add(
              new Complex(
                  size * (eigen.getRealEigenvalue(i) - shift), size * eigen.getImagEigenvalue(i)));
        }
        return values;
      } catch (MaxCountExceededException | MathArithmeticException e) {
        if (shift > 5) {
          throw new ComputationException(
              "The eigenvalues of the linearised system did not converge. Change a parameter slightly.",
              e);
        }
      }
    }
  }

  /** A similar matrix whose rows and columns are alike in size, whatever the states' units. */
  private static RealMatrix balanced(RealMatrix matrix) {
    double[][] a = matrix.getData();
    for (int sweep = 0; sweep < 4; sweep++) {
      for (int i = 0; i < a.length; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.length; j++) {
          row += j == i ? 0 : Math.abs(a[i][j]);
          column += j == i ? 0 : Math.abs(a[j][i]);
        }
        int shift =
            row > 0 && column > 0 ? (Math.getExponent(row) - Math.getExponent(column)) / 2 : 0;
        for (int j = 0; j < a.length; j++) {
          a[i][j] = Math.scalb(a[i][j], j == i ? 0 : -shift);
          a[j][i] = Math.scalb(a[j][i], j == i ? 0 : shift);
        }
      }
    }
    return MatrixUtils.createRealMatrix(a);
  }

  /** Without the modes that lead off a level set of so many conserved quantities. */
  Spectrum without(int conserved) {
    return new Spectrum(
        logarithms.stream()
            .sorted(Comparator.comparingDouble(Complex::abs))
            .skip(conserved)
            .toList(),
        ofMap);
  }

  /** With those modes back, at a multiplier of exactly 1. */
  Spectrum with(int conserved) {
    List<Complex> all = new ArrayList<>(logarithms);
    Complex[] zeros = new Complex[conserved];
    Arrays.fill(zeros, Complex.ZERO);
    all.addAll(List.of(zeros));
    return new Spectrum(all, ofMap);
  }

  /** The largest logarithm in modulus, but no more than 1. */
  private double radius() {
    return Math.min(1, logarithms.stream().mapToDouble(Complex::abs).max().orElse(0));
  }

  private double margin() {
    return ofMap ? MARGIN : MARGIN * radius() + 1e-15;
  }

  /** The logarithm of the largest multiplier, or 0 if nothing grows. */
  double growth() {
    return logarithms.isEmpty() ? 0 : Math.max(0, logarithms.get(0).getReal());
  }

  int unstableModes() {
    double margin = margin();
    return (int) logarithms.stream().filter(growth -> growth.getReal() > margin).count();
  }

  Stability stability() {
    if (unstableModes() > 0) {
      return Stability.UNSTABLE;
    }
    boolean neutral = logarithms.isEmpty() || logarithms.get(0).getReal() >= -margin();
    return neutral ? Stability.NEUTRAL : Stability.STABLE;
  }

  /** Whether a multiplier is 1, so that the solution may not be isolated. */
  boolean degenerate() {
    // Rounding splits a double multiplier by its own square root.
    double split = Math.max(margin(), 1e-7 * radius());
    return logarithms.stream().anyMatch(growth -> growth.abs() <= split);
  }

  /** The bifurcation in which the slowest unstable mode has just become so. */
  Bifurcation lastCrossing(boolean turning) {
    double angle = Math.abs(logarithms.get(unstableModes() - 1).getImaginary());
    double flat = 100 * margin();
    if (angle <= flat) {
      return turning ? Bifurcation.FOLD : Bifurcation.BRANCH_POINT;
    }
    return ofMap && Math.PI - angle <= flat ? Bifurcation.PERIOD_DOUBLING : Bifurcation.TORUS;
  }

  /** The multipliers, with real ones exactly real. */
  List<Complex> multipliers() {
    return logarithms.stream()
        .map(
            growth ->
                growth.getImaginary() == 0 || growth.getImaginary() == Math.PI
                    ? new Complex(Math.exp(growth.getReal()) * Math.cos(growth.getImaginary()))
                    : growth.exp())
        .toList();
  }
}
