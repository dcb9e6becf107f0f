package org.lieavg.internal.solving.method;

import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;

/** A method that an accuracy led to, with the reason and the slow solution of that run. */
record ChosenMethod(Method method, String reason, Supplier<Recording> slow) implements Method {
  @Override
  public Definition model() {
    return method.model();
  }

  @Override
  public Outcome propagate(Run run, Rows rows) {
    return method.propagate(run, rows);
  }

  @Override
  public void follow(Run run, double until, Consumer<Stretch> sink) {
    method.follow(run, until, sink);
  }

  @Override
  public String name() {
    return method.name();
  }

  @Override
  public String label() {
    return method.label();
  }

  @Override
  public OptionalInt order() {
    return method.order();
  }

  @Override
  public Recording averaged(Run run) {
    return slow.get();
  }
}
