package org.lieavg.internal.kernel.setup;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.lieavg.ComputationException;

/** Serves the notebooks in JupyterLab, or else in the classic Notebook. */
public final class Lab {
  private Lab() {}

  /** Lays out whichever notebooks are missing here, and serves them until Jupyter is stopped. */
  public static void run(List<String> jupyterOptions, PrintWriter log) throws IOException {
    KernelSpec.requireJShell();
    Jupyter jupyter = Jupyter.with(List.of("lab", "notebook"), log);
    Path notebooks = Bundle.unpack("notebooks", Path.of("").toAbsolutePath());
    log.println("Serving " + notebooks + " with jupyter " + jupyter.app() + ". Ctrl-C stops it.");
    ProcessBuilder server =
        new Workspace()
            .command(jupyter, "--ip=127.0.0.1", "--allow-root", "--notebook-dir=" + notebooks);
    server.command().addAll(jupyterOptions);
    Programs.Result result = Programs.run(server, log::println);
    if (!result.succeeded()) {
      throw new ComputationException("Jupyter ended with status " + result.status() + ".");
    }
  }
}
