package org.lieavg.internal.solving.run;

import com.google.common.base.Throwables;
import java.util.Arrays;
import java.util.Optional;
import org.lieavg.internal.model.Definition;

/** The rows that a run gave before it failed. It rides on the failure as a suppressed exception. */
public final class Unfinished extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Of the method in a legend; empty if none had been chosen yet. */
  public final String label;

  public final transient Definition model;
  public final transient Run run;
  public final transient Recording rows;

  Unfinished(Propagator propagator, Run run, Recording rows) {
    super("The run had given " + rows.times.length + " rows.", null, false, false);
    label = propagator instanceof Method method ? method.label() : "";
    model = propagator.model();
    this.run = run;
    this.rows = rows;
  }

  /** The run behind a failure or one of its causes, if there is one. */
  public static Optional<Unfinished> of(Throwable failure) {
    return Throwables.getCausalChain(failure).stream()
        .flatMap(cause -> Arrays.stream(cause.getSuppressed()))
        .filter(Unfinished.class::isInstance)
        .map(Unfinished.class::cast)
        .findFirst();
  }
}
