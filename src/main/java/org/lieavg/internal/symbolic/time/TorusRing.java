package org.lieavg.internal.symbolic.time;

import com.google.common.math.IntMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * The ring of sums of cos(k·ω t) and sin(k·ω t), for several frequencies ω and in t itself. The
 * whole numbers k are the signed digits of one mode, so products are those of {@link HarmonicRing}.
 * An integral divides by k·ω; where that is small, the harmonic counts as part of the mean.
 */
public final class TorusRing implements TimeRing<Harmonics> {
  private static final int MAX_MULTIPLE = 64;

  private final HarmonicRing harmonics = new HarmonicRing();
  private final NormalForm normal;
  private final Atoms atoms;
  private final Map<String, Double> values;
  private final double small;
  private final List<Expr> frequencies = new ArrayList<>();
  private final double[] speeds;

  /** The bits of a mode that each frequency has. */
  private final int bits;

  private final Map<Expr, Harmonics> waves = new HashMap<>();
  private final Map<Integer, Term<Scalar>> reciprocals = new HashMap<>();

  /**
   * @param factors the functions of time, each of which {@link #accepts}
   * @param small the largest divisor whose harmonic is not averaged out
   * @param depth the most factors in one product
   */
  public TorusRing(
      List<Expr> factors, NormalForm normal, Map<String, Double> values, double small, int depth) {
    this.normal = normal;
    this.atoms = normal.atoms();
    this.values = values;
    this.small = small;
    Map<Expr, int[]> places = new HashMap<>();
    factors.stream()
        .flatMap(factor -> factor.nodes().stream())
        .filter(node -> node.is(Fn.SIN) || node.is(Fn.COS))
        .filter(Expr::hasTime)
        .distinct()
        .sorted(Comparator.comparingDouble(wave -> Math.abs(Evaluator.value(slope(wave), values))))
        .forEach(wave -> places.put(wave, place(slope(wave))));
    speeds = frequencies.stream().mapToDouble(f -> Evaluator.value(f, values)).toArray();
    bits = (Integer.SIZE - 2) / Math.max(1, speeds.length);
    long highest = factors.stream().mapToLong(f -> degree(f, places)).max().orElse(0);
    if (2 * depth * highest >= 1L << bits) {
      throw new InputException(
          "With %d frequencies, order %d has too many harmonics. Lower the order, or solve directly."
              .formatted(speeds.length, depth));
    }
    places.forEach(
        (wave, place) -> {
          int mode = Math.abs(place[1]) << bits * place[0];
          waves.put(
              wave,
              wave.is(Fn.COS)
                  ? Harmonics.of(mode, Scalar.ONE)
                  : Harmonics.of(-mode, Scalar.of(Integer.signum(place[1]))));
        });
  }

  /** Whether a function of time is a product of sines and cosines of multiples of t. */
  public static boolean accepts(Expr factor) {
    return new HarmonicRing().product(factor, wave -> Harmonics.of(1, Scalar.ONE)) != null;
  }

  private Expr slope(Expr wave) {
    return normal.simplify(Derivative.of(wave.arg(0), "t"));
  }

  /** The number of a frequency, and which multiple of it the slope is for all parameters. */
  private int[] place(Expr slope) {
    for (int j = 0; j < frequencies.size(); j++) {
      double k = Math.rint(Evaluator.value(Exprs.divide(slope, frequencies.get(j)), values));
      Expr rest = Exprs.subtract(slope, Exprs.multiply(Expr.number(k), frequencies.get(j)));
      if (Math.abs(k) <= MAX_MULTIPLE && normal.of(rest).isZero()) {
        return new int[] {j, (int) k};
      }
    }
    frequencies.add(slope);
    return new int[] {frequencies.size() - 1, 1};
  }

  /** A bound on every digit of a function's modes. */
  private static long degree(Expr e, Map<Expr, int[]> places) {
    return switch (e.op()) {
      case PRODUCT -> degree(e.arg(0), places) + degree(e.arg(1), places);
      case POWER -> degree(e.arg(0), places) * (long) e.arg(1).value();
      default -> Math.abs(Objects.requireNonNull(places.get(e))[1]);
    };
  }

  /** One of the functions that the ring was made for. */
  public Harmonics element(Expr factor) {
    return Objects.requireNonNull(harmonics.product(factor, waves::get));
  }

  /** The parameters that change the ratio of two frequencies. */
  public Set<String> detuning() {
    Set<String> names = new HashSet<>();
    frequencies.forEach(
        f -> names.addAll(normal.simplify(Exprs.divide(f, frequencies.get(0))).symbols()));
    return names;
  }

  private int[] digits(int mode) {
    int[] k = new int[speeds.length];
    for (int j = 0, rest = Math.abs(mode); j < k.length; j++) {
      k[j] = rest << -bits >> -bits;
      rest = (rest - k[j]) >> bits;
    }
    return k;
  }

  /** The value of k·ω. */
  private double speed(int mode) {
    int[] k = digits(mode);
    return IntStream.range(0, k.length).mapToDouble(j -> k[j] * speeds[j]).sum();
  }

  private boolean isSlow(int mode) {
    return Math.abs(speed(mode)) <= small;
  }

  /** k·ω, as a sum over the frequencies. */
  private Expr divisor(int mode) {
    int[] k = digits(mode);
    return Exprs.add(
        IntStream.range(0, k.length)
            .mapToObj(j -> k.length - 1 - j)
            .map(j -> Exprs.multiply(Expr.number(k[j]), frequencies.get(j)))
            .toList());
  }

  /** 1/(k·ω), with what its terms share taken out, so that multiples of a divisor are one atom. */
  private Term<Scalar> reciprocal(int mode) {
    return reciprocals.computeIfAbsent(
        Math.abs(mode),
        key -> {
          int shared = shared(key);
          Poly<Scalar> sum = normal.of(divisor(key / shared));
          Monomial first = sum.terms().get(0).monomial();
          Monomial common =
              first.part(
                  a ->
                      sum.terms().stream()
                          .allMatch(t -> t.monomial().exponentOf(a) == first.exponentOf(a)));
          Poly<Scalar> inverse = Poly.of(common.inverse(), Scalar.ONE);
          Expr rest = atoms.expr(atoms.sum().addProduct(sum, inverse, Scalar.ONE).result());
          Term<Scalar> term = normal.of(Exprs.divide(Expr.ONE, rest)).terms().get(0);
          return new Term<>(
              term.monomial().times(common.inverse()),
              term.coefficient().times(Scalar.of(1, shared)));
        });
  }

  @Override
  public Harmonics one() {
    return harmonics.one();
  }

  @Override
  public Sum<Harmonics> sum() {
    return harmonics.sum();
  }

  @Override
  public @Nullable Harmonics atZero(Harmonics f) {
    return harmonics.atZero(f);
  }

  @Override
  public @Nullable Harmonics mean(Harmonics f) {
    Sum<Harmonics> sum = sum();
    for (int i = 0; i < f.size(); i++) {
      if (isSlow(f.mode(i))) {
        sum.add(Harmonics.of(f.mode(i), f.coefficient(i)), Scalar.ONE);
      }
    }
    return sum.result();
  }

  @Override
  public Map<Monomial, Harmonics> byDivisor(Harmonics f) {
    Map<Monomial, Sum<Harmonics>> sums = new LinkedHashMap<>();
    for (int i = 0; i < f.size(); i++) {
      if (!isSlow(f.mode(i))) {
        sums.computeIfAbsent(reciprocal(f.mode(i)).monomial(), m -> sum())
            .add(Harmonics.of(f.mode(i), f.coefficient(i)), Scalar.ONE);
      }
    }
    Map<Monomial, Harmonics> parts = new LinkedHashMap<>();
    sums.forEach((m, sum) -> parts.put(m, Objects.requireNonNull(sum.result())));
    return parts;
  }

  @Override
  public @Nullable Harmonics integral(Harmonics f) {
    Sum<Harmonics> sum = sum();
    for (int i = 0; i < f.size(); i++) {
      Scalar factor = reciprocal(f.mode(i)).coefficient();
      sum.add(Harmonics.of(-f.mode(i), f.coefficient(i)), f.mode(i) < 0 ? factor.negate() : factor);
    }
    return sum.result();
  }

  /** The small divisors of a function's harmonics, in words; not those that always vanish. */
  public List<String> smallDivisors(Harmonics f) {
    return Arrays.stream(f.modes)
        .map(mode -> Math.abs(mode) / Math.max(1, shared(mode)))
        .filter(mode -> !normal.of(divisor(mode)).isZero())
        .mapToObj(mode -> divisor(mode) + " = " + Printer.rounded(speed(mode), 3))
        .toList();
  }

  private int shared(int mode) {
    return Arrays.stream(digits(mode)).map(Math::abs).reduce(0, IntMath::gcd);
  }

  /** Writes elements with sines and cosines as atoms, the slow ones in the given time. */
  public Function<Harmonics, Poly<Scalar>> reader(Expr slowTime) {
    Map<Integer, Poly<Scalar>> known = new HashMap<>();
    return f -> {
      PolySum<Scalar> sum = atoms.sum();
      for (int i = 0; i < f.size(); i++) {
        sum.add(known.computeIfAbsent(f.mode(i), mode -> wave(mode, slowTime)), f.coefficient(i));
      }
      return sum.result();
    };
  }

  private Poly<Scalar> wave(int mode, Expr slowTime) {
    Expr speed = normal.simplify(divisor(mode));
    if (speed.isNumber(0)) {
      return Poly.constant(mode < 0 ? Scalar.ZERO : Scalar.ONE);
    }
    Expr angle = Exprs.multiply(speed, isSlow(mode) ? slowTime : Expr.TIME);
    return Poly.of(
        Monomial.of(atoms.id(Expr.call(mode < 0 ? Fn.SIN : Fn.COS, angle)), 1), Scalar.ONE);
  }
}
