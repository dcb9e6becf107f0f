package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.channels.JupyterSocket;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.logging.Level;
import org.lieavg.InputException;
import org.lieavg.internal.kernel.setup.KernelSpec;

/** What Jupyter starts, with the name of a connection file. */
public final class KernelMain {
  private KernelMain() {}

  public static void main(String[] args) throws IOException, GeneralSecurityException {
    // Images are drawn off screen, and a stale DISPLAY would break that.
    System.setProperty("java.awt.headless", "true");
    try {
      KernelSpec.requireJShell();
    } catch (InputException e) {
      Log.line(String.valueOf(e.getMessage()));
      System.exit(2);
    }
    JupyterSocket.JUPYTER_LOGGER.setLevel(Level.WARNING);
    if (System.getenv("JPY_PARENT_PID") != null) {
      // A Jupyter that crashes must not leave its kernels running.
      ProcessHandle.current().parent().ifPresent(p -> p.onExit().thenRun(() -> System.exit(1)));
    }
    var connection =
        new Connection(KernelConnectionProperties.parse(Files.readString(Path.of(args[0]))));
    new Kernel(connection).becomeHandlerForConnection(connection);
    connection.serve();
  }
}
