package org.lieavg.internal.solving.run;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a run was made, or is to be made.
 *
 * @param run with the tolerance that was used
 */
public record Outcome(Method method, Run run, StateErrors errors, List<Warning> warnings) {
  /** Puts the warning before the others. */
  public Outcome warned(Warning.Kind kind, String text) {
    return new Outcome(method, run, errors, joined(List.of(new Warning(kind, text)), warnings));
  }

  public Outcome estimated(StateErrors next) {
    return new Outcome(method, run, next, warnings);
  }

  public boolean has(Warning.Kind kind) {
    return warnings.stream().anyMatch(warning -> warning.kind() == kind);
  }

  /**
   * Gives out the run that a trial has settled on, and keeps the trial's findings.
   *
   * @param kept the trial's rows of states; without them the run is made again
   */
  public Outcome replay(@Nullable Recording kept, Rows rows) {
    if (kept == null) {
      return new Outcome(
          method, run, errors, joined(warnings, method.propagate(run, rows).warnings));
    }
    Readout readout = new Readout(method.model(), rows);
    kept.replay(readout);
    return new Outcome(method, run, errors, joined(warnings, readout.warnings()));
  }

  private static List<Warning> joined(List<Warning> first, List<Warning> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
