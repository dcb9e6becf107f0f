package org.lieavg.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.lieavg.internal.kernel.setup.Lab;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "lab",
    description = "Opens ./notebooks in Jupyter, after adding any notebook that is missing there.",
    showEndOfOptionsDelimiterInUsageHelp = true)
final class LabCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "OPTION", description = "For Jupyter, as in: lab -- --no-browser")
  List<String> options = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    Lab.run(options, spec.commandLine().getErr());
    return 0;
  }
}
