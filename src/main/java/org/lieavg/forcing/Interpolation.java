package org.lieavg.forcing;

/** How a measured forcing runs between its samples. */
public enum Interpolation {
  /** Each value holds from its own time until the next sample. */
  STEP,
  /** Straight lines between the samples; the default. */
  LINEAR,
  /** The periodic cubic spline through the samples. It can overshoot, also below zero. */
  SPLINE
}
