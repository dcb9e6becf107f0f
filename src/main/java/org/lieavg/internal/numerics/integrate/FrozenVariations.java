package org.lieavg.internal.numerics.integrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Watches a run, and then gives the derivative of its end by its start, roughly and at little cost.
 * The Jacobian J is frozen at the middle of each short stretch h, which is right to second order,
 * and exp(hJ) is taken as Radau's stability function Σ cₖ(σₖ − hJ)⁻¹. Its factors are kept, so a
 * product is one sparse solve for each stretch. Jumps are passed over.
 */
public final class FrozenVariations implements StepSink {
  private static final Collocation METHOD = Radau.METHOD;
  private static final Complex[] RESIDUES = residues();

  /** The entries of all the factors together, at 40 bytes each. */
  private static final long MOST_ENTRIES = 5_000_000;

  private final Jacobian jacobian;
  private final Elimination pattern;
  private final double longest;
  private final double[] point;
  private final double[] entries;
  private final List<StageLu> stretches = new ArrayList<>();

  /** Takes the length of the longest stretch. */
  public FrozenVariations(Ode ode, double longest) {
    this.longest = longest;
    jacobian = Jacobian.of(ode);
    pattern = Elimination.of(ode.dimension(), jacobian.rows(), jacobian.columns());
    point = new double[ode.dimension()];
    entries = new double[jacobian.rows().length];
  }

  /** Of P(z)/∏(1 − z/σₖ), where P is the numerator of exp's Padé approximant of degrees 4 and 5. */
  private static Complex[] residues() {
    Complex[] poles =
        IntStream.range(0, METHOD.real.length)
            .mapToObj(k -> new Complex(METHOD.real[k], METHOD.imaginary[k]))
            .toArray(Complex[]::new);
    List<Complex> all = new ArrayList<>(List.of(poles));
    Arrays.stream(poles).skip(1).forEach(pole -> all.add(pole.conjugate()));
    Complex[] residues = new Complex[poles.length];
    for (int k = 0; k < poles.length; k++) {
      Complex numerator = Complex.ONE;
      for (int j = 4; j >= 1; j--) {
        numerator = numerator.multiply(poles[k]).multiply((5.0 - j) / (j * (10 - j))).add(1);
      }
      residues[k] = numerator.multiply(poles[k]);
      for (int m = 0; m < all.size(); m++) {
        residues[k] =
            m == k
                ? residues[k]
                : residues[k].divide(Complex.ONE.subtract(poles[k].divide(all.get(m))));
      }
    }
    return residues;
  }

  /** Stops the run if its factors would take too much memory. */
  @Override
  public boolean accept(Step step) {
    int count = (int) Math.ceil((step.end() - step.start()) / longest);
    double h = (step.end() - step.start()) / count;
    for (int k = 0; k < count; k++) {
      double t = step.start() + (k + 0.5) * h;
      step.at(t, point);
      jacobian.values(t, point, entries);
      StageLu factors = new StageLu(pattern, METHOD.real, METHOD.imaginary);
      factors.factor(h, entries);
      stretches.add(factors);
    }
    return (long) stretches.size() * pattern.column.length <= MOST_ENTRIES;
  }

  /** What a variation at the start has become at the end. */
  public double[] apply(double[] variation) {
    double[] v = variation.clone();
    double[] sides = new double[Increments.STAGES * v.length];
    for (StageLu factors : stretches) {
      for (int i = 0, at = 0; i < v.length; i++, at += Increments.STAGES) {
        for (int k = 0; k < RESIDUES.length; k++) {
          sides[at + 2 * k] = RESIDUES[k].getImaginary() * v[i];
          sides[at + Math.max(0, 2 * k - 1)] = RESIDUES[k].getReal() * v[i];
        }
      }
      factors.solve(sides);
      for (int i = 0, at = 0; i < v.length; i++, at += Increments.STAGES) {
        // A pole and its conjugate together give twice the real part.
        v[i] = sides[at] + 2 * (sides[at + 1] + sides[at + 3]);
      }
    }
    return v;
  }
}
