package org.lieavg.support;

import org.lieavg.forcing.Forcing;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.samples.ModelTime;
import org.lieavg.internal.model.samples.Samples.Laid;
import org.lieavg.internal.model.samples.UnitOfTime;
import org.lieavg.internal.symbolic.expression.Curve;

/** A forcing as a model of some period sees it. */
public final class Forcings {
  private Forcings() {}

  public static Laid laid(Forcing forcing, double period, String unit) {
    return Internals.of(forcing).onto(new ModelTime(period, UnitOfTime.named(unit), Double.NaN));
  }

  public static Curve curve(Forcing forcing, double period) {
    return laid(forcing, period, "").curve();
  }
}
