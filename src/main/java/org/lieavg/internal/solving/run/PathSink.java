package org.lieavg.internal.solving.run;

import org.lieavg.internal.symbolic.time.Stops;

/** Takes a solution piece by piece. */
public interface PathSink {

  /** The states as a function of time. */
  interface Path {
    void at(double t, double[] out);
  }

  /** Takes in a part of a step. */
  void add(Path path, double from, double to);

  /** Takes in a path without jumps that follows a forcing with these kinks and pulses. */
  default void add(Path path, double from, double to, Stops stops) {
    add(path, from, to);
  }
}
