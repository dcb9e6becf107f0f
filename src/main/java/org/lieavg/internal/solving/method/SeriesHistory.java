package org.lieavg.internal.solving.method;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.run.Run;

/**
 * How the last search for an order ended. It is kept with the model, for runs of about the same
 * length and accuracy, whatever their parameters.
 *
 * @param place of the order that won, or of the next to try
 * @param credit the work that the next run may spend on the series before anything else
 * @param rival the work of a run by another method
 * @param values the parameters and initial values
 */
record SeriesHistory(
    End end,
    int place,
    double tolerance,
    double needs,
    double credit,
    double rival,
    double[] values,
    String reason) {

  enum End {
    WON,
    OUT_OF_WORK,
    DECLINED
  }

  /** The place of a history in the model. */
  static final class Slot {
    volatile @Nullable SeriesHistory last;
  }

  static Slot slot(Definition model, boolean stroboscopic, double target, Run run) {
    int length = Math.getExponent(run.span() / model.period());
    Object kind = List.of(Slot.class, stroboscopic, Math.getExponent(target), length);
    return model.shared(kind, Slot.class, Slot::new);
  }

  /** Whether a search with these values would end no better. A repeated run keeps its method. */
  boolean rulesOut(double[] next) {
    double share = end == End.DECLINED ? 0.5 : 0;
    return end != End.WON
        && IntStream.range(0, next.length)
            .allMatch(i -> Math.abs(next[i] - values[i]) <= share * Math.abs(values[i]));
  }
}
