package org.lieavg.internal.kernel.setup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.LabServer;
import org.lieavg.support.Tools;

/** {@code install-kernel}, {@code lab}, and the ways to get a Jupyter, these with stand-ins. */
class SetUpIT {
  private static final String NEW_JUPYTER =
      "printf '#!/bin/sh\\necho \"started $0 $*\"\\n' > \"${0%/*}/jupyter\";"
          + " /bin/chmod +x \"${0%/*}/jupyter\"";

  @TempDir Path folder;

  @Test
  void theKernelspecNamesThisJavaAndItsOwnJar() {
    ProcessBuilder install = Tools.lieavg(folder, "install-kernel");
    install.environment().put("JUPYTER_DATA_DIR", "my data");
    Path spec = folder.resolve("my data/kernels/lieavg");
    assertEquals(spec + "\n", Tools.run(install).succeeded().out());
    JsonObject json =
        JsonParser.parseString(Tools.read(spec.resolve("kernel.json"))).getAsJsonObject();
    assertEquals("message", json.get("interrupt_mode").getAsString());
    assertEquals(
        List.of("" + Tools.JDK.resolve("bin/java"), "-cp", "" + spec.resolve("lieavg.jar")),
        json.getAsJsonArray("argv").asList().stream().limit(3).map(a -> a.getAsString()).toList());
  }

  @Test
  void installingAgainKeepsTheUsersSettings() {
    Path file = folder.resolve("share/jupyter/kernels/lieavg/kernel.json");
    Tools.write(file, "{\"argv\": [\"old\"], \"env\": {\"JDK_JAVA_OPTIONS\": \"-Xmx8g\"}}");
    Tools.run(Tools.lieavg(folder, "install-kernel", "--prefix", ".")).succeeded();
    assertHas(Tools.read(file), "\"JDK_JAVA_OPTIONS\": \"-Xmx8g\"", "KernelMain");
    assertLacks(Tools.read(file), "\"old\"");

    Tools.write(file, "{\"env\": {");
    assertHas(Tools.run(Tools.lieavg(folder, "install-kernel", "--prefix", ".")).err(), "Mend it");
    assertEquals("{\"env\": {", Tools.read(file));
  }

  @Test
  void theUsersAddressAndFolderStandInPlaceOfOurs() {
    program("jupyter", "echo \"started $*\"");
    assertHas(
        lab("--", "--ip=localhost", "--notebook-dir", "mine")
            .succeeded()
            .err()
            .replaceAll(" --\\w+Exporter\\S+", ""),
        "started lab --allow-root --ip=localhost --notebook-dir mine\n");
    assertFalse(Files.exists(folder.resolve("notebooks")));
  }

  @Test
  void binderHasTheSameEnvironmentAsConda() {
    // Not a link, which Git for Windows checks out as text.
    assertEquals(
        Tools.read(Path.of("environment/environment.yml")),
        Tools.read(Path.of(".binder/environment.yml")));
  }

  @Test
  void aJavaWithoutJShellIsExplained() {
    Path java = Tools.JDK.resolve("bin/java");
    for (List<String> start :
        List.of(
            List.of("-jar", "" + Tools.JAR, "install-kernel", "--prefix", "."),
            List.of("-cp", "" + Tools.JAR, "org.lieavg.internal.kernel.KernelMain", "none"))) {
      ProcessBuilder command = Tools.command(folder, java, "--limit-modules=java.se");
      command.command().addAll(start);
      Tools.Result result = Tools.run(command);
      assertEquals(2, result.status());
      assertHas(result.err(), "no module jdk.jshell", "full JDK");
    }
    assertFalse(Files.exists(folder.resolve("share")));
  }

  @Test
  void everyPublicPackageIsImported() throws IOException {
    try (Stream<Path> packages = Files.list(Path.of("src/main/java/org/lieavg"))) {
      assertEquals(
          packages
              .filter(path -> Files.isDirectory(path) && !path.endsWith("internal"))
              .map(path -> "import org.lieavg." + path.getFileName() + ".*;")
              .sorted()
              .toList(),
          Files.readAllLines(Path.of("kernel/startup.jsh")).stream()
              .filter(line -> line.matches("import org\\.lieavg\\.\\w.*"))
              .toList());
    }
  }

  @Test
  void labLaysOutTheNotebooksKeepsEditsAndAsksForTheToken() throws Exception {
    Path edited = Tools.write(folder.resolve("notebooks/paper.ipynb"), "my edits");
    try (var lab = new LabServer(folder)) {
      URI kernels = lab.address("/api/kernelspecs");
      assertHas(get(kernels).body(), "Java (lieavg)");
      assertEquals(403, get(kernels.resolve("kernelspecs")).statusCode());
    }
    assertEquals("my edits", Tools.read(edited));
    try (Stream<Path> files = Files.walk(Path.of("notebooks"))) {
      files
          .filter(file -> !file.toString().matches(".*/(\\.|out\\b).*"))
          .forEach(file -> assertTrue(Files.exists(folder.resolve(file)), file::toString));
    }
  }

  @Test
  void theJupyterOnPathComesFirstAndLabBeforeNotebook() {
    program("jupyter", "echo \"started $*\"");
    program("python3", "exit 1");
    assertHas(lab().succeeded().err(), "started lab --ip=127.0.0.1");
    program("jupyter", "[ $1 = notebook ] && echo \"started $*\"");
    String log = lab().succeeded().err();
    assertHas(log, "started notebook --ip=127.0.0.1");
    assertLacks(log, "Installing");
  }

  @Test
  void thenAPrivateEnvironmentWhichIsMadeOnce() {
    program("jupyter", "exit 1");
    python("echo \"$*\" > \"$HOME/pip\"; " + NEW_JUPYTER);
    assertHas(lab().succeeded().err(), "Installing one in", "venv/bin/jupyter lab");
    assertHas(Tools.read(folder.resolve("pip")), "--retries=0", "--timeout=", "requirements.txt");
    assertLacks(lab().succeeded().err(), "Installing");
  }

  @Test
  void anOldPythonIsNamedAndMakesNoEnvironment() {
    program("python3", "echo Python 3.8.10");
    Tools.Result old = lab();
    assertEquals(3, old.status());
    assertHas(old.err(), "Python 3.10 or later", "python3 is Python 3.8", "conda install");
    assertFalse(Files.exists(folder.resolve(".cache")));
    python("python3.12", NEW_JUPYTER);
    assertHas(lab().succeeded().err(), "venv/bin/jupyter lab");
  }

  @Test
  void aConnectionFileThatCannotBeServedIsRefusedAtOnce() {
    Tools.write(
        folder.resolve("odd.json"), "{\"transport\": \"pgm\", \"ip\": \"x\", \"key\": \"\"}");
    Tools.write(folder.resolve("cut.json"), "{\"transport\": ");
    for (List<String> refusal :
        List.of(List.of("odd.json", "Use tcp or ipc"), List.of("cut.json", "cut.json"))) {
      String main = "org.lieavg.internal.kernel.KernelMain";
      Tools.Result result =
          Tools.run(
              Tools.command(
                  folder, Tools.JDK.resolve("bin/java"), "-cp", Tools.JAR, main, refusal.get(0)));
      assertEquals(2, result.status());
      assertHas(result.err(), refusal.get(1));
    }
  }

  @Test
  void thenDebiansPackagesButOnlyAsRoot() {
    python("echo 'ERROR: no index'; exit 1");
    program("apt-get", "case \"$*\" in *update) exit 100;; esac; " + NEW_JUPYTER);
    program("id", "echo 1000");
    Tools.Result user = lab();
    assertEquals(3, user.status());
    assertHas(user.err(), "no index", "pip install jupyterlab", "sudo apt-get install");
    program("id", "echo 0");
    assertHas(lab().succeeded().err(), "no index", "Running as root", "bin/jupyter lab");
  }

  /** Runs {@code lab} with nothing on PATH but the stand-ins. */
  private Tools.Result lab(String... arguments) {
    ProcessBuilder lab = Tools.lieavg(folder, "lab");
    lab.command().addAll(List.of(arguments));
    lab.environment().put("PATH", folder.resolve("bin").toString());
    lab.environment().put("HOME", folder.toString());
    lab.environment().remove("XDG_CACHE_HOME");
    return Tools.run(lab);
  }

  /** A Python that makes a virtual environment, and whose pip does this. */
  private void python(String pip) {
    python("python3", pip);
  }

  private void python(String name, String pip) {
    program(
        name,
        "if [ $1 = --version ]; then echo Python 3.12.1; elif [ $2 = venv ]; then /bin/mkdir -p \"$3/bin\"; /bin/cp \"$0\" \"$3/bin/python\"; else "
            + pip
            + "; fi");
  }

  private void program(String name, String script) {
    Path file = Tools.write(folder.resolve("bin").resolve(name), "#!/bin/sh\n" + script + "\n");
    assertTrue(file.toFile().setExecutable(true));
  }

  private static HttpResponse<String> get(URI address) throws IOException, InterruptedException {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString());
  }
}
