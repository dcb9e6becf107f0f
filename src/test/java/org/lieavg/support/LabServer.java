package org.lieavg.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** {@code lieavg lab} running in a folder, with Jupyter's settings and secrets kept there too. */
public final class LabServer implements AutoCloseable {
  private static final Pattern ADDRESS =
      Pattern.compile("(http://127\\.0\\.0\\.1:\\d+)/\\S*\\?token=(\\w+)");

  private final Process process;
  private final String root;
  private final String token;

  /** With the Jupyter on PATH. */
  public LabServer(Path folder) throws IOException, InterruptedException {
    this(folder, Map.of());
  }

  /** JupyterLab 4, which lets a page's scripts reach it as {@code jupyterapp}. */
  public static LabServer jupyterLab(Path folder) throws IOException, InterruptedException {
    String path = installation().resolve("bin") + File.pathSeparator + System.getenv("PATH");
    return new LabServer(
        folder,
        Map.of("PATH", path),
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate");
  }

  /** The classic Notebook with a newer extension for widgets than Debian's. */
  public static LabServer classicWithWidgets(Path folder) throws IOException, InterruptedException {
    return new LabServer(folder, Map.of("JUPYTER_PATH", installation() + "/share/jupyter"));
  }

  /** What environment/jupyterlab installs. Without it, the test is skipped. */
  private static Path installation() {
    String prefix = System.getenv("LIEAVG_JUPYTERLAB");
    Assumptions.assumeTrue(
        prefix != null, "No JupyterLab 4: run environment/test, with micromamba.");
    return Path.of(prefix);
  }

  private LabServer(Path folder, Map<String, String> environment, String... options)
      throws IOException, InterruptedException {
    Path log = folder.resolve("lab.log");
    ProcessBuilder lab = Tools.lieavg(folder, "lab", "--", "--no-browser", "--port=" + freePort());
    lab.command().addAll(List.of(options));
    lab.environment().putAll(environment);
    for (String kind : List.of("CONFIG", "DATA", "RUNTIME")) {
      lab.environment().put("JUPYTER_" + kind + "_DIR", folder.resolve("." + kind).toString());
    }
    process = lab.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Matcher address = ADDRESS.matcher("");
    for (int i = 0; !address.reset(Tools.read(log)).find(); i++) {
      if (i == 1800) {
        Tools.stop(process);
      }
      assertTrue(!process.waitFor(100, TimeUnit.MILLISECONDS), () -> Tools.read(log));
    }
    root = address.group(1);
    token = address.group(2);
  }

  /** The address of a page such as "/notebooks/paper.ipynb", with the token. */
  public URI address(String path) {
    return URI.create(root + path + "?token=" + token);
  }

  /** Stops it as Ctrl-C would, and fails the test if anything it started is left running. */
  @Override
  public void close() {
    List<ProcessHandle> started = process.descendants().toList();
    process.destroy();
    try {
      process.onExit().orTimeout(1, TimeUnit.MINUTES).join();
      started.forEach(child -> child.onExit().orTimeout(1, TimeUnit.MINUTES).join());
    } finally {
      process.destroyForcibly();
      started.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
