package org.lieavg.internal.run;

/** Takes the rows of a run as they come. The array is used again for the next row. */
public interface Rows {
  void accept(double t, double[] values);

  /** Takes so many rows at once, by column. Every value is finite. */
  default void acceptAll(double[] times, double[][] columns, int count) {
    double[] values = new double[columns.length];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < values.length; i++) {
        values[i] = columns[i][k];
      }
      accept(times[k], values);
    }
  }
}
