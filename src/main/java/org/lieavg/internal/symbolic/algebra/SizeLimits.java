package org.lieavg.internal.symbolic.algebra;

import org.lieavg.ComputationException;

/** Stops a derivation that swells, before it takes all the memory or the afternoon. */
final class SizeLimits {
  private static final long MAX_TERMS = 20_000_000;
  private static final long MAX_PRODUCTS = 1_000_000_000;

  private static final double HEAP_SHARE = 0.75;

  private long terms;
  private long products;

  void term() {
    if (++terms > MAX_TERMS) {
      throw exceeded(MAX_TERMS + " terms");
    } else if (terms % 512 == 0 && heapIsFull()) {
      // Much of what is counted as used may be garbage.
      System.gc();
      if (heapIsFull()) {
        throw exceeded(
            "three quarters of Java's memory ("
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB)");
      }
    }
  }

  void work(long count) {
    products += count;
    if (products > MAX_PRODUCTS) {
      throw exceeded(MAX_PRODUCTS + " products of terms");
    }
  }

  private static boolean heapIsFull() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory() > HEAP_SHARE * runtime.maxMemory();
  }

  private static ComputationException exceeded(String limit) {
    return new ComputationException(
        "The derivation needs more than "
            + limit
            + ", which is the limit. Lower the order, keep"
            + " fewer parameters symbolic, or ask for an accuracy.");
  }
}
