package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;
import org.lieavg.ComputationException;
import org.lieavg.InputException;

/** Turns whatever a command threw into a message and an exit status. */
final class Failures {
  static final int BAD_INPUT = 2;
  static final int FAILED = 3;

  private Failures() {}

  static int report(Throwable e, PrintWriter err) {
    if (e instanceof UncheckedIOException && e.getCause() instanceof IOException cause) {
      return report(cause, err);
    }
    if (System.getenv("LIEAVG_DEBUG") != null) {
      e.printStackTrace(err);
    }
    err.println(message(e));
    boolean input =
        e instanceof InputException
            || e instanceof InvalidPathException
            || e instanceof IOException;
    return input ? BAD_INPUT : FAILED;
  }

  private static String message(Throwable e) {
    if (e instanceof InputException
        || e instanceof ComputationException
        || e instanceof InvalidPathException
        || e instanceof CancellationException) {
      return String.valueOf(e.getMessage());
    } else if (e instanceof NoSuchFileException) {
      return e.getMessage() + ": no such file or folder.";
    } else if (e instanceof AccessDeniedException) {
      return e.getMessage() + ": permission denied.";
    } else if (e instanceof FileAlreadyExistsException) {
      return e.getMessage() + ": a file of that name is in the way.";
    } else if (e instanceof IOException) {
      return "Cannot read or write: " + e.getMessage();
    } else if (e instanceof OutOfMemoryError) {
      return "Out of memory: this needs more than the %s MB that Java may use. Give it more, as with JDK_JAVA_OPTIONS=-Xmx%sm."
          .formatted(
              Runtime.getRuntime().maxMemory() >> 20, 4 * (Runtime.getRuntime().maxMemory() >> 20));
    } else if (e instanceof StackOverflowError) {
      return "Out of stack. Simplify the formulas, or give Java more: JDK_JAVA_OPTIONS=-Xss512m.";
    }
    return "A fault in lieavg: " + e + ". Set LIEAVG_DEBUG=1 to see where.";
  }
}
