package org.lieavg.internal.solving.run;

import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;

/** Reads a stepper's dense output at the scheduled times. */
public final class Sampler implements StepSink {
  private final Schedule schedule;
  private final Rows rows;
  private final double[] state;
  private long row;
  private double next;

  /** Hands on the rows at the start at once. */
  public Sampler(Schedule schedule, double[] start, Rows rows) {
    this.schedule = schedule;
    this.rows = rows;
    this.state = start.clone();
    for (next = schedule.time(0); next <= schedule.start(); next = schedule.time(++row)) {
      rows.accept(next, state);
    }
  }

  /** The number of the next row. */
  public long row() {
    return row;
  }

  /** Leaves out rows that were handed on in another way. */
  public void skip(int count) {
    row += count;
    next = schedule.time(row);
  }

  @Override
  public boolean accept(Step step) {
    double end = step.end();
    while (next <= end) {
      if (next == end) {
        System.arraycopy(step.last(), 0, state, 0, state.length);
      } else {
        step.at(next, state);
      }
      rows.accept(next, state);
      next = schedule.time(++row);
      if ((row & 1023) == 0) {
        Interrupts.check();
      }
    }
    return true;
  }
}
