package org.lieavg.internal.kernel.shell;

import java.util.ArrayList;
import java.util.List;

/**
 * Memory held back for when a variable has filled the heap, since the cell that empties that
 * variable has to be compiled first.
 */
public final class MemoryReserve {
  private static final int BLOCK_BYTES = 1 << 18;
  private static final int BLOCKS = 192;
  private static final List<byte[]> HELD = new ArrayList<>(BLOCKS);

  private MemoryReserve() {}

  /** Takes the reserve, if there is ample room. */
  public static synchronized void take() {
    if (HELD.isEmpty() && hasRoom()) {
      while (HELD.size() < BLOCKS) {
        HELD.add(new byte[BLOCK_BYTES]);
      }
    }
  }

  public static synchronized void release() {
    HELD.clear();
  }

  private static boolean hasRoom() {
    Runtime heap = Runtime.getRuntime();
    long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
    return free > 2L * BLOCKS * BLOCK_BYTES;
  }
}
