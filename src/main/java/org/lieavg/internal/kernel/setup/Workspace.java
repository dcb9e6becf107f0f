package org.lieavg.internal.kernel.setup;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A temporary folder with a kernelspec, so that a run changes nothing in the user's Jupyter. */
final class Workspace {
  private final Path folder;

  Workspace() throws IOException {
    folder = Files.createTempDirectory("lieavg");
    // Not a finally block, which Ctrl-C would skip.
    Runtime.getRuntime().addShutdownHook(new Thread(this::delete));
    KernelSpec.link(folder);
  }

  Path folder() {
    return folder;
  }

  /** A Jupyter command that sees this kernelspec before any other. */
  ProcessBuilder command(Jupyter jupyter, String... arguments) {
    List<String> words = new ArrayList<>(List.of(jupyter.program().toString(), jupyter.app()));
    words.addAll(List.of(arguments));
    var builder = new ProcessBuilder(words);
    Map<String, String> environment = builder.environment();
    environment.merge(
        "JUPYTER_PATH", folder.toString(), (old, own) -> own + File.pathSeparator + old);
    environment.put("PYTHONIOENCODING", "utf-8");
    return builder;
  }

  private void delete() {
    try {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      System.err.println("Could not remove the temporary folder " + folder + ".");
    }
  }
}
