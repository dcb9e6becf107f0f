package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.lieavg.internal.kernel.setup.Reproduction;

final class ReproduceCommand extends Command {

  ReproduceCommand() {
    super(
        "reproduce", "Run notebooks/paper.ipynb in Jupyter; write out/paper.html and out/figures.");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) throws IOException {
    Path page = Reproduction.run(Path.of("out"), err);
    out.println(page);
    return 0;
  }
}
