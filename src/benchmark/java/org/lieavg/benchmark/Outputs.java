package org.lieavg.benchmark;

import org.lieavg.internal.Interrupts;

/** The rows that a peer has found so far. */
final class Outputs implements Solution {
  private final double[][] columns;
  private int filled;

  Outputs(Problem problem) {
    columns = new double[2][problem.rows()];
    add(problem.start()[0], problem.start()[1]);
  }

  /** Also where the search for settings breaks off a run that is too slow to win. */
  void add(double x, double y) {
    columns[0][filled] = x;
    columns[1][filled++] = y;
    Interrupts.check();
  }

  int filled() {
    return filled;
  }

  boolean isFull() {
    return filled == columns[0].length;
  }

  @Override
  public double[] column(int state) {
    return columns[state];
  }
}
