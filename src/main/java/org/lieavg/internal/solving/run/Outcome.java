package org.lieavg.internal.solving.run;

import java.util.List;
import java.util.stream.Stream;

/**
 * How a run was made, or is to be made.
 *
 * @param run with the tolerance that was used
 * @param reason why the method was chosen; empty if it was asked for
 */
public record Outcome(
    Method method, Run run, StateErrors errors, List<Warning> warnings, String reason) {

  public Outcome(Method method, Run run, StateErrors errors, List<Warning> warnings) {
    this(method, run, errors, warnings, "");
  }

  /** Puts the warning before the others. */
  public Outcome warned(Warning.Kind kind, String text) {
    return warned(Stream.concat(Stream.of(new Warning(kind, text)), warnings.stream()));
  }

  /** With these warnings in place of its own. */
  public Outcome warned(Stream<Warning> all) {
    return new Outcome(method, run, errors, all.toList(), reason);
  }

  public Outcome estimated(StateErrors next) {
    return new Outcome(method, run, next, warnings, reason);
  }

  public boolean has(Warning.Kind kind) {
    return warnings.stream().anyMatch(warning -> warning.kind() == kind);
  }
}
