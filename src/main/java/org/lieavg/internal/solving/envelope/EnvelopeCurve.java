package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Schedule;

/** The envelope at the scheduled times: straight from the start of one period to the next. */
final class EnvelopeCurve implements EnvelopeSink {
  private final Schedule schedule;
  private final PeriodGrid grid;
  private final boolean[] nonNegative;
  private final Rows rows;
  private long row;

  /** The last two starts that were seen; the later is that of this period. */
  private long index = -1;

  private double[] earlier = {};
  private double[] later = {};

  EnvelopeCurve(Schedule schedule, PeriodGrid grid, boolean[] nonNegative, Rows rows) {
    this.nonNegative = nonNegative;
    this.schedule = schedule;
    this.grid = grid;
    this.rows = rows;
  }

  @Override
  public StepSink period(long k, double[] start) {
    see(k, start);
    write(grid.time(k));
    return StepSink.NONE;
  }

  @Override
  public void step(LongStep step) {
    for (long k = step.first; k < step.next(); k = Math.max(k + 1, nextNeeded(step))) {
      period(k, step.at(k));
      Interrupts.check();
    }
  }

  /** The period of the next row; the last of the step is always seen, for the row that follows. */
  private long nextNeeded(LongStep step) {
    return Math.min(step.next() - 1, grid.index(schedule.time(row)) - 1);
  }

  @Override
  public void end(long periods, double[] state) {
    if (periods <= grid.whole()) {
      see(periods, state);
    }
    write(grid.until());
  }

  private void see(long k, double[] start) {
    earlier = index == k - 1 && k > 0 ? later : start;
    later = start;
    index = k;
  }

  private void write(double until) {
    for (; schedule.time(row) <= until; row++) {
      double t = schedule.time(row);
      double share = (t - grid.time(index)) / grid.period();
      double[] x = Vectors.plus(later, share, Vectors.plus(later, -1, earlier));
      // In a last period that is cut short, the line is continued.
      for (int i = 0; i < x.length; i++) {
        x[i] = x[i] < 0 && nonNegative[i] ? 0 : x[i];
      }
      rows.accept(t, x);
    }
  }
}
