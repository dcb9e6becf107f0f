package org.lieavg.sweep;

import com.google.common.collect.Sets;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.model.Model;

/**
 * A sweep's unit of work: a function of a model and some of the {@link Sweep#rows}. It, its
 * arguments and its results are all serialisable, so that a cluster engine can run it. Immutable.
 */
public final class SweepTask
    implements BiFunction<Model, List<Map<String, Double>>, List<MemberResult>>, Serializable {
  private static final long serialVersionUID = 1L;

  /** Null for the direct solver. */
  private final @Nullable Truncation truncation;

  private final Run run;
  private final boolean estimate;
  private final List<Measure> measures;

  SweepTask(@Nullable Truncation truncation, Run run, boolean estimate, List<Measure> measures) {
    this.truncation = truncation;
    this.run = run;
    this.estimate = estimate;
    this.measures = List.copyOf(measures);
  }

  /** Derives once, and gives a result for each row, in order, on the calling thread. */
  @Override
  public List<MemberResult> apply(Model model, List<Map<String, Double>> rows) {
    Set<String> varied =
        rows.stream().flatMap(row -> row.keySet().stream()).collect(Collectors.toSet());
    return derive(Internals.of(model), varied).results(rows);
  }

  /** Derives the system with the varied parameters left open. */
  PreparedSweep derive(Definition model, Set<String> varied) {
    Set<String> open = Set.copyOf(Sets.intersection(varied, model.parameters().keySet()));
    return prepare(model, truncation == null ? null : Averaged.of(model, truncation, open), varied);
  }

  PreparedSweep prepare(Definition model, @Nullable Averaged averaged, Set<String> varied) {
    return new PreparedSweep(model, averaged, varied, run, estimate, measures);
  }

  @Override
  public String toString() {
    return "Task of a sweep with " + measures.size() + " measure(s)";
  }
}
