package org.lieavg.internal;

import java.util.concurrent.CancellationException;

/** Long loops poll here, because JShell cannot stop library code on newer JDKs. */
public final class Interrupts {
  private Interrupts() {}

  /** Throws if the thread was interrupted, and leaves its flag set. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted.");
    }
  }
}
