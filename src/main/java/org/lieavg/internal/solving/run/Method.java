package org.lieavg.internal.solving.run;

import java.util.OptionalInt;

/** A propagator that always works in the same way, which an {@link Outcome} can name. */
public interface Method extends Propagator {
  /** In a report, such as "pullback of order 4". */
  String name();

  /** In a legend, such as "order 4". */
  String label();

  /** The order of the series, if the method has one. */
  default OptionalInt order() {
    return OptionalInt.empty();
  }

  /** Why the method was chosen; empty if it was asked for. */
  default String reason() {
    return "";
  }

  /** The slow solution behind a run that this method has made, at the same times. */
  Recording averaged(Run run);
}
