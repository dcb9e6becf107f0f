package org.lieavg.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.lieavg.internal.kernel.setup.Reproduction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "reproduce",
    description = "Runs notebooks/paper.ipynb in Jupyter; writes out/paper.html and out/figures.")
final class ReproduceCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Path page = Reproduction.run(Path.of("out"), spec.commandLine().getErr());
    spec.commandLine().getOut().println(page);
    return 0;
  }
}
