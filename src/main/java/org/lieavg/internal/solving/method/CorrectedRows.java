package org.lieavg.internal.solving.method;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Expansion;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Schedule;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/** Turns the rows z(t) into x(t) = Φ_t(z(t)). Where the output phases repeat, Φ is tabulated. */
final class CorrectedRows implements Rows {
  private static final int RECENT = 512;

  private final Map<Double, VectorFunction> recent = new HashMap<>();
  private final Expansion.Bound system;
  private final @Nullable VectorFunction[] byPhase;
  private final @Nullable VectorFunction frame;
  private final Supplier<boolean[]> nonNegative;
  private final boolean framed;
  private final double[] y;
  private final double[] x;
  private final Rows rows;
  private final Schedule schedule;
  private final double period;
  private long regular;
  private int phase;

  /**
   * @param nonNegative the user's states that the equations keep from turning negative
   */
  CorrectedRows(
      Definition model,
      Expansion.Bound system,
      Supplier<boolean[]> nonNegative,
      Schedule schedule,
      Rows rows) {
    this.nonNegative = nonNegative;
    this.system = system;
    this.rows = rows;
    this.schedule = schedule;
    period = model.period();
    byPhase = new VectorFunction[schedule.cycle(period)];
    regular = byPhase.length == 0 ? 0 : schedule.regular();
    y = new double[system.dimension()];
    framed = model.change() != null;
    boolean plain = !framed && !model.form().clock();
    frame = plain ? null : Variables.toUser(model);
    x = new double[model.states().size()];
  }

  /** The number of rows after which the phases repeat; 0 if they do not. */
  int phases() {
    return byPhase.length;
  }

  /** Φ at the phase of a row on the even grid. */
  VectorFunction map(long row) {
    return byPhase.length == 0
        ? system.pullback(schedule.time(row))
        : tabulated((int) (row % byPhase.length));
  }

  boolean isPointwise() {
    return system.isPointwise();
  }

  private VectorFunction tabulated(int index) {
    VectorFunction map = byPhase[index];
    if (map == null) {
      map = system.pullback(schedule.time(index));
      byPhase[index] = map;
    }
    return map;
  }

  @Override
  public void accept(double t, double[] z) {
    (regular > 0 ? tabulated(phase) : system.pullback(t)).apply(t, z, y);
    pass(t, y);
  }

  /**
   * Hands on the next rows, to which Φ has been applied, by column. Every value is finite.
   *
   * @param least a lower bound on each column
   */
  void passAll(double[] times, double[][] pulled, double[] least, int count) {
    if (framed) {
      Rows.oneByOne(times, pulled, count, this::pass);
      return;
    }
    regular -= count;
    phase = byPhase.length == 0 ? 0 : (phase + count) % byPhase.length;
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; least[i] <= 0 && k < count; k++) {
        if (pulled[i][k] < 0 && nonNegative.get()[i]) {
          pulled[i][k] = 0;
        }
      }
    }
    rows.acceptAll(
        times, pulled.length == x.length ? pulled : Arrays.copyOf(pulled, x.length), count);
  }

  private void pass(double t, double[] pulled) {
    regular--;
    phase = phase + 1 >= byPhase.length ? 0 : phase + 1;
    rows.accept(t, toUser(t, pulled));
  }

  /** The states at any time. A phase that comes again, but for the rounding of t, finds Φ ready. */
  double[] at(double t, double[] z) {
    double phase = Math.rint(Math.scalb(t / period - Math.floor(t / period), 32));
    if (recent.size() > RECENT) {
      recent.clear();
    }
    recent
        .computeIfAbsent(system.isPeriodic() ? phase : t, key -> system.pullback(t))
        .apply(t, z, y);
    return toUser(t, y);
  }

  private double[] toUser(double t, double[] pulled) {
    if (frame != null) {
      frame.apply(t, pulled, x);
    }
    double[] row = frame == null ? pulled : x;
    for (int i = 0; i < x.length; i++) {
      if (row[i] < 0 && nonNegative.get()[i]) {
        row[i] = 0;
      }
    }
    return row;
  }
}
