package org.lieavg.internal.symbolic.expression;

/** The two notations for formulas. They differ in how tightly the operators bind. */
public enum Dialect {
  /** As in a textbook: 2^3^2 is 512, and x - 1 > 0 compares x - 1 with 0. */
  STANDARD,
  /**
   * As in XPPAUT: 2^3^2 is 64, comparisons bind like powers, "and" like a product and "or" like a
   * sum, and the built-in names ignore case.
   */
  XPP
}
