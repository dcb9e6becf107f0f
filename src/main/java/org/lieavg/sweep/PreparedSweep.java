package org.lieavg.sweep;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.estimate.ForcedLanes;
import org.lieavg.internal.solving.method.SeriesBatch;
import org.lieavg.internal.solving.run.Run;

/** A sweep whose system is derived, ready to measure any of its members. Thread-safe. */
final class PreparedSweep {
  /** Enough members to fill the vector loops, and few enough for the processor's cache. */
  private static final int LANES = 256;

  private final Definition model;
  private final @Nullable Averaged averaged;
  private final @Nullable ForcedLanes lanes;
  private final Run run;
  private final boolean estimate;
  private final List<Measure> measures;

  PreparedSweep(
      Definition model,
      @Nullable Averaged averaged,
      Set<String> varied,
      Run run,
      boolean estimate,
      List<Measure> measures) {
    this.model = model;
    this.averaged = averaged;
    this.run = run;
    this.estimate = estimate;
    this.measures = measures;
    // Correctors beyond the order are not periodic.
    boolean periodic =
        averaged != null
            && !averaged.hasTones()
            && averaged.truncation().correctors() <= averaged.truncation().order();
    lanes = periodic && estimate ? ForcedLanes.of(model, run, varied) : null;
  }

  /** How many members are best measured together. No result depends on it. */
  int batchSize() {
    return lanes == null ? 1 : LANES;
  }

  List<MemberResult> results(List<Map<String, Double>> rows) {
    List<MemberResult> results = new ArrayList<>();
    for (List<Map<String, Double>> some : Lists.partition(rows, batchSize())) {
      SeriesBatch batch = lanes == null ? null : new SeriesBatch(lanes);
      // A queue lets go of each member's rows once it is measured.
      Queue<Supplier<MemberResult>> waiting = new ArrayDeque<>();
      some.forEach(row -> waiting.add(member(row, batch)));
      while (!waiting.isEmpty()) {
        Interrupts.check();
        results.add(waiting.remove().get());
      }
    }
    return results;
  }

  private Supplier<MemberResult> member(Map<String, Double> row, @Nullable SeriesBatch batch) {
    try {
      Member member = new Member(model, averaged, row, run, estimate);
      if (batch != null) {
        member.join(batch);
      }
      return () -> measured(member);
    } catch (RuntimeException e) {
      return Suppliers.ofInstance(
          new MemberResult(
              Collections.nCopies(measures.size(), Double.NaN), Double.NaN, reason(e), List.of()));
    }
  }

  private MemberResult measured(Member member) {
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
}
