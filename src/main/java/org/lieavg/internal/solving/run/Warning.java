package org.lieavg.internal.solving.run;

/** Something that the reader must know before trusting a result. */
public record Warning(Kind kind, String text) {
  /** What it is about. */
  public enum Kind {
    /** The model, its measured forcings or its outputs. */
    MODEL,
    /** Correctors that grow with t. */
    SECULAR,
    /** The series diverges. */
    DIVERGENCE,
    /** The error is a good part of the solution. */
    UNRELIABLE,
    /** The model amplifies the integrator's errors until they are a good part of the solution. */
    AMPLIFICATION,

    /** No method at all keeps the accuracy. */
    ACCURACY_MISSED
  }
}
