package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.kernel.setup.Reproduction;

final class ReproduceCommand extends Command {
  private final Option notebook =
      operand("[NOTEBOOK]", "An .ipynb file; by default notebooks/paper.ipynb.");
  private final Option folder = option("--out", "FOLDER", "Where to write; by default out.");

  ReproduceCommand() {
    super("reproduce", "Run a notebook in Jupyter; write its page and its figures in out.");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) throws IOException {
    Path page =
        Reproduction.run(
            notebook.given() ? WholeFile.path(notebook.text()) : null,
            WholeFile.path(folder.given() ? folder.text() : "out"),
            err);
    out.println(page);
    return 0;
  }
}
