package org.lieavg.internal.solving.method;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.OutputRows;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.Warning;

/**
 * A run that was tried for an accuracy, and whose rows have not been given out.
 *
 * @param kept its rows of states; without them the run is made again
 * @param samples its states at {@link Schedule#scattered} times
 */
record Candidate(Outcome outcome, @Nullable Recording kept, Supplier<Recording> samples) {

  Candidate(Outcome outcome, @Nullable Recording kept) {
    this(outcome, kept, Suppliers.memoize(() -> sample(outcome.method(), outcome.run())));
  }

  private static Recording sample(Method method, Run run) {
    Run scattered = Schedule.scattered(run, method.model());
    Recording rows =
        new Recording(new Schedule(scattered, method.model()), method.model().states());
    method.propagate(scattered, rows);
    return rows;
  }

  Candidate because(String reason) {
    Outcome next =
        new Outcome(
            outcome.method(), outcome.run(), outcome.errors(), outcome.warnings(), reason.strip());
    return new Candidate(next, kept, samples);
  }

  Candidate missing(String why) {
    return new Candidate(outcome.warned(Warning.Kind.ACCURACY_MISSED, why), kept, samples);
  }

  boolean misses() {
    return outcome.has(Warning.Kind.ACCURACY_MISSED);
  }

  Outcome write(Rows rows) {
    List<Warning> more;
    if (kept == null) {
      more = outcome.method().propagate(outcome.run(), rows).warnings();
    } else {
      OutputRows output = new OutputRows(outcome.method().model(), rows);
      Rows.oneByOne(kept.times, kept.columns, kept.times.length, output);
      more = output.warnings();
    }
    return outcome.warned(Stream.concat(outcome.warnings().stream(), more.stream()));
  }
}
