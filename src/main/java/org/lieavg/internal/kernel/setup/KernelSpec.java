package org.lieavg.internal.kernel.setup;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.lieavg.InputException;
import org.lieavg.internal.chart.plotly.Pages;
import org.lieavg.internal.files.WholeFile;

/** The folder that tells Jupyter how to start the kernel. */
public final class KernelSpec {
  public static final String NAME = "lieavg";

  private KernelSpec() {}

  /** Explains a Java that cannot run cells, which would otherwise die without a word. */
  public static void requireJShell() {
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new InputException(
          "The Java in "
              + System.getProperty("java.home")
              + " has no module jdk.jshell, which the kernel needs to run cells. Install a full"
              + " JDK, 17 or later, and run 'install-kernel' with its java.");
    }
  }

  /** Writes a kernelspec with its own copy of the jar, which outlives a rebuild or a move. */
  public static Path install(Path jupyterData) {
    requireJShell();
    List<Path> classPath = classPath();
    if (classPath.size() == 1 && Files.isRegularFile(classPath.get(0))) {
      Path jar = classPath.get(0);
      Path copy = folder(jupyterData).resolve("lieavg.jar");
      WholeFile.bytes(copy, out -> Files.copy(jar, out));
      classPath = List.of(copy);
    }
    return write(jupyterData, classPath);
  }

  /** Writes a kernelspec that starts the jar now running. */
  static void link(Path jupyterData) {
    write(jupyterData, classPath());
  }

  // Absolute paths: some front ends do not expand {resource_dir}, and PATH may have another java.
  private static Path write(Path jupyterData, List<Path> classPath) {
    List<String> command = new ArrayList<>();
    String java = Folders.WINDOWS ? "java.exe" : "java";
    command.add(Path.of(System.getProperty("java.home"), "bin", java).toString());
    command.add("-cp");
    command.add(
        classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
    JsonObject spec = JsonParser.parseString(Bundle.text("kernel/kernel.json")).getAsJsonObject();
    JsonArray argv = new JsonArray();
    command.forEach(argv::add);
    spec.getAsJsonArray("argv").asList().stream().skip(command.size()).forEach(argv::add);
    spec.add("argv", argv);

    Path folder = folder(jupyterData);
    // What the user has added, such as "env".
    earlier(folder.resolve("kernel.json")).asMap().forEach(spec.asMap()::putIfAbsent);
    for (String file : Bundle.list("kernel")) {
      if (file.startsWith("kernel/logo")) {
        Bundle.copy(file, folder.resolve(file.substring("kernel/".length())));
      }
    }
    Pages.install(folder);
    String json = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(spec);
    WholeFile.text(folder.resolve("kernel.json"), out -> out.write(json + "\n"));
    return folder;
  }

  private static JsonObject earlier(Path file) {
    try {
      return Files.exists(file)
          ? JsonParser.parseString(Files.readString(file)).getAsJsonObject()
          : new JsonObject();
    } catch (IOException | JsonParseException | IllegalStateException e) {
      throw new InputException(
          file + " is not valid JSON, so your settings in it cannot be kept. Mend it or delete it.",
          e);
    }
  }

  private static Path folder(Path jupyterData) {
    return jupyterData.toAbsolutePath().normalize().resolve("kernels").resolve(NAME);
  }

  private static List<Path> classPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }
}
