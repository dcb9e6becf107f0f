package org.lieavg.internal.run;

/** Takes the rows of a run as they come. The array is used again for the next row. */
public interface Rows {
  void accept(double t, double[] values);
}
