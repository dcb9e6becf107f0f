package org.lieavg.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The built jar and the outside programs that integration tests run. */
public final class Tools {
  /** The jar that {@code mvn package} builds. */
  public static final Path JAR =
      Path.of(System.getProperty("lieavg.jar", "target/lieavg.jar")).toAbsolutePath();

  /** The JDK that runs the tests. */
  public static final Path JDK = Path.of(System.getProperty("java.home"));

  /** How a program ended. */
  public record Result(int status, String out, String err) {
    /** Fails the test unless the status is 0. */
    public Result succeeded() {
      assertEquals(0, status, out + err);
      return this;
    }
  }

  private Tools() {}

  /** {@code java -jar lieavg.jar} with these arguments, in a folder; not yet started. */
  public static ProcessBuilder lieavg(Path folder, Object... arguments) {
    ProcessBuilder builder = command(folder, JDK.resolve("bin/java"), "-jar", JAR);
    Arrays.stream(arguments).map(Object::toString).forEach(builder.command()::add);
    return builder;
  }

  public static ProcessBuilder command(Path folder, Object... words) {
    return new ProcessBuilder(new ArrayList<>(Arrays.stream(words).map(Object::toString).toList()))
        .directory(folder.toFile());
  }

  /** Runs a program to its end. */
  public static Result run(ProcessBuilder builder) {
    try {
      Path out = Files.createTempFile("lieavg", ".out");
      Path err = Files.createTempFile("lieavg", ".err");
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        assertTrue(process.waitFor(10, TimeUnit.MINUTES), builder.command() + " hangs");
        return new Result(process.exitValue(), read(out), read(err));
      } finally {
        stop(process);
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException | InterruptedException e) {
      return fail(e);
    }
  }

  /** Ends a process that a test started, and all that it started. */
  public static void stop(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  /** A script of src/test/resources/jupyter, under a Python that can import the module. */
  public static ProcessBuilder python(Path folder, String module, String script) {
    String probe = "import importlib.util as u, sys; sys.exit(not u.find_spec(sys.argv[1]))";
    String python =
        Stream.of(System.getenv("LIEAVG_PYTHON"), "/usr/bin/python3", "python3")
            .filter(Objects::nonNull)
            .filter(name -> !name.contains("/") || Files.exists(Path.of(name)))
            .filter(name -> run(command(folder, name, "-c", probe, module)).status() == 0)
            .findFirst()
            .orElseGet(() -> fail("No Python has " + module + ": run environment/test."));
    ProcessBuilder builder =
        command(folder, python, Path.of("src/test/resources/jupyter", script).toAbsolutePath());
    builder.environment().put("PYTHONIOENCODING", "utf-8");
    return builder;
  }

  /** Installs the kernel under a folder, and lets a program's Jupyter find it. */
  public static ProcessBuilder withKernel(ProcessBuilder program, Path prefix, Path jdk) {
    run(command(prefix, jdk.resolve("bin/java"), "-jar", JAR, "install-kernel", "--prefix", prefix))
        .succeeded();
    program.environment().put("JUPYTER_PATH", prefix.resolve("share/jupyter").toString());
    return program;
  }

  /**
   * The running JDK, and the installed one furthest from it in version, or else the one that
   * LIEAVG_OTHER_JDK names.
   */
  public static List<Path> jdks() throws IOException {
    String setting = System.getenv("LIEAVG_OTHER_JDK");
    if (setting != null) {
      return List.of(JDK, Path.of(setting));
    }
    List<Path> others = new ArrayList<>();
    for (String usual : List.of("/usr/lib/jvm", "/Library/Java/JavaVirtualMachines")) {
      if (Files.isDirectory(Path.of(usual))) {
        try (Stream<Path> folders = Files.list(Path.of(usual))) {
          folders
              .flatMap(folder -> Stream.of(folder, folder.resolve("Contents/Home")))
              .filter(jdk -> Files.exists(jdk.resolve("bin/jshell")))
              .filter(jdk -> version(jdk) >= 17 && version(jdk) != version(JDK))
              .forEach(others::add);
        }
      }
    }
    if (others.isEmpty()) {
      System.err.println(
          "\n*** ONLY ONE JDK: the kernel is NOT tested on a second version of Java."
              + " Set LIEAVG_OTHER_JDK. ***\n");
      return List.of(JDK);
    }
    others.sort(Comparator.comparing(jdk -> -Math.abs(version(jdk) - version(JDK))));
    return List.of(JDK, others.get(0));
  }

  /** A JDK's feature version, such as 17; 0 if it does not say. */
  public static int version(Path jdk) {
    Path release = jdk.resolve("release");
    Matcher version =
        Pattern.compile("JAVA_VERSION=\"(\\d+)")
            .matcher(Files.exists(release) ? read(release) : "");
    return version.find() ? Integer.parseInt(version.group(1)) : 0;
  }

  public static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file, and any folders above it. */
  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
