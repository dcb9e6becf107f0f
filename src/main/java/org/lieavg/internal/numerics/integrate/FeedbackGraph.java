package org.lieavg.internal.numerics.integrate;

import java.util.Arrays;

/**
 * Which states can raise which. A set of small states that raise one another can grow back from any
 * depth, and when it does depends on their digits down there.
 *
 * @param sources for each state, those whose growth can raise its rate; it may be among them
 */
public record FeedbackGraph(int[][] sources) {
  /**
   * The share of its size against which each state's error counts, given the share that each now
   * has. A loop is as deep as its highest state, and a state as the deepest loop that it is on, or
   * the deepest two that it lies between. On no loop its depth is 1.
   */
  public double[] depths(double[] shares) {
    double[] depths = shares.clone();
    double[] fed = new double[depths.length];
    double[] feeding = new double[depths.length];
    for (boolean changed = true; changed; ) {
      Arrays.fill(fed, 1);
      Arrays.fill(feeding, 1);
      for (int i = 0; i < depths.length; i++) {
        for (int k = 0; depths[i] < 1 && k < sources[i].length; k++) {
          int j = sources[i][k];
          fed[i] = depths[j] < fed[i] ? depths[j] : fed[i];
          feeding[j] = depths[i] < feeding[j] ? depths[i] : feeding[j];
        }
      }
      changed = false;
      for (int i = 0; i < depths.length; i++) {
        double least = fed[i] > feeding[i] ? fed[i] : feeding[i];
        changed |= least > depths[i];
        depths[i] = least > depths[i] ? least : depths[i];
      }
    }
    return depths;
  }

  /** For so many copies of the system in a row, each padded to a width. */
  public FeedbackGraph repeated(int width, int count) {
    int[][] all = new int[width * count][];
    Arrays.setAll(
        all,
        k ->
            k % width < sources.length
                ? Arrays.stream(sources[k % width]).map(j -> k / width * width + j).toArray()
                : new int[0]);
    return new FeedbackGraph(all);
  }
}
