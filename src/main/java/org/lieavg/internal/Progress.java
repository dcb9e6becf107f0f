package org.lieavg.internal;

/**
 * Reports long work to whichever front end is listening. Work that ends within a second shows
 * nothing, and neither does the library on its own.
 */
public final class Progress implements AutoCloseable {
  /** A front end's view of progress. It may be called from any thread. */
  public interface Listener {
    /** Shows a fraction between 0 and 1; a task's last call has {@code over} set. */
    void show(Progress task, double fraction, boolean over);
  }

  private static final long QUIET_NANOS = 1_000_000_000L;
  private static final long INTERVAL_NANOS = 200_000_000L;
  private static final ThreadLocal<Boolean> NESTED = ThreadLocal.withInitial(() -> false);
  private static volatile Listener listener = (task, fraction, over) -> {};

  private final String label;
  private final boolean outermost = !NESTED.get();
  private volatile long due = System.nanoTime() + QUIET_NANOS;
  private double shown = -1;

  private Progress(String label) {
    this.label = label;
    NESTED.set(true);
  }

  public static void listen(Listener next) {
    listener = next;
  }

  /** Starts a task. One started inside another on the same thread stays silent. */
  public static Progress start(String label) {
    return new Progress(label);
  }

  public String label() {
    return label;
  }

  /** Notes the fraction done, and polls for an interrupt. */
  public void advance(double fraction) {
    Interrupts.check();
    if (outermost && System.nanoTime() - due >= 0) {
      synchronized (this) {
        due = System.nanoTime() + INTERVAL_NANOS;
        shown = Math.max(shown, Math.min(1, fraction));
        listener.show(this, shown, false);
      }
    }
  }

  @Override
  public synchronized void close() {
    NESTED.set(!outermost);
    if (shown >= 0) {
      listener.show(this, shown, true);
    }
  }
}
