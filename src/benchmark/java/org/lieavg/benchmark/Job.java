package org.lieavg.benchmark;

import java.io.Serializable;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Something to time. It is sent to other JVMs, so a lambda may capture only what can be serialised.
 */
interface Job extends Serializable {
  /** The result of a run that kept its own time, such as that of another program. */
  record Timed(double seconds, Object value) {}

  /** Does what is not timed, such as deriving, and returns the run. */
  Supplier<?> prepare();

  /** Runs once, by the wall clock. */
  static Timed time(Supplier<?> run) {
    long start = System.nanoTime();
    Object value = run.get();
    return value instanceof Timed own ? own : new Timed((System.nanoTime() - start) / 1e9, value);
  }

  /**
   * A run on an input that is made anew each time, outside the clock, so that nothing is cached.
   */
  static <T> Supplier<Timed> afresh(Supplier<T> input, Function<T, ?> run) {
    return () -> {
      T fresh = input.get();
      return time(() -> run.apply(fresh));
    };
  }
}
