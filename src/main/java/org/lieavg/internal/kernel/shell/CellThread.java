package org.lieavg.internal.kernel.shell;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The thread of anything in a cell that may hang or fail badly. {@code Thread.stop} is gone from
 * newer JDKs, so an interrupt works in three ways: snippets call {@link #check} in every loop, the
 * library polls the thread's flag, and code that does neither is left behind.
 */
public final class CellThread extends Thread {
  /** Work for the thread. */
  public interface Work {
    @Nullable Object run() throws Throwable;
  }

  /** Unwinds an interrupted cell. An error, so that {@code catch (Exception e)} lets it pass. */
  static final class Stop extends Error {
    private static final long serialVersionUID = 1L;

    Stop(String message) {
      super(message);
    }
  }

  private static final long STACK_BYTES = 16L << 20;
  private static final long GRACE_NANOS = 500_000_000L;
  private static final int POLL_MILLIS = 10;

  private static volatile boolean stopping;
  private static boolean inCell;
  private static final LongAdder RUNNING_NANOS = new LongAdder();

  private final Work work;
  private volatile boolean abandoned;
  private @Nullable Object value;
  private @Nullable Throwable failure;

  private CellThread(Work work) {
    super(null, null, "cell", STACK_BYTES);
    this.work = work;
    setDaemon(true);
  }

  /** Marks the start or the end of a cell. Between cells an interrupt does nothing. */
  public static synchronized void inCell(boolean running) {
    inCell = running;
    stopping = false;
  }

  public static synchronized void interruptCell() {
    stopping = inCell;
  }

  /** The time spent on such threads so far, which leaves out compiling. */
  public static long nanosRunning() {
    return RUNNING_NANOS.sum();
  }

  /** Called by snippets: see {@link Rewriter}. */
  public static void check() {
    if (stopping || (currentThread() instanceof CellThread thread && thread.abandoned)) {
      throw interruption();
    } else if (MemoryReserve.isExhausted()) {
      throw new OutOfMemoryError();
    }
  }

  /** Stands for {@code System.exit} in snippets. */
  public static void exit(int status) {
    throw new IllegalStateException(
        "System.exit(" + status + ") would end the kernel. Use the Kernel menu for that.");
  }

  /** Does the work on a new thread and waits for it, or for an interrupt. */
  public static @Nullable Object call(Work work) throws ExecutionException {
    if (stopping) {
      throw new ExecutionException(interruption());
    }
    MemoryReserve.renew();
    var thread = new CellThread(work);
    long start = System.nanoTime();
    thread.start();
    while (thread.isAlive() && !stopping && !MemoryReserve.isExhausted()) {
      MemoryReserve.touch();
      thread.await();
    }
    long deadline = System.nanoTime() + GRACE_NANOS;
    while (thread.isAlive() && System.nanoTime() - deadline < 0) {
      thread.interrupt();
      thread.await();
    }
    RUNNING_NANOS.add(System.nanoTime() - start);
    thread.abandoned = thread.isAlive();
    Throwable failure = thread.failure;
    if (!thread.abandoned && failure == null) {
      return thread.value;
    }
    // Whatever the thread threw on being stopped, the reason is ours.
    Throwable reason = failure;
    if (MemoryReserve.isExhausted()) {
      reason = new OutOfMemoryError();
    } else if (thread.abandoned) {
      reason =
          new Stop(
              "The cell was interrupted and its variables are kept, but a call it made is still"
                  + " running in the background. Restart the kernel to end that.");
    } else if (stopping) {
      reason = interruption();
    }
    if (failure != null && reason != null) {
      reason.setStackTrace(failure.getStackTrace());
    }
    throw new ExecutionException(reason);
  }

  @Override
  public void run() {
    try {
      value = work.run();
    } catch (Throwable e) {
      failure = e;
    }
  }

  private void await() {
    try {
      join(POLL_MILLIS);
    } catch (InterruptedException e) {
      interruptCell();
    }
  }

  private static Stop interruption() {
    return new Stop("The cell was interrupted. The variables are kept.");
  }
}
