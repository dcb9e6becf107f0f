package org.lieavg.internal.kernel.setup;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lieavg.ComputationException;
import org.lieavg.internal.files.WholeFile;

/** Runs the paper's notebook in Jupyter and exports it as a page that needs no network. */
public final class Reproduction {
  /** The environment variable that names the folder in which the kernel saves every chart. */
  public static final String FIGURES = "LIEAVG_FIGURES";

  /** Starts a line that the kernel prints for the terminal. */
  public static final String NEWS = "lieavg: ";

  private static final String NOTEBOOK = "notebooks/paper.ipynb";
  private static final String MATHJAX =
      "META-INF/resources/webjars/mathjax/3.2.2/es5/tex-svg-full.js";

  private Reproduction() {}

  /** Writes {@code paper.html} and {@code figures/} in a folder, and returns the page. */
  public static Path run(Path out, PrintWriter log) throws IOException {
    KernelSpec.requireJShell();
    Files.createDirectories(out);
    Jupyter jupyter = Jupyter.with(List.of("nbconvert"), log);
    var workspace = new Workspace();
    Path notebooks = Path.of("notebooks");
    if (Files.exists(Path.of(NOTEBOOK))) {
      log.println("Running " + NOTEBOOK + ".");
    } else {
      log.println("Running the " + NOTEBOOK + " that lieavg carries.");
      notebooks = Bundle.unpack("notebooks", workspace.folder());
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
            "--template-file=" + template(workspace.folder()),
            "--output-dir=" + staged,
            "paper.ipynb");
    // From its folder, because nbconvert reads a path with brackets as a pattern.
    nbconvert.directory(notebooks.toFile());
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
      throw new ComputationException(NOTEBOOK + " did not run to its end:\n" + reason(result));
    }
    try (Stream<Path> files = Files.walk(staged)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        WholeFile.bytes(out.resolve(staged.relativize(file)), sink -> Files.copy(file, sink));
      }
    }
    return out.resolve("paper.html");
  }

  private static Path template(Path folder) throws IOException {
    String script = Base64.getEncoder().encodeToString(Bundle.resource(MATHJAX));
    return Files.writeString(
        folder.resolve("export.html.j2"),
        Bundle.text("kernel/export.html.j2").replace("@MATHJAX@", script));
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
