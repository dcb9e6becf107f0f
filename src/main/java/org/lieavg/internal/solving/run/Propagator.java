package org.lieavg.internal.solving.run;

import org.lieavg.internal.model.Definition;

/** A way to run one model: a {@link Method}, or a choice among methods. Thread-safe. */
public interface Propagator {
  Definition model();

  /** Hands on each row once and in order. The run must be {@link Run#resolved}. */
  Outcome propagate(Run run, Rows rows);
}
