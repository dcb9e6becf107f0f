package org.lieavg.internal.solving.run;

import java.util.OptionalInt;
import java.util.function.Consumer;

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

  /** Makes a run again, at least up to a time, and hands on the solution itself in order. */
  void follow(Run run, double until, Consumer<Stretch> sink);

  /** One step of a method, which may span many periods. It is valid only while it is handed on. */
  record Stretch(double start, double end, Tracer tracer) {

    /** Takes in the solution between two times of the step; nothing if they are not in order. */
    public void trace(double from, double to, PathSink sink) {
      if (from < to) {
        tracer.trace(from, to, sink);
      }
    }
  }

  /** How a method gives the solution within a step. */
  interface Tracer {
    void trace(double from, double to, PathSink sink);
  }
}
