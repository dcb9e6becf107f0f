package org.lieavg.internal.run;

import java.util.List;
import java.util.stream.Stream;

/**
 * How a run was made, or is to be made.
 *
 * @param run with the tolerance that was used
 * @param estimate of the sup error of the states; NaN if there is none
 */
public record Outcome(Method method, Run run, double estimate, List<Warning> warnings) {
  /** Puts the warning before the others. */
  public Outcome warned(Warning.Kind kind, String text) {
    return new Outcome(method, run, estimate, joined(List.of(new Warning(kind, text)), warnings));
  }

  public Outcome estimated(double error) {
    return new Outcome(method, run, error, warnings);
  }

  /** Makes the run that a trial has settled on, and keeps the trial's findings. */
  public Outcome replay(Rows rows) {
    return new Outcome(
        method, run, estimate, joined(warnings, method.propagate(run, rows).warnings));
  }

  private static List<Warning> joined(List<Warning> first, List<Warning> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
