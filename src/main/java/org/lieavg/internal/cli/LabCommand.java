package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import org.lieavg.internal.kernel.setup.Lab;

final class LabCommand extends Command {
  private final Option forJupyter =
      operand("[-- OPTION...]", "For Jupyter, as in: lab -- --no-browser").repeatable();

  LabCommand() {
    super("lab", "Open ./notebooks in Jupyter, after adding any notebook that is missing there.");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) throws IOException {
    Lab.run(forJupyter.all(), err);
    return 0;
  }
}
