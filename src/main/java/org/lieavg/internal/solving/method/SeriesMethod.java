package org.lieavg.internal.solving.method;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.solving.run.Method;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Recording;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.Variables;

/** The pullback of one averaged system, with or without an estimate of its error. */
public record SeriesMethod(Averaged system, boolean estimates) implements Method {
  @Override
  public Definition model() {
    return system.model();
  }

  @Override
  public String name() {
    int m = system.truncation().correctors();
    boolean usual = m == system.truncation().order();
    return "pullback of "
        + label()
        + (usual ? "" : " with " + m + (m == 1 ? " corrector" : " correctors"));
  }

  @Override
  public String label() {
    return "order " + system.truncation().order();
  }

  @Override
  public OptionalInt order() {
    return OptionalInt.of(system.truncation().order());
  }

  @Override
  public Outcome propagate(Run run, Rows rows) {
    return system.hasTones()
        ? new ToneRun(system, run).pullback(this, rows)
        : new SeriesRun(this, run).pullback(rows);
  }

  /** The rows z(t) behind a run. */
  public Recording averaged(Run run) {
    List<String> states = system.form().states().subList(0, model().states().size());
    Recording rows = new Recording(new Schedule(run, model()), states);
    if (system.hasTones()) {
      new ToneRun(system, run).averaged(rows);
    } else {
      new SeriesRun(this, run).averaged(rows);
    }
    return rows;
  }

  @Override
  public void follow(Run run, double until, Consumer<Stretch> sink) {
    if (system.hasTones()) {
      new ToneRun(system, run).follow(until, sink);
    } else {
      new SeriesRun(this, run).follow(until, sink);
    }
  }

  /** The size of the terms that this order adds to a lower one, at the start of the run. */
  public double termSize(Run run, @Nullable Averaged lower) {
    double[] start = Variables.toStandard(model(), system.form(), run.start(), run.from());
    double[] absolute = new double[start.length];
    Arrays.fill(absolute, 1);
    return SeriesDivergence.gap(
        system.bind(start),
        lower == null ? null : lower.bind(start),
        start,
        absolute,
        system.cycle());
  }

  public static String secular(Averaged system) {
    return "Correctors beyond the order "
        + system.truncation().order()
        + " are not periodic: they grow with t, so use them over short times only.";
  }
}
