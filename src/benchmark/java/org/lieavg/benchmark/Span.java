package org.lieavg.benchmark;

import java.io.Serializable;
import java.util.function.Supplier;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.model.Model;

/** A run of a model from its start, with so many rows evenly spaced. */
record Span(String name, Span.Source source, double until, int rows) implements Serializable {
  /** Makes the model anew, so that nothing derived or compiled for an earlier one is shared. */
  interface Source extends Supplier<Model>, Serializable {}

  double every(Model model) {
    return (until - model.start()) / (rows - 1);
  }

  Direct direct(Model model) {
    return Direct.of(model).until(until).every(every(model));
  }

  Pullback pullback(Model model) {
    return Pullback.of(model).until(until).every(every(model));
  }
}
