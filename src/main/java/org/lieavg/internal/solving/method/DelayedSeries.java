package org.lieavg.internal.solving.method;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** A series whose secular correctors grow from a later origin, a whole number of periods from 0. */
record DelayedSeries(Expansion.Bound series, double origin) implements Expansion.Bound {
  @Override
  public int dimension() {
    return series.dimension();
  }

  @Override
  public void rates(double t, double[] z, double[] out) {
    series.rates(t, z, out);
  }

  @Override
  public @Nullable Jacobian jacobian() {
    return series.jacobian();
  }

  @Override
  public double fieldCost() {
    return series.fieldCost();
  }

  @Override
  public double pullbackCost() {
    return series.pullbackCost();
  }

  @Override
  public boolean isPointwise() {
    return series.isPointwise();
  }

  @Override
  public boolean isPeriodic() {
    return false;
  }

  @Override
  public double[] term(int k, double[] z) {
    return series.term(k, z);
  }

  @Override
  public VectorFunction pullback(double t) {
    return delayed(series.pullback(t - origin));
  }

  @Override
  public VectorFunction inverse(double t) {
    return delayed(series.inverse(t - origin));
  }

  private VectorFunction delayed(VectorFunction map) {
    return (t, z, out) -> map.apply(t - origin, z, out);
  }
}
