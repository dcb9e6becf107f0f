package org.lieavg.internal.solve;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.derive.Expansion;
import org.lieavg.internal.model.Definition;

/** Turns the rows z(t) into x(t) = Φ_t(z(t)). Where the output phases repeat, Φ is tabulated. */
final class Correction implements Rows {
  private final Expansion.Bound system;
  private final @Nullable VectorFunction[] byPhase;
  private final @Nullable VectorFunction frame;
  private final double[] y;
  private final double[] x;
  private final Rows rows;
  private long regular;
  private int phase;

  Correction(Definition model, Expansion.Bound system, Schedule schedule, Rows rows) {
    this.system = system;
    this.rows = rows;
    byPhase = new VectorFunction[schedule.cycle(model.period())];
    regular = byPhase.length == 0 ? 0 : schedule.regular();
    y = new double[system.dimension()];
    boolean plain = model.change() == null && !model.form().clock();
    frame = plain ? null : Variables.toUser(model);
    x = plain ? y : new double[model.states().size()];
  }

  @Override
  public void accept(double t, double[] z) {
    VectorFunction map;
    if (regular-- > 0) {
      map = byPhase[phase];
      if (map == null) {
        map = system.pullback(t);
        byPhase[phase] = map;
      }
      phase = phase + 1 == byPhase.length ? 0 : phase + 1;
    } else {
      map = system.pullback(t);
    }
    map.apply(t, z, y);
    if (frame != null) {
      frame.apply(t, y, x);
    }
    rows.accept(t, x);
  }
}
