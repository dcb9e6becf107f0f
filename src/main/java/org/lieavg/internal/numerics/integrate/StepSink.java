package org.lieavg.internal.numerics.integrate;

/** Receives each accepted step. */
@FunctionalInterface
public interface StepSink {
  /** For callers that want only the final state. */
  StepSink NONE = step -> true;

  /** Returns false to stop the advance after this step. */
  boolean accept(Step step);
}
