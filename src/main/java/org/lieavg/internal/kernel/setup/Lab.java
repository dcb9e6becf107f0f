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
    var workspace = new Workspace();
    ProcessBuilder server = workspace.command(jupyter);
    // Jupyter refuses an option that is given twice, so the user's stands in place of ours.
    if (lacks(jupyterOptions, "ip")) {
      server.command().add("--ip=127.0.0.1");
    }
    if (lacks(jupyterOptions, "allow[-_]root")) {
      server.command().add("--allow-root");
    }
    if (lacks(jupyterOptions, "notebook[-_]dir|root_dir")) {
      Path notebooks = Bundle.unpack("notebooks", Path.of("").toAbsolutePath());
      log.println("Serving " + notebooks + " with jupyter " + jupyter.app() + ". Ctrl-C stops it.");
      server.command().add("--notebook-dir=" + notebooks);
    }
    if (lacks(jupyterOptions, "\\w+Exporter\\.template_\\w+")) {
      server.command().addAll(ExportPage.options(workspace.folder()));
    }
    server.command().addAll(jupyterOptions);
    Programs.Result result = Programs.run(server, log::println);
    if (!result.succeeded()) {
      throw new ComputationException("Jupyter ended with status " + result.status() + ".");
    }
  }

  /** Whether no option has such a name, as in --ip, --ip=… or --ServerApp.ip=…. */
  private static boolean lacks(List<String> options, String name) {
    return options.stream().noneMatch(word -> word.matches("--(\\w+App\\.)?(" + name + ")(=.*)?"));
  }
}
