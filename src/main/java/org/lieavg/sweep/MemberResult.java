package org.lieavg.sweep;

import java.io.Serializable;
import java.util.List;

/**
 * What a {@link SweepTask} found for one member.
 *
 * @param values one for each measure, in order; NaN where that measure failed
 * @param errorEstimate of the member's trajectory; NaN if there is none
 * @param failure the reason, or empty if the member did not fail
 * @param warnings what the reader must know before trusting the values
 */
public record MemberResult(
    List<Double> values, double errorEstimate, String failure, List<String> warnings)
    implements Serializable {
  /** Copies the lists. */
  public MemberResult {
    values = List.copyOf(values);
    warnings = List.copyOf(warnings);
  }
}
