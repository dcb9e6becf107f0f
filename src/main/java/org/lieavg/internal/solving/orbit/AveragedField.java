package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.run.Variables;

/** Z(z) = 0, with the way back to the user's variables. Outside the domain it gives NaN or null. */
record AveragedField(Averaged averaged, double period) implements OrbitEquation {
  AveragedField(Averaged averaged) {
    this(averaged, averaged.model().period());
  }

  @Override
  public @Nullable Residual at(double[] z) {
    if (!Vectors.finite(z)) {
      return null;
    }
    Expansion.Bound field = averaged.bind(z);
    double[] rates = new double[z.length];
    field.rates(0, z, rates);
    double[][] jacobian = jacobian(field, z);
    return Vectors.finite(rates) && Arrays.stream(jacobian).allMatch(Vectors::finite)
        ? new Residual(
            Vectors.times(period, rates), Vectors.abs(z), v -> Vectors.times(jacobian, v))
        : null;
  }

  private double[][] jacobian(Expansion.Bound field, double[] z) {
    return Arrays.stream(Jacobian.dense(field, 0, z))
        .map(row -> Vectors.times(period, row))
        .toArray(double[][]::new);
  }

  @Override
  public Multipliers multipliers(double[] z) {
    return Multipliers.ofFlow(jacobian(averaged.bind(z), z));
  }

  double[] rates(double[] z) {
    double[] rates = new double[z.length];
    averaged.bind(z).rates(0, z, rates);
    return rates;
  }

  /** The series' orbit Φ_t(z), in the user's variables. */
  StatePath pullback(double[] z) {
    Expansion.Bound field = averaged.bind(z);
    var toUser = Variables.toUser(averaged.model());
    double[] y = new double[z.length];
    return (t, x) -> {
      field.pullback(t).apply(t, z, y);
      toUser.apply(t, y, x);
    };
  }

  /** The same without correctors. */
  StatePath uncorrected(double[] z) {
    var toUser = Variables.toUser(averaged.model());
    return (t, x) -> toUser.apply(t, z, x);
  }
}
