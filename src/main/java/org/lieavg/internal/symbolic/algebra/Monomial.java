package org.lieavg.internal.symbolic.algebra;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A product of whole powers, negative ones too, of the atoms of one {@link Atoms}. */
public final class Monomial implements Comparable<Monomial> {
  public static final Monomial ONE = new Monomial(new int[0]);

  /** Atom, exponent, atom, exponent, ..., by rising atom. */
  private final int[] factors;

  private final int hash;

  private Monomial(int[] factors) {
    this.factors = factors;
    int h = 0;
    for (int factor : factors) {
      h = (h + factor + 1) * 0x9E3779B1;
    }
    this.hash = h;
  }

  public static Monomial of(int atom, int exponent) {
    return exponent == 0 ? ONE : new Monomial(new int[] {atom, exponent});
  }

  /** The number of distinct atoms. */
  public int size() {
    return factors.length / 2;
  }

  public int atom(int i) {
    return factors[2 * i];
  }

  public int exponent(int i) {
    return factors[2 * i + 1];
  }

  public int exponentOf(int atom) {
    for (int i = 0; i < factors.length; i += 2) {
      if (factors[i] == atom) {
        return factors[i + 1];
      }
    }
    return 0;
  }

  public Monomial times(Monomial other) {
    int[] a = factors;
    int[] b = other.factors;
    if (a.length == 0 || b.length == 0) {
      return a.length == 0 ? other : this;
    }
    int[] c = new int[a.length + b.length];
    int n = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; ) {
      int atom =
          Math.min(
              i < a.length ? a[i] : Integer.MAX_VALUE, j < b.length ? b[j] : Integer.MAX_VALUE);
      int exponent = 0;
      if (i < a.length && a[i] == atom) {
        exponent = a[i + 1];
        i += 2;
      }
      if (j < b.length && b[j] == atom) {
        exponent += b[j + 1];
        j += 2;
      }
      if (exponent != 0) {
        c[n++] = atom;
        c[n++] = exponent;
      }
    }
    return new Monomial(n == c.length ? c : Arrays.copyOf(c, n));
  }

  public Monomial inverse() {
    int[] c = factors.clone();
    for (int i = 1; i < c.length; i += 2) {
      c[i] = -c[i];
    }
    return new Monomial(c);
  }

  /** The part made of the atoms that pass the test. */
  public Monomial part(IntPredicate atoms) {
    int[] c = new int[factors.length];
    int n = 0;
    for (int i = 0; i < factors.length; i += 2) {
      if (atoms.test(factors[i])) {
        c[n++] = factors[i];
        c[n++] = factors[i + 1];
      }
    }
    return n == c.length ? this : new Monomial(Arrays.copyOf(c, n));
  }

  public boolean has(IntPredicate atoms) {
    return part(atoms).size() > 0;
  }

  @Override
  public int compareTo(Monomial other) {
    return Arrays.compare(factors, other.factors);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Monomial that
        && hash == that.hash
        && Arrays.equals(factors, that.factors);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
