package org.lieavg.sweep;

import com.google.common.collect.Sets;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.derive.Averaged;
import org.lieavg.internal.derive.Truncation;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Run;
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
    Definition definition = Internals.of(model);
    return results(
        definition, derive(definition, rows.isEmpty() ? Set.of() : rows.get(0).keySet()), rows);
  }

  /** With the parameters among these names left open; null for the direct solver. */
  @Nullable Averaged derive(Definition model, Set<String> varied) {
    Set<String> open = Set.copyOf(Sets.intersection(varied, model.parameters().keySet()));
    return truncation == null ? null : Averaged.of(model, truncation, open);
  }

  List<MemberResult> results(
      Definition model, @Nullable Averaged averaged, List<Map<String, Double>> rows) {
    return rows.stream().map(row -> result(model, averaged, row)).toList();
  }

  MemberResult result(Definition model, @Nullable Averaged averaged, Map<String, Double> row) {
    Interrupts.check();
    Member member;
    try {
      member = new Member(model, averaged, row, run, estimate);
    } catch (RuntimeException e) {
      return new MemberResult(
          Collections.nCopies(measures.size(), Double.NaN), Double.NaN, reason(e), List.of());
    }
    List<Double> values = new ArrayList<>();
    Set<String> reasons = new LinkedHashSet<>();
    for (Measure measure : measures) {
      try {
        values.add(measure.of(member));
      } catch (RuntimeException e) {
        values.add(Double.NaN);
        reasons.add(reason(e));
      }
    }
    return new MemberResult(
        values, member.errorEstimate(), String.join(" ", reasons), member.warnings());
  }

  /** An interrupt is no failure of the member: it ends the sweep. */
  private static String reason(RuntimeException e) {
    Interrupts.check();
    boolean ours = e instanceof InputException || e instanceof ComputationException;
    String message = e.getMessage();
    return ours && message != null && !message.isEmpty() ? message : e.toString();
  }

  @Override
  public String toString() {
    return "Task of a sweep with " + measures.size() + " measure(s)";
  }
}
