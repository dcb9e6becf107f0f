package org.lieavg.internal.symbolic.algebra;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Objects;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * An exact rational, or a double once a double has taken part. Rationals stay in longs while they
 * fit, which is nearly always and many times faster than BigFraction.
 */
public final class Scalar {
  public static final Scalar ZERO = of(0);
  public static final Scalar ONE = of(1);
  public static final Scalar MINUS_ONE = of(-1);
  public static final Scalar HALF = of(1, 2);

  private static final BigInteger BASE = BigInteger.TEN.pow(100);

  private final long numerator;

  /** Positive for a small rational; 0 for a big one and for a double. */
  private final long denominator;

  private final @Nullable BigFraction big;
  private final double value;

  private Scalar(long numerator, long denominator, @Nullable BigFraction big, double value) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.big = big;
    this.value = value;
  }

  public static Scalar of(long n) {
    return new Scalar(n, 1, null, 0);
  }

  /** The denominator must be positive. */
  public static Scalar of(long numerator, long denominator) {
    int twos =
        Math.min(Long.numberOfTrailingZeros(numerator), Long.numberOfTrailingZeros(denominator));
    long n = numerator >> twos;
    long d = denominator >> twos;
    long odd = d >> Long.numberOfTrailingZeros(d);
    long gcd = odd == 1 ? 1 : LongMath.gcd(Math.abs(n % odd), odd);
    return gcd == 1 ? new Scalar(n, d, null, 0) : new Scalar(n / gcd, d / gcd, null, 0);
  }

  public static Scalar of(BigFraction f) {
    return f.getNumerator().bitLength() < 63 && f.getDenominator().bitLength() < 63
        ? new Scalar(f.getNumeratorAsLong(), f.getDenominatorAsLong(), null, 0)
        : new Scalar(0, 0, f, quotient(f.getNumerator(), f.getDenominator()));
  }

  /** BigFraction.doubleValue() gives 0 or infinity once one of the two is too long for a double. */
  private static double quotient(BigInteger above, BigInteger below) {
    int shift = Long.SIZE - above.bitLength() + below.bitLength();
    return Math.scalb(
        above
            .shiftLeft(Math.max(shift, 0))
            .divide(below.shiftLeft(Math.max(-shift, 0)))
            .doubleValue(),
        -shift);
  }

  public static Scalar inexact(double value) {
    return new Scalar(0, 0, null, value);
  }

  /** The rational that the shortest decimal form of a double spells: 1/10 for 0.1. */
  public static Scalar decimal(double value) {
    BigDecimal d = BigDecimal.valueOf(value);
    BigFraction digits = new BigFraction(d.unscaledValue());
    BigInteger shift = BigInteger.TEN.pow(Math.abs(d.scale()));
    return of(d.scale() > 0 ? digits.divide(shift) : digits.multiply(shift));
  }

  public boolean isExact() {
    return denominator != 0 || big != null;
  }

  public boolean isZero() {
    return denominator != 0 ? numerator == 0 : big == null && value == 0;
  }

  public double doubleValue() {
    return denominator != 0 ? (double) numerator / denominator : value;
  }

  /** The value of an exact scalar. */
  public BigFraction fraction() {
    return denominator != 0 ? new BigFraction(numerator, denominator) : Objects.requireNonNull(big);
  }

  public Scalar plus(Scalar o) {
    if (denominator != 0 && o.denominator != 0) {
      if (denominator == o.denominator && fits(numerator, 2) && fits(o.numerator, 2)) {
        return of(numerator + o.numerator, denominator);
      }
      // Denominators in a series share most of their factors.
      long shared = LongMath.gcd(denominator, o.denominator);
      long mine = o.denominator / shared;
      long theirs = denominator / shared;
      if (fits(numerator, mine) && fits(o.numerator, theirs) && fits(denominator, mine)) {
        return of(numerator * mine + o.numerator * theirs, denominator * mine);
      }
    }
    return isExact() && o.isExact()
        ? of(fraction().add(o.fraction()))
        : inexact(doubleValue() + o.doubleValue());
  }

  public Scalar times(Scalar o) {
    if (this == ONE || o == ONE) {
      return this == ONE ? o : this;
    } else if (denominator != 0
        && o.denominator != 0
        && fits(numerator, o.numerator)
        && fits(denominator, o.denominator)) {
      return of(numerator * o.numerator, denominator * o.denominator);
    }
    return isExact() && o.isExact()
        ? of(fraction().multiply(o.fraction()))
        : inexact(doubleValue() * o.doubleValue());
  }

  /** Whether the product is below 2^62, so that two such can be added. */
  private static boolean fits(long a, long b) {
    return Long.numberOfLeadingZeros(Math.abs(a)) + Long.numberOfLeadingZeros(Math.abs(b)) >= 66;
  }

  public Scalar negate() {
    return times(MINUS_ONE);
  }

  public Scalar reciprocal() {
    if (denominator != 0 && numerator != 0 && fits(numerator, 1)) {
      return new Scalar(Long.signum(numerator) * denominator, Math.abs(numerator), null, 0);
    }
    return isExact() && !isZero() ? of(fraction().reciprocal()) : inexact(1 / doubleValue());
  }

  /** The exact value, in a form that doubles can evaluate. */
  public Expr toExpr() {
    if (!isExact()) {
      return Expr.number(value);
    }
    BigInteger above = fraction().getNumerator();
    BigInteger below = fraction().getDenominator();
    int places = Math.max(above.bitLength(), below.bitLength()) / BASE.bitLength() - 1;
    Expr size = Exprs.divide(shifted(above.abs(), places), shifted(below, places));
    return above.signum() < 0 ? Exprs.negate(size) : size;
  }

  /** n/BASE^places as a + (b + ...)/BASE, in which no number is too long for a double. */
  private static Expr shifted(BigInteger n, int places) {
    if (places <= 0) {
      return Expr.integer(n);
    }
    BigInteger[] parts = n.divideAndRemainder(BASE.pow(places));
    return Exprs.add(
        Expr.integer(parts[0]), Exprs.divide(shifted(parts[1], places - 1), Expr.integer(BASE)));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Scalar that
        && numerator == that.numerator
        && denominator == that.denominator
        && Double.compare(value, that.value) == 0
        && Objects.equals(big, that.big);
  }

  @Override
  public int hashCode() {
    return Double.hashCode(doubleValue());
  }

  @Override
  public String toString() {
    return toExpr().toString();
  }
}
