package org.lieavg.internal.solving.orbit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.series.derive.Averaged;

/**
 * A branch as the averaged system gives it and as the forced system has it. Either may be empty.
 *
 * @param system null if the series took no part
 */
public record BranchCurves(
    OrbitFamily family,
    @Nullable Averaged system,
    List<BranchPoint> averaged,
    List<BranchPoint> refined,
    List<String> warnings) {

  /** How many periods of the forcing each orbit takes. */
  public int periods() {
    PeriodicSolution first = refined.isEmpty() ? null : refined.get(0).solution();
    return first == null ? 1 : first.grid().periods();
  }
}
