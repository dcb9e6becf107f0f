package org.lieavg.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.setup.Folders;
import org.lieavg.internal.kernel.setup.KernelSpec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "install-kernel", description = "Adds the kernel 'lieavg' to your own Jupyter.")
final class InstallKernelCommand implements Runnable {
  @Spec CommandSpec spec;

  @Option(
      names = "--prefix",
      paramLabel = "DIR",
      description = "Install in DIR/share/jupyter, as for a conda or virtual environment.")
  @Nullable Path prefix;

  @Override
  public void run() {
    Path data = prefix == null ? Folders.jupyterData() : prefix.resolve("share").resolve("jupyter");
    spec.commandLine().getOut().println(KernelSpec.install(data));
  }
}
