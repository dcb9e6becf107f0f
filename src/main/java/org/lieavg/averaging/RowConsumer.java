package org.lieavg.averaging;

/** Takes the rows of a run one at a time, so that a long run needs constant memory. */
@FunctionalInterface
public interface RowConsumer {
  /**
   * Takes the states, and then the model's outputs, at time t. The array is used again for the next
   * row, so copy what is to be kept.
   */
  void accept(double t, double[] values);
}
