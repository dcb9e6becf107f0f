package org.lieavg.averaging;

/**
 * Fixes the constant of integration in each term of the generator. Terms from the second order on
 * depend on it; the pulled-back solution does only within its truncation error.
 */
public enum Gauge {
  /** Each term has mean zero over the first period, as in the paper. */
  ZERO_MEAN,
  /** Each term vanishes at t = 0, so the averaged solution meets the true one once a period. */
  STROBOSCOPIC
}
