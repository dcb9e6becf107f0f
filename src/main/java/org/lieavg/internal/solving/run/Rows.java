package org.lieavg.internal.solving.run;

/** Takes the rows of a run as they come. The array is used again for the next row. */
public interface Rows {
  void accept(double t, double[] values);

  /** Takes so many rows at once, by column. Every value is finite. */
  default void acceptAll(double[] times, double[][] columns, int count) {
    oneByOne(times, columns, count, this);
  }

  /** Hands rows that are given by column to {@link #accept}, whatever their values. */
  static void oneByOne(double[] times, double[][] columns, int count, Rows rows) {
    double[] values = new double[columns.length];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < values.length; i++) {
        values[i] = columns[i][k];
      }
      rows.accept(times[k], values);
    }
  }
}
