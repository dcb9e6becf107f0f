package org.lieavg.internal.kernel.shell;

import java.lang.ref.SoftReference;

/**
 * Stops a cell before the heap is quite full. Were it to fill, any thread could be the one to fail,
 * ZeroMQ's included, and the cell that empties the variable could not be compiled. The reserve is
 * softly held, so the collector gives it up just before that, and its loss is the alarm.
 */
final class MemoryReserve {
  private static final int BLOCK_BYTES = 1 << 18;
  private static final long RESERVE_BYTES = 48L << 20;

  private static volatile SoftReference<byte[][]> reserve = new SoftReference<>(new byte[0][]);
  private static boolean exhausted;

  private MemoryReserve() {}

  /** Sets the alarm, with a smaller reserve if memory is short. */
  static synchronized void renew() {
    exhausted = false;
    byte[][] held = reserve.get();
    long bytes = Math.min(RESERVE_BYTES, free() / 2);
    if (held == null || 2L * held.length * BLOCK_BYTES < bytes) {
      reserve = new SoftReference<>(new byte[(int) (bytes / BLOCK_BYTES)][BLOCK_BYTES]);
    }
  }

  /** Cheap enough for every turn of a loop. */
  static boolean isExhausted() {
    return reserve.refersTo(null) && cannotRenew();
  }

  /** The collector also drops soft references that nothing has used for a while. */
  static void touch() {
    reserve.get();
  }

  // One request for a huge array takes the reserve too, and leaves the heap empty.
  private static synchronized boolean cannotRenew() {
    exhausted |= reserve.refersTo(null) && free() < 2 * RESERVE_BYTES;
    if (!exhausted) {
      renew();
    }
    return exhausted;
  }

  private static long free() {
    Runtime heap = Runtime.getRuntime();
    return heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
  }
}
