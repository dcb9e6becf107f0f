package org.lieavg;

/** Bad input. The message says what is wrong, where, and what to do. Exit status 2. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** An error with the given message. */
  public InputException(String message) {
    super(message);
  }

  /** An error with the given message, caused by another. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
