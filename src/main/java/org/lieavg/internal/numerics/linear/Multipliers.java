package org.lieavg.internal.numerics.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * The growth of each mode over one period, as the logarithm of its multiplier, fastest first.
 *
 * @param ofMap whether these come from a period map, so that angles are known only modulo 2π
 * @param margin the growth that cannot be told from none
 */
public record Multipliers(List<Complex> logarithms, boolean ofMap, double margin) {
  /** Growth below this is within the error of a monodromy matrix. */
  private static final double MARGIN = 1e-9;

  public Multipliers {
    logarithms =
        logarithms.stream()
            .sorted(
                Comparator.comparingDouble(Complex::getReal)
                    .thenComparingDouble(Complex::getImaginary)
                    .reversed())
            .toList();
  }

  static Multipliers ofMap(List<Complex> logarithms) {
    return new Multipliers(logarithms, true, MARGIN);
  }

  /** The spectrum of a flow, from its Jacobian times the period. */
  public static Multipliers ofFlow(double[][] jacobian) {
    List<Complex> values = Eigenvalues.of(MatrixUtils.createRealMatrix(jacobian));
    return new Multipliers(values, false, MARGIN * radius(values) + 1e-15);
  }

  /** The same, known less well. */
  public Multipliers within(double error) {
    return new Multipliers(logarithms, ofMap, error);
  }

  /** Without the modes that lead off a level set of so many conserved quantities. */
  public Multipliers without(int conserved) {
    return new Multipliers(
        logarithms.stream()
            .sorted(Comparator.comparingDouble(Complex::abs))
            .skip(conserved)
            .toList(),
        ofMap,
        margin);
  }

  /** The largest so many, without parting a complex pair, and with all that do not decay. */
  Multipliers first(int count) {
    int end = Math.min(count, logarithms.size());
    while (end < logarithms.size()
        && (logarithms.get(end - 1).getReal() > -margin()
            || logarithms.get(end).equals(logarithms.get(end - 1).conjugate()))) {
      end++;
    }
    return new Multipliers(logarithms.subList(0, end), ofMap, margin);
  }

  /** With those modes back, at a multiplier of exactly 1. */
  public Multipliers with(int conserved) {
    List<Complex> all = new ArrayList<>(logarithms);
    all.addAll(Collections.nCopies(conserved, Complex.ZERO));
    return new Multipliers(all, ofMap, margin);
  }

  /** The largest logarithm in modulus, but no more than 1. */
  private static double radius(List<Complex> logarithms) {
    return Math.min(1, logarithms.stream().mapToDouble(Complex::abs).max().orElse(0));
  }

  /** The logarithm of the largest multiplier. */
  public Complex leading() {
    return logarithms.get(0);
  }

  /** The logarithm of the largest multiplier, or 0 if nothing grows. */
  public double growth() {
    return logarithms.isEmpty() ? 0 : Math.max(0, logarithms.get(0).getReal());
  }

  public int unstableModes() {

    return (int) logarithms.stream().filter(growth -> growth.getReal() > margin).count();
  }

  /** Whether every mode decays. */
  public boolean stable() {
    return !logarithms.isEmpty() && logarithms.get(0).getReal() < -margin();
  }

  /** "stable", "neutral" or "unstable". */
  public String stability() {
    return stable() ? "stable" : unstableModes() > 0 ? "unstable" : "neutral";
  }

  /** With −∞ for each logarithm whose real part is less than can be measured. */
  public Multipliers lostBelow(double least) {
    Complex lost = new Complex(Double.NEGATIVE_INFINITY);
    return new Multipliers(
        logarithms.stream().map(growth -> growth.getReal() < least ? lost : growth).toList(),
        ofMap,
        margin);
  }

  /** Whether a multiplier is 1, so that the solution may not be isolated. */
  public boolean degenerate() {
    // Rounding splits a double multiplier by its own square root.
    double split = Math.max(margin(), 1e-7 * radius(logarithms));
    return logarithms.stream().anyMatch(growth -> growth.abs() <= split);
  }

  /** The angle of the slowest unstable mode: exactly 0 or π if its multiplier is real. */
  public double criticalAngle() {
    double angle = Math.abs(logarithms.get(unstableModes() - 1).getImaginary());
    double flat = 100 * margin();
    return angle <= flat ? 0 : ofMap && Math.PI - angle <= flat ? Math.PI : angle;
  }

  /** The multipliers, with real ones exactly real. */
  public List<Complex> values() {
    return logarithms.stream()
        .map(
            growth ->
                growth.getImaginary() == 0 || growth.getImaginary() == Math.PI
                    ? new Complex(Math.exp(growth.getReal()) * Math.cos(growth.getImaginary()))
                    : growth.exp())
        .toList();
  }
}
