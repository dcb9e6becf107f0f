package org.lieavg.internal.kernel;

import java.nio.file.Path;
import org.lieavg.InputException;
import org.lieavg.internal.kernel.protocol.Connection;
import org.lieavg.internal.kernel.protocol.Log;
import org.lieavg.internal.kernel.setup.KernelSpec;

/** What Jupyter starts, with the name of a connection file. */
public final class KernelMain {
  private KernelMain() {}

  public static void main(String[] args) {
    // Images are drawn off screen, and a stale DISPLAY would break that.
    System.setProperty("java.awt.headless", "true");
    if (System.getenv("JPY_PARENT_PID") != null) {
      // A Jupyter that crashes must not leave its kernels running.
      ProcessHandle.current().parent().ifPresent(p -> p.onExit().thenRun(() -> System.exit(1)));
    }
    try {
      KernelSpec.requireJShell();
      if (args.length != 1) {
        throw new InputException("Jupyter starts the kernel, with the name of a connection file.");
      }
      Connection connection = Connection.open(Path.of(args[0]));
      connection.serve(new Kernel(connection));
    } catch (InputException e) {
      Log.line(String.valueOf(e.getMessage()));
      System.exit(2);
    }
  }
}
