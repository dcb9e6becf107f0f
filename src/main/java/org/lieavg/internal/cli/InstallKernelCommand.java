package org.lieavg.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.lieavg.internal.kernel.setup.Folders;
import org.lieavg.internal.kernel.setup.KernelSpec;

final class InstallKernelCommand extends Command {
  private final Option prefix =
      option(
          "--prefix",
          "DIR",
          "Install in DIR/share/jupyter, as for a conda or virtual environment.");

  InstallKernelCommand() {
    super("install-kernel", "Add the kernel 'lieavg' to your own Jupyter.");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) {
    Path prefix = this.prefix.path();
    Path data = prefix == null ? Folders.jupyterData() : prefix.resolve("share").resolve("jupyter");
    out.println(KernelSpec.install(data));
    return 0;
  }
}
