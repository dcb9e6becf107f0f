package org.lieavg.internal.solving.run;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

/** Keeps the rows of a run, by column. */
public final class Recording implements Rows {
  /** Up to this many numbers the rows of a trial are kept, so that it need not be made again. */
  private static final long SMALL = 1 << 20;

  public final List<String> names;
  public final double[] times;
  public final double[][] columns;
  private int row;

  public Recording(List<String> names, double[] times, double[][] columns) {
    this.names = names;
    this.times = times;
    this.columns = columns;
  }

  public Recording(Schedule schedule, List<String> names) {
    this.names = names;
    double bytes = 8.0 * schedule.count() * (names.size() + 1);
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
    columns = new double[names.size()][times.length];
  }

  /** Room for the rows of a trial; null if they are too many to keep. */
  public static @Nullable Recording ifSmall(Schedule schedule, List<String> names) {
    return schedule.count() * names.size() <= SMALL ? new Recording(schedule, names) : null;
  }

  /** A copy of the rows that have come. */
  Recording soFar() {
    double[][] filled =
        Arrays.stream(columns).map(column -> Arrays.copyOf(column, row)).toArray(double[][]::new);
    return new Recording(names, Arrays.copyOf(times, row), filled);
  }

  @Override
  public void accept(double t, double[] values) {
    times[row] = t;
    for (int i = 0; i < columns.length; i++) {
      columns[i][row] = values[i];
    }
    row++;
  }

  @Override
  public void acceptAll(double[] at, double[][] values, int count) {
    System.arraycopy(at, 0, times, row, count);
    for (int i = 0; i < columns.length; i++) {
      System.arraycopy(values[i], 0, columns[i], row, count);
    }
    row += count;
  }
}
