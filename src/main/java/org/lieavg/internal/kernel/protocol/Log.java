package org.lieavg.internal.kernel.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;

/** The process's own stderr, which is Jupyter's log. {@code System.err} goes to the notebook. */
public final class Log {
  private static final PrintStream ERR =
      new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);

  private Log() {}

  public static void line(String text) {
    ERR.println(text);
  }

  /** Repeats a step for ever on a new thread, and logs whatever one of its turns throws. */
  public static void repeat(String name, Runnable step) {
    Runnable loop =
        () -> {
          while (true) {
            try {
              step.run();
            } catch (OutOfMemoryError e) {
              // Logging would need memory too.
              Thread.yield();
            } catch (RuntimeException | Error e) {
              line("The lieavg kernel goes on after a fault on its " + name + " channel: " + e);
            }
          }
        };
    new Thread(loop, name).start();
  }
}
