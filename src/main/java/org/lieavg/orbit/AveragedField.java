package org.lieavg.orbit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.run.Variables;

/** Z(z) = 0, with the way back to the user's variables. Outside the domain it gives NaN or null. */
record AveragedField(Averaged averaged, double period) implements Equation {
  AveragedField(Averaged averaged) {
    this(averaged, averaged.model().period());
  }

  @Override
  public @Nullable Local at(double[] z) {
    if (!Vectors.finite(z)) {
      return null;
    }
    Expansion.Bound field = averaged.bind(z);
    double[] rates = new double[z.length];
    field.rates(0, z, rates);
    double[][] jacobian = Jacobian.dense(field, 0, z);
    Arrays.setAll(jacobian, i -> Vectors.times(period, jacobian[i]));
    Local local = new Local(Vectors.times(period, rates), jacobian);
    return local.finite() ? local : null;
  }

  @Override
  public Spectrum spectrum(double[] z) {
    double[][] jacobian = Jacobian.dense(averaged.bind(z), 0, z);
    Arrays.setAll(jacobian, i -> Vectors.times(period, jacobian[i]));
    return Spectrum.ofFlow(jacobian);
  }

  @Override
  public double noise() {
    return 1e-15;
  }

  double[] rates(double[] z) {
    double[] rates = new double[z.length];
    averaged.bind(z).rates(0, z, rates);
    return rates;
  }

  /** The series' orbit Φ_t(z), in the user's variables. */
  Path pullback(double[] z) {
    Expansion.Bound field = averaged.bind(z);
    var toUser = Variables.toUser(averaged.model());
    double[] y = new double[z.length];
    return (t, x) -> {
      field.pullback(t).apply(t, z, y);
      toUser.apply(t, y, x);
    };
  }

  /** The same without correctors. */
  Path uncorrected(double[] z) {
    var toUser = Variables.toUser(averaged.model());
    return (t, x) -> toUser.apply(t, z, x);
  }
}
