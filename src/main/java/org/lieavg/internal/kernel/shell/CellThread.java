package org.lieavg.internal.kernel.shell;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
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

  /** The thread that runs the present cell's snippets through JShell; null between cells. */
  private static @Nullable Thread session;

  private static final Queue<FutureTask<@Nullable Object>> REQUESTS = new ConcurrentLinkedQueue<>();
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
    session = running ? currentThread() : null;
    stopping = false;
    REQUESTS.forEach(request -> request.cancel(false));
    REQUESTS.clear();
  }

  public static synchronized void interruptCell() {
    stopping = session != null;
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

  /** Stands for {@code Runtime.exit} and {@code Runtime.halt} in snippets. */
  public static void exit(Runtime runtime, int status) {
    exit(status);
  }

  /**
   * Lets a cell use the session: the work is done by the thread that waits in {@link #call}. JShell
   * is not thread-safe, and an interrupt would close the jars that its compiler is reading.
   */
  public static @Nullable Object onSessionThread(Callable<@Nullable Object> work) {
    check();
    var request = new FutureTask<>(work);
    if (!submit(request)) {
      request.run();
    }
    try {
      return request.get();
    } catch (InterruptedException e) {
      request.cancel(false);
      throw interruption();
    } catch (CancellationException e) {
      throw betweenCells();
    } catch (ExecutionException e) {
      // Made anew, so that its stack shows where the cell asked.
      throw CellException.thrown(Objects.requireNonNullElse(e.getCause(), e), List.of());
    }
  }

  private static synchronized boolean submit(FutureTask<@Nullable Object> request) {
    if (session == null) {
      throw betweenCells();
    }
    return session != currentThread() && REQUESTS.add(request);
  }

  private static IllegalStateException betweenCells() {
    return new IllegalStateException("eval and magics work only while a cell is running.");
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
      FutureTask<@Nullable Object> request = REQUESTS.poll();
      if (request == null) {
        thread.await();
      } else {
        // A request counts its own running time.
        start -= System.nanoTime();
        request.run();
        start += System.nanoTime();
      }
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
