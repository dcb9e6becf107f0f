package org.lieavg.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An allowance of work for deriving and compiling. Work is counted, not timed, so that a choice
 * made by it is the same on every machine. Its unit is the operation: one sum or product in
 * compiled code. For one thread.
 */
public final class Work {
  /** Unwinds a task whose allowance is spent. */
  private static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Spent() {
      super(null, null, false, false);
    }
  }

  private static final ThreadLocal<@Nullable Work> CURRENT = new ThreadLocal<>();

  private final double allowance;
  private double spent;

  /** An allowance of this many operations, which may be infinite. */
  public Work(double allowance) {
    this.allowance = allowance;
  }

  /**
   * Runs a task and charges it with all that it derives or compiles on this thread, the parts that
   * are made on first use included. Whatever was finished before stays usable, and an unfinished
   * part is begun again when next needed. A task inside another is charged to both.
   *
   * @return the task's result, or null if the allowance ran out
   */
  public <T> @Nullable T attempt(Supplier<T> task) {
    Work outer = CURRENT.get();
    double before = spent;
    CURRENT.set(this);
    try {
      return task.get();
    } catch (Spent e) {
      return null;
    } finally {
      CURRENT.set(outer);
      if (outer != null) {
        outer.spent += spent - before;
      }
    }
  }

  /** Runs a task at no charge. */
  public static <T> T free(Supplier<T> task) {
    Work outer = CURRENT.get();
    CURRENT.set(null);
    try {
      return task.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** The operations charged so far, by all attempts. */
  public double spent() {
    return spent;
  }

  /** Charges the present attempt, if there is one, and polls for an interrupt. */
  public static void charge(double operations) {
    Interrupts.check();
    Work work = CURRENT.get();
    if (work != null) {
      work.spent += operations;
      if (work.spent > work.allowance) {
        throw new Spent();
      }
    }
  }
}
