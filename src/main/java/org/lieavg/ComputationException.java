package org.lieavg;

/**
 * A computation that could not finish: a blow-up, no orbit, a limit reached. Exit status 3. An
 * interrupted computation throws {@link java.util.concurrent.CancellationException} instead.
 */
public final class ComputationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A failure with the given message. */
  public ComputationException(String message) {
    super(message);
  }

  /** A failure with the given message, caused by another. */
  public ComputationException(String message, Throwable cause) {
    super(message, cause);
  }
}
