package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.lieavg.internal.numerics.Eigenvalues;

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
    return new Spectrum(Eigenvalues.of(MatrixUtils.createRealMatrix(jacobian)), false);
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
