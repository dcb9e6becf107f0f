package org.lieavg.internal.symbolic.time;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Ring;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Fn;

/** The ring of trigonometric polynomials. With rational coefficients all its work is exact. */
public final class HarmonicRing implements TimeRing<Harmonics> {
  private static final Harmonics ONE = Harmonics.of(0, Scalar.ONE);
  private static final int MAX_MODE = 1 << 20;

  /** A product of sines and cosines of multiples of t as an element; null for anything else. */
  public @Nullable Harmonics element(Expr factor) {
    // cos²(φ/2) has the period although its factors do not, so count in half harmonics first.
    Harmonics halves = product(factor, HarmonicRing::inHalves);
    if (halves == null || Arrays.stream(halves.modes).anyMatch(mode -> mode % 2 != 0)) {
      return null;
    }
    return new Harmonics(
        Arrays.stream(halves.modes).map(mode -> mode / 2).toArray(), halves.coefficients);
  }

  /** A product of sines and cosines, given each of those; null for anything else. */
  @Nullable Harmonics product(Expr e, Function<Expr, @Nullable Harmonics> wave) {
    if (e.op() == Op.PRODUCT) {
      return times(product(e.arg(0), wave), product(e.arg(1), wave));
    } else if (e.op() == Op.POWER
        && e.arg(1).op() == Op.NUMBER
        && e.arg(1).value() % 1 == 0
        && e.arg(1).value() < 1024) {
      Harmonics base = product(e.arg(0), wave);
      Harmonics power = ONE;
      for (int k = 0; k < e.arg(1).value(); k++) {
        power = times(power, base);
      }
      return power;
    }
    boolean circular = e.is(Fn.SIN) || e.is(Fn.COS);
    return circular
            && e.arg(0).nodes().stream()
                .allMatch(n -> !n.hasTime() || n.equals(Expr.TIME) || Carrier.isLinear(n))
        ? wave.apply(e)
        : null;
  }

  private static @Nullable Harmonics inHalves(Expr e) {
    Expr angle = e.arg(0);
    double halves = 2 * Evaluator.at(angle, 1);
    if (Evaluator.at(angle, 0) != 0
        || !Shift.isWhole(halves)
        || halves == 0
        || Math.abs(halves) > MAX_MODE) {
      return null;
    }
    int k = (int) Math.round(Math.abs(halves));
    return e.is(Fn.COS)
        ? Harmonics.of(k, Scalar.ONE)
        : Harmonics.of(-k, halves > 0 ? Scalar.ONE : Scalar.MINUS_ONE);
  }

  private @Nullable Harmonics times(@Nullable Harmonics a, @Nullable Harmonics b) {
    if (a == null || b == null) {
      return null;
    }
    Sum<Harmonics> sum = sum();
    sum.addProduct(a, b, Scalar.ONE);
    return sum.result();
  }

  @Override
  public Harmonics one() {
    return ONE;
  }

  @Override
  public @Nullable Harmonics mean(Harmonics f) {
    int i = Arrays.binarySearch(f.modes, 0);
    return i < 0 ? null : Harmonics.of(0, f.coefficients[i]);
  }

  @Override
  public @Nullable Harmonics integral(Harmonics f) {
    Total sum = new Total();
    for (int i = 0; i < f.size(); i++) {
      int mode = f.modes[i];
      if (mode != 0) {
        sum.at(-mode).add(f.coefficients[i], Scalar.of(Integer.signum(mode), Math.abs(mode)));
      }
    }
    return sum.result();
  }

  @Override
  public @Nullable Harmonics atZero(Harmonics f) {
    Total sum = new Total();
    for (int i = 0; i < f.size(); i++) {
      if (f.modes[i] >= 0) {
        sum.at(0).add(f.coefficients[i], Scalar.ONE);
      }
    }
    return sum.result();
  }

  @Override
  public Sum<Harmonics> sum() {
    return new Total();
  }

  private static final class Total implements Sum<Harmonics> {
    private final Int2ObjectMap<Sum<Scalar>> sums = new Int2ObjectOpenHashMap<>(4);

    Sum<Scalar> at(int mode) {
      return sums.computeIfAbsent(mode, key -> Ring.DERIVED_SCALARS.sum());
    }

    @Override
    public void add(Harmonics a, Scalar weight) {
      for (int i = 0; i < a.size(); i++) {
        at(a.modes[i]).add(a.coefficients[i], weight);
      }
    }

    @Override
    public void addProduct(Harmonics a, Harmonics b, Scalar weight) {
      Scalar half = weight.times(Scalar.HALF);
      for (int i = 0; i < a.size(); i++) {
        Scalar left = a.coefficients[i].times(half);
        for (int j = 0; j < b.size(); j++) {
          addProduct(a.modes[i], b.modes[j], left.times(b.coefficients[j]));
        }
      }
    }

    /** The product-to-sum identities, given half the product of the coefficients. */
    private void addProduct(int p, int q, Scalar half) {
      int total = Math.abs(p) + Math.abs(q);
      if ((p < 0) == (q < 0)) {
        at(Math.abs(p - q)).add(half, Scalar.ONE);
        at(total).add(half, p < 0 ? Scalar.MINUS_ONE : Scalar.ONE);
      } else {
        at(-total).add(half, Scalar.ONE);
        if (p + q != 0) {
          at(-Math.abs(p + q)).add(half, p + q < 0 ? Scalar.ONE : Scalar.MINUS_ONE);
        }
      }
    }

    @Override
    public @Nullable Harmonics result() {
      int[] modes = sums.keySet().toIntArray();
      Arrays.sort(modes);
      Scalar[] coefficients = new Scalar[modes.length];
      int n = 0;
      for (int mode : modes) {
        Scalar coefficient = at(mode).result();
        if (coefficient != null) {
          modes[n] = mode;
          coefficients[n++] = coefficient;
        }
      }
      return n == 0 ? null : new Harmonics(Arrays.copyOf(modes, n), Arrays.copyOf(coefficients, n));
    }
  }
}
