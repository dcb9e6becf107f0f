package org.lieavg.sweep;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.lieavg.internal.Progress;

/**
 * Runs the members on a pool of threads, while the caller's shows progress and takes interrupts.
 */
final class Workers {
  private static final long POLL_MILLIS = 100;

  /** Members differ in cost, so no thread should be left with most of the work. */
  private static final int BATCHES_PER_THREAD = 4;

  private Workers() {}

  /** Solves the members from one number up to, but without, another. */
  interface Batch {
    void solve(int from, int to);
  }

  static void run(int members, int threads, int largestBatch, Batch work) {
    int batch = Math.max(1, Math.min(largestBatch, members / (BATCHES_PER_THREAD * threads)));

    AtomicInteger taken = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    int size = Math.min(threads, members);
    ExecutorService pool =
        Executors.newFixedThreadPool(
            size,
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("lieavg-sweep-%d").build());
    CompletionService<Boolean> workers = new ExecutorCompletionService<>(pool);
    try (Progress progress = Progress.start("Sweeping " + members + " members")) {
      for (int k = 0; k < size; k++) {
        workers.submit(
            () -> {
              // Never advanced: it only keeps the members' own progress quiet.
              Progress quiet = Progress.start("Member");
              for (int i = taken.getAndAdd(batch); i < members; i = taken.getAndAdd(batch)) {
                int end = Math.min(i + batch, members);
                work.solve(i, end);
                done.addAndGet(end - i);
              }
              quiet.close();
              return true;
            });
      }
      for (int running = size; running > 0; ) {
        Future<Boolean> finished = workers.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (finished != null) {
          finished.get();
          running--;
        }
        progress.advance(done.get() / (double) members);
      }

    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted.");
    } catch (ExecutionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    } finally {
      pool.shutdownNow();
    }
  }
}
