package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.Interrupts;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Schedule;

/** The solution at the scheduled times: from the start of its period, as far as the last row. */
final class EnvelopeRows implements EnvelopeSink, StepSink {
  private final Schedule schedule;
  private final PeriodGrid grid;
  private final PeriodSolver solver;
  private final Rows rows;
  private final double[] state;
  private long row;

  /** The rows up to here belong to the period in hand. */
  private long last;

  EnvelopeRows(Schedule schedule, PeriodGrid grid, PeriodSolver solver, Rows rows, int dimension) {
    this.schedule = schedule;
    this.grid = grid;
    this.solver = solver;
    this.rows = rows;
    state = new double[dimension];
  }

  @Override
  public StepSink period(long k, double[] start) {
    begin(k, start);
    return row <= last ? this : StepSink.NONE;
  }

  @Override
  public void step(LongStep step) {
    for (long k = nextPeriod(); k < step.next(); k = nextPeriod()) {
      double[] x = step.at(k);
      begin(k, x);
      if (row <= last) {
        solver.solvePart(k, x, schedule.time(last), this);
      }
      Interrupts.check();
    }
  }

  /** The period that holds the next row; the end of the run belongs to the period that it ends. */
  private long nextPeriod() {
    double t = schedule.time(row);
    long k = t <= grid.until() ? grid.index(t) : Long.MAX_VALUE;
    return t == grid.until() && grid.time(k) == t ? k - 1 : k;
  }

  private void begin(long k, double[] start) {
    double from = grid.time(k);
    for (; schedule.time(row) <= from + grid.margin(from); row++) {
      System.arraycopy(start, 0, state, 0, state.length);
      rows.accept(schedule.time(row), state);
    }
    double to = grid.time(k + 1);
    last = to == grid.until() ? schedule.count() - 1 : schedule.before(to - grid.margin(to)) - 1;
  }

  @Override
  public boolean accept(Step step) {
    for (; row <= last && schedule.time(row) <= step.end(); row++) {
      double t = schedule.time(row);
      if (t == step.end()) {
        System.arraycopy(step.last(), 0, state, 0, state.length);
      } else {
        step.at(t, state);
      }
      rows.accept(t, state);
    }
    return true;
  }
}
