package org.lieavg.averaging;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.run.IntegratorChoice;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Warning;

/** How a run was made, and how far to trust it. */
public final class Report {
  final Outcome outcome;

  Report(Outcome outcome) {
    this.outcome = outcome;
  }

  /** The method in words, such as "pullback of order 4" or "direct solver". */
  public String method() {
    IntegratorChoice integrator = outcome.run().integrator();
    return outcome.method().name() + (integrator.adapts() ? "" : " (" + integrator.name() + ")");
  }

  /** The order of averaging; empty if the result comes from the direct solver. */
  public OptionalInt order() {
    return outcome.method().order();
  }

  /**
   * An estimate of the largest absolute error of any state at any time of the run, the integrator's
   * included. Infinite if it could not be followed; empty if none was asked for.
   */
  public OptionalDouble errorEstimate() {
    return Double.isNaN(outcome.estimate())
        ? OptionalDouble.empty()
        : OptionalDouble.of(outcome.estimate());
  }

  /** What the reader must know before trusting the result; empty if all is well. */
  public List<String> warnings() {
    return outcome.warnings().stream().map(Warning::text).toList();
  }

  String summary() {
    return method()
        + (Double.isNaN(outcome.estimate())
            ? ""
            : ", estimated error " + Printer.rounded(outcome.estimate(), 2));
  }

  @Override
  public String toString() {
    return summary()
        + warnings().stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }
}
