package org.lieavg.internal.numerics.integrate;

/**
 * Which states can raise which. A set of small states that raise one another can grow back from any
 * depth, and when it does depends on their digits down there.
 *
 * @param sources for each state, those whose growth can raise its rate; it may be among them
 */
public record Feedback(int[][] sources) {
  /** Clears the mark of each state that lies on no loop of marked states, nor between two loops. */
  void keepLoops(boolean[] marked) {
    for (boolean changed = true; changed; ) {
      boolean[] fed = new boolean[marked.length];
      boolean[] feeding = new boolean[marked.length];
      for (int i = 0; i < marked.length; i++) {
        for (int k = 0; marked[i] && k < sources[i].length; k++) {
          fed[i] |= marked[sources[i][k]];
          feeding[sources[i][k]] = true;
        }
      }
      changed = false;
      for (int i = 0; i < marked.length; i++) {
        changed |= marked[i] && !(fed[i] && feeding[i]);
        marked[i] &= fed[i] && feeding[i];
      }
    }
  }
}
