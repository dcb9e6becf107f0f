package org.lieavg.internal.symbolic.time;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Scalar;

/**
 * The ring of piecewise smooth functions on the phase interval [0, 1]. Products are taken node by
 * node. Its user works within {@link Quadrature#resolve}.
 */
public final class Waves implements TimeRing<Wave> {
  /** What is left of a sum below this share of its terms is rounding error, and so zero. */
  private static final double ROUNDING = 1e-14;

  private static final Wave ONE = Wave.constant(1);

  private final Grid grid;
  private final PiecewiseQuadrature quadrature;
  private final @Nullable Interner<Wave> shared;

  /** With sharing, equal functions are stored once: the cells of a chain have the same ones. */
  public Waves(PiecewiseQuadrature quadrature, boolean sharing) {
    this.quadrature = quadrature;
    this.grid = quadrature.grid();
    this.shared = sharing ? Interners.newBuilder().strong().concurrencyLevel(1).build() : null;
  }

  @Override
  public double productCost() {
    return grid.size();
  }

  @Override
  public Wave one() {
    return ONE;
  }

  @Override
  public @Nullable Wave mean(Wave f) {
    return f.isConstant()
        ? f
        : constant(quadrature.mean(f.values, Grid.TOLERANCE * f.heritage), f.scale);
  }

  @Override
  public @Nullable Wave integral(Wave f) {
    if (f.isConstant()) {
      return null;
    }
    double[] out = new double[f.values.length];
    quadrature.integrate(f.values, Grid.TOLERANCE * f.heritage, out);
    double sup = Wave.of(out).sup;
    return wave(out, f.scale / 8, sup * f.heritage / f.sup);
  }

  @Override
  public @Nullable Wave atZero(Wave f) {
    return f.isConstant() ? f : constant(f.at(grid.at(0)), f.scale);
  }

  private static @Nullable Wave constant(double value, double scale) {
    return Math.abs(value) <= ROUNDING * scale && Double.isFinite(value)
        ? null
        : Wave.constant(value);
  }

  private @Nullable Wave wave(double[] values, double scale, double heritage) {
    Wave wave = Wave.of(values, scale, heritage);
    if (wave.sup <= ROUNDING * scale) {
      return null;
    }
    return shared == null ? wave : shared.intern(wave);
  }

  @Override
  public Total sum() {
    return new Total();
  }

  /** A sum of waves, which takes plain doubles as weights too. */
  public final class Total implements Sum<Wave> {
    private double @Nullable [] values;
    private double level;
    private double scale;
    private double heritage;

    @Override
    public void add(Wave a, Scalar weight) {
      addProduct(a, ONE, weight.doubleValue());
    }

    @Override
    public void addProduct(Wave a, Wave b, Scalar weight) {
      addProduct(a, b, weight.doubleValue());
    }

    public void addProduct(Wave a, Wave b, double weight) {
      scale += Math.abs(weight) * a.sup * b.sup;
      heritage =
          Math.max(heritage, Math.abs(weight) * Math.max(a.heritage * b.sup, a.sup * b.heritage));
      if (a.isConstant() && b.isConstant()) {
        level += weight * a.value() * b.value();
        return;
      }
      double[] out = values == null ? new double[grid.size()] : values;
      values = out;
      if (a.isConstant() || b.isConstant()) {
        double[] u = a.isConstant() ? b.values : a.values;
        double factor = weight * (a.isConstant() ? a : b).value();
        for (int i = 0; i < out.length; i++) {
          out[i] += factor * u[i];
        }
      } else {
        double[] u = a.values;
        double[] v = b.values;
        for (int i = 0; i < out.length; i++) {
          out[i] += weight * u[i] * v[i];
        }
      }
    }

    @Override
    public @Nullable Wave result() {
      double[] out = values;
      if (out == null) {
        return constant(level, scale / 16);
      }
      for (int i = 0; level != 0 && i < out.length; i++) {
        out[i] += level;
      }
      level = 0;
      return wave(out, scale, heritage);
    }
  }
}
