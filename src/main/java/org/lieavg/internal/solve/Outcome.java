package org.lieavg.internal.solve;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.derive.Averaged;

/**
 * How a run was made.
 *
 * @param averaged null for the direct solver
 * @param estimate of the sup error of the states; NaN if there is none
 */
public record Outcome(
    @Nullable Averaged averaged, Run run, double estimate, List<String> warnings) {
  Outcome estimated(double error, List<String> more) {
    return new Outcome(
        averaged,
        run,
        error,
        ImmutableList.<String>builder().addAll(more).addAll(warnings).build());
  }
}
