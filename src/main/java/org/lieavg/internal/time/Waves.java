package org.lieavg.internal.time;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.algebra.Scalar;

/**
 * The ring of piecewise smooth functions on the phase interval [0, 1]. Products are taken node by
 * node. The ring notes every piece on which an integrand was not resolved to rounding, and its user
 * must then start again on {@link #finer}.
 */
public final class Waves implements TimeRing<Wave> {
  /** What is left of a sum below this share of its terms is rounding error, and so zero. */
  private static final double ROUNDING = 1e-14;

  private static final Wave ONE = Wave.constant(1);

  private final Grid grid;
  private final BitSet rough = new BitSet();
  private final @Nullable Interner<Wave> shared;

  /** With sharing, equal functions are stored once: the cells of a chain have the same ones. */
  public Waves(Grid grid, boolean sharing) {
    this.grid = grid;
    this.shared = sharing ? Interners.newBuilder().strong().concurrencyLevel(1).build() : null;
  }

  public Grid grid() {
    return grid;
  }

  public boolean isResolved() {
    return rough.isEmpty();
  }

  public Grid finer() {
    return grid.halved(rough);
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
    if (f.isConstant()) {
      return f;
    }
    grid.markRough(f.values, f.heritage, rough);
    return constant(average(f.values), f.scale);
  }

  @Override
  public @Nullable Wave integral(Wave f) {
    if (f.isConstant()) {
      return null;
    }
    grid.markRough(f.values, f.heritage, rough);
    double mean = average(f.values);
    Chebyshev rule = grid.rule;
    double[] out = new double[f.values.length];
    double start = 0;
    for (int piece = 0; piece < grid.pieces(); piece++) {
      int offset = piece * rule.size;
      double half = grid.width(piece) / 2;
      for (int i = 0; i < rule.size; i++) {
        out[offset + i] =
            start
                + half
                    * (Chebyshev.dot(rule.integral[i], f.values, offset)
                        - mean * (1 + rule.nodes[i]));
      }
      start += half * (Chebyshev.dot(rule.integral[rule.size], f.values, offset) - 2 * mean);
    }
    double level = average(out);
    double sup = 0;
    for (int i = 0; i < out.length; i++) {
      out[i] -= level;
      sup = Math.max(sup, Math.abs(out[i]));
    }
    return wave(out, f.scale / 8, sup * f.heritage / f.sup);
  }

  @Override
  public @Nullable Wave atZero(Wave f) {
    return f.isConstant() ? f : constant(f.at(grid.at(0)), f.scale);
  }

  private double average(double[] values) {
    double[] weights = grid.rule.integral[grid.rule.size];
    double sum = 0;
    for (int piece = 0; piece < grid.pieces(); piece++) {
      sum += grid.width(piece) / 2 * Chebyshev.dot(weights, values, piece * weights.length);
    }
    return sum;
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
