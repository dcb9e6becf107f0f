package org.lieavg.averaging;

import org.lieavg.InputException;
import org.lieavg.internal.solve.Rows;
import org.lieavg.internal.solve.Schedule;

/** Keeps the rows of a run, by column. */
final class Recorder implements Rows {
  final double[] times;
  final double[][] columns;
  private int row;

  Recorder(Schedule schedule, int width) {
    double bytes = 8.0 * schedule.count() * (width + 1);
    if (bytes > Runtime.getRuntime().maxMemory() / 3.0
        || schedule.count() > Integer.MAX_VALUE - 8) {
      throw new InputException(
          "The run has "
              + schedule.count()
              + " rows, which take "
              + (long) (bytes / 1e6)
              + " MB: too much to keep. Ask for fewer with every(...), or use stream(...).");
    }
    times = new double[(int) schedule.count()];
    columns = new double[width][times.length];
  }

  @Override
  public void accept(double t, double[] values) {
    times[row] = t;
    for (int i = 0; i < columns.length; i++) {
      columns[i][row] = values[i];
    }
    row++;
  }
}
