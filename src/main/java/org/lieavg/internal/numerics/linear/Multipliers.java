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

  /** The error of a matrix near the identity, as a share of its distance from it, and at least. */
  private static final double WEAK = 1e-4;

  private static final double ROUNDING = 1e-14;

  /** A multiplier below this modulus, or above its inverse, is far from the unit circle. */
  private static final double FAR = 0.1;

  /** A step may cover this share of the way to a collision, and this of the way to the circle. */
  private static final double APPROACH = 0.6;

  private static final double OVERSHOOT = 1.5;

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

  /** The spectrum of a period map, from its derivative. */
  public static Multipliers ofMatrix(double[][] matrix) {
    return Floquet.of(List.<double[][]>of(matrix));
  }

  /** The spectrum of a flow, from its Jacobian times the period. */
  public static Multipliers ofFlow(double[][] jacobian) {
    List<Complex> values = Eigenvalues.of(MatrixUtils.createRealMatrix(jacobian));
    return new Multipliers(values, false, MARGIN * radius(values) + 1e-15);
  }

  /** The same, known to this error. */
  public Multipliers within(double error) {
    return new Multipliers(logarithms, ofMap, error);
  }

  /** The same, for a matrix that has never been further than this from the identity. */
  public Multipliers nearIdentity(double excursion) {
    return within(Math.min(margin, WEAK * excursion + ROUNDING));
  }

  /**
   * How many times the step from some earlier multipliers may be taken again before one could have
   * left the unit circle and come back. At their present speeds none may go far past the circle, or
   * turn far, or meet another, which is where a modulus changes abruptly.
   *
   * @param harmless the growth, as a logarithm times such steps, that may pass unseen
   */
  public double safeStride(Multipliers earlier, double harmless) {
    List<Complex> now =
        values().stream().filter(mu -> mu.abs() > FAR && mu.abs() < 1 / FAR).toList();
    List<Complex> all = earlier.values();
    List<Complex> before =
        now.stream()
            .map(
                mu ->
                    Collections.min(all, Comparator.comparingDouble(old -> old.subtract(mu).abs())))
            .toList();
    double safe = Double.POSITIVE_INFINITY;
    for (int i = 0; i < now.size() && !all.isEmpty(); i++) {
      Complex mu = now.get(i);
      double speed = mu.subtract(before.get(i)).abs();
      double distance = Math.abs(1 - mu.abs());
      double approach = Math.abs(1 - before.get(i).abs()) - distance;
      double own = approach > margin && distance > margin ? OVERSHOOT * distance / approach : safe;
      for (int j = 0; j < now.size(); j++) {
        double gap = mu.subtract(now.get(j)).abs();
        double closing = before.get(i).subtract(before.get(j)).abs() - gap;
        own =
            closing > margin
                ? Math.min(own, Math.max(distance / speed, APPROACH * gap / closing))
                : own;
      }
      safe =
          speed > margin
              ? Math.min(
                  safe,
                  Math.min(own + Math.sqrt(2 * harmless / speed), APPROACH * mu.abs() / speed))
              : safe;
    }
    return safe;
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

  /** With −∞ for the logarithms of so many of the fastest modes. */
  public Multipliers losing(int count) {
    List<Complex> all = new ArrayList<>(logarithms.subList(0, logarithms.size() - count));
    all.addAll(Collections.nCopies(count, new Complex(Double.NEGATIVE_INFINITY)));
    return new Multipliers(all, ofMap, margin);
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
