package org.lieavg.averaging;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.lieavg.Tabular;
import org.lieavg.internal.solving.run.IntegratorChoice;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Warning;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** How a run was made, and how far to trust it. */
public final class Report implements Tabular {
  /** The text names this many states; the table has all. */
  private static final int STATES_SHOWN = 12;

  final Outcome outcome;

  Report(Outcome outcome) {
    this.outcome = outcome;
  }

  /** The method in words, such as "pullback of order 4", "envelope" or "direct solver". */
  public String method() {
    IntegratorChoice integrator = outcome.run().integrator();
    return outcome.method().name() + (integrator.adapts() ? "" : " (" + integrator.name() + ")");
  }

  /** Why an accuracy led to this method; empty if the method was asked for. */
  public String reason() {
    return outcome.reason();
  }

  /** The order of averaging; empty if the result does not come from the series. */
  public OptionalInt order() {
    return outcome.method().order();
  }

  /**
   * An estimate of the largest absolute error of any state at any time of the run, the integrator's
   * included. Infinite if it could not be followed; empty if none was asked for. Where the states
   * have different units, {@link #table} says more.
   */
  public OptionalDouble errorEstimate() {
    return outcome.errors().isKnown()
        ? OptionalDouble.of(outcome.errors().largest())
        : OptionalDouble.empty();
  }

  /** Whether an accuracy was asked for that no method could assure. A warning then says why. */
  public boolean missedAccuracy() {
    return outcome.has(Warning.Kind.ACCURACY_MISSED);
  }

  /**
   * The estimate by state, worst first: "state", "error", "size" (its largest in the run, or its
   * named scale if that is larger) and "share" (their ratio). It has no rows if there is no
   * estimate.
   */
  @Override
  public Table table() {
    StateErrors errors = outcome.errors();
    List<Integer> order = errors.ranking();
    return Table.create(
        "Estimated errors, " + method(),
        StringColumn.create("state", order.stream().map(this::state)),
        DoubleColumn.create("error", order.stream().mapToDouble(i -> errors.errors()[i])),
        DoubleColumn.create("size", order.stream().mapToDouble(i -> errors.sizes()[i])),
        DoubleColumn.create("share", order.stream().mapToDouble(errors::share)));
  }

  /** What the reader must know before trusting the result; empty if all is well. */
  @Override
  public List<String> warnings() {
    return outcome.warnings().stream().map(Warning::text).toList();
  }

  private String state(int i) {
    return outcome.method().model().states().get(i);
  }

  @Override
  public String toString() {
    StringBuilder text =
        new StringBuilder(missedAccuracy() ? "ACCURACY NOT REACHED, " : "").append(method());
    StateErrors errors = outcome.errors();
    List<Integer> order = errors.ranking();
    if (errors.isKnown()) {
      text.append(
          ", worst share %s (%s), estimated error %s"
              .formatted(brief(errors.worstShare()), state(order.get(0)), brief(errors.largest())));
    }
    for (int i : order.subList(0, Math.min(STATES_SHOWN, order.size()))) {
      text.append(
          "\n  %s: error %s, size %s, share %s"
              .formatted(
                  state(i),
                  brief(errors.errors()[i]),
                  brief(errors.sizes()[i]),
                  brief(errors.share(i))));
    }
    if (order.size() > STATES_SHOWN) {
      text.append("\n  and ")
          .append(order.size() - STATES_SHOWN)
          .append(" more with smaller shares");
    }
    text.append(reason().isEmpty() ? "" : "\n" + reason());
    warnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString();
  }

  private static String brief(double value) {
    return Printer.rounded(value, 2);
  }
}
