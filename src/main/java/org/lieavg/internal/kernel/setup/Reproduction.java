package org.lieavg.internal.kernel.setup;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.files.WholeFile;

/** Runs a notebook in Jupyter and exports it as a page that needs no network. */
public final class Reproduction {
  /** The environment variable that names the folder in which the kernel saves every chart. */
  public static final String FIGURES = "LIEAVG_FIGURES";

  /** Starts a line that the kernel prints for the terminal. */
  public static final String NEWS = "lieavg: ";

  private static final Path PAPER = Path.of("notebooks/paper.ipynb");

  private Reproduction() {}

  /**
   * Writes NAME.html and NAME-figures in a folder, and returns the page. The figures of a notebook
   * named paper go into {@code figures}.
   *
   * @param given the notebook; with none, the paper's
   */
  public static Path run(@Nullable Path given, Path out, PrintWriter log) throws IOException {
    if (given != null
        && !(Files.isRegularFile(given) && WholeFile.extension(given).equals("ipynb"))) {
      throw new InputException(
          "There is no notebook " + given + ". Give the path of an .ipynb file.");
    } else if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new InputException(
          "Cannot write in " + out + ": it is not a folder. Choose another with --out.");
    }
    KernelSpec.requireJShell();
    Jupyter jupyter = Jupyter.with(List.of("nbconvert"), log);
    var workspace = new Workspace();
    Path notebook = given == null ? PAPER : given;
    Path folder = notebook.toAbsolutePath().resolveSibling(".");
    if (Files.exists(notebook)) {
      log.println("Running " + notebook + ".");
    } else {
      log.println("Running the " + PAPER + " that lieavg carries.");
      folder = Bundle.unpack("notebooks", workspace.folder());
    }
    // Staged, so that a run that fails leaves the last good one whole.
    Path staged = workspace.folder().resolve("out");
    ProcessBuilder nbconvert =
        workspace.command(
            jupyter,
            "--to=html",
            "--execute",
            "--ExecutePreprocessor.kernel_name=" + KernelSpec.NAME,
            "--ExecutePreprocessor.timeout=-1",
            "--ExecutePreprocessor.startup_timeout=300",
            "--ExecutePreprocessor.coalesce_streams=True",
            "--output-dir=" + staged,
            "--output=page",
            // nbconvert reads the name as a pattern.
            "./" + notebook.getFileName().toString().replaceAll("[*?\\[]", "[$0]"));
    nbconvert.command().addAll(ExportPage.options(workspace.folder()));
    nbconvert.directory(folder.toFile());
    nbconvert.environment().put(FIGURES, staged.resolve("figures").toString());
    Programs.Result result =
        Programs.run(
            nbconvert,
            line -> {
              if (line.startsWith(NEWS)) {
                log.println(line.substring(NEWS.length()));
              }
            });
    if (!result.succeeded()) {
      throw new ComputationException(notebook + " did not run to its end:\n" + reason(result));
    }
    String name = MoreFiles.getNameWithoutExtension(notebook);
    Path page = out.resolve(name + ".html");
    new Publication(page, out.resolve(name.equals("paper") ? "figures" : name + "-figures"))
        .publish(staged.resolve("page.html"), staged.resolve("figures"), log::println);
    return page;
  }

  /** What Jupyter printed, without Python's own stack and without colours. */
  private static String reason(Programs.Result result) {
    List<String> lines = result.output();
    int start = 0;
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).startsWith("  File \"")) {
        start = i;
      }
    }
    return lines.stream()
        .skip(start)
        .dropWhile(line -> line.startsWith(" "))
        .collect(Collectors.joining("\n"))
        .replaceAll("\033\\[[0-9;]*m", "")
        .replace("nbclient.exceptions.CellExecutionError: ", "")
        .strip();
  }
}
