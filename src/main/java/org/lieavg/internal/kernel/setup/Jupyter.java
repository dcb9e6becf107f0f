package org.lieavg.internal.kernel.setup;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.ComputationException;

/** A {@code jupyter} program and one of its applications that works, such as {@code nbconvert}. */
record Jupyter(Path program, String app) {
  private static final String ADVICE =
      """
      Jupyter is needed and could not be set up. Install it in one of these ways, then try again:
          pip install jupyterlab jupyterlab_widgets nbconvert
          conda install -c conda-forge jupyterlab jupyterlab_widgets nbconvert
          sudo apt-get install jupyter-notebook jupyter-nbconvert""";

  /** The least x of the Python 3.x that the packages of requirements.txt accept. */
  private static final int PYTHON_MINOR = 10;

  /** How many later versions are looked for under names such as python3.12. */
  private static final int LATER_PYTHONS = 10;

  /** The first of these applications that a Jupyter has, installing one if there is none. */
  static Jupyter with(List<String> apps, PrintWriter log) {
    Path environment = Folders.cache().resolve("venv");
    return onPath(apps)
        .or(() -> working(inside(environment, "jupyter"), apps))
        .or(() -> fromPip(environment, apps, log))
        .or(() -> fromDebian(apps, log))
        .orElseThrow(() -> new ComputationException(ADVICE));
  }

  private static Optional<Jupyter> onPath(List<String> apps) {
    return Folders.onPath("jupyter").flatMap(program -> working(program, apps));
  }

  private static Optional<Jupyter> working(Path program, List<String> apps) {
    return apps.stream()
        .filter(app -> Programs.run(program, app, "--version").succeeded())
        .map(app -> new Jupyter(program, app))
        .findFirst();
  }

  private static Optional<Jupyter> fromPip(Path environment, List<String> apps, PrintWriter log) {
    Optional<Path> python = python(log);
    if (python.isEmpty()) {
      return Optional.empty();
    }
    log.println(
        "No Jupyter with " + apps.get(0) + " on PATH. Installing one in " + environment + ".");
    if (failed(Programs.run(python.get(), "-m", "venv", environment), log)) {
      return Optional.empty();
    }
    Path requirements = environment.resolve("requirements.txt");
    Bundle.copy("environment/requirements.txt", requirements);
    // By default pip takes over a minute to give up on an index that does not answer.
    Programs.Result pip =
        Programs.run(
            inside(environment, "python"),
            "-m",
            "pip",
            "install",
            "--disable-pip-version-check",
            "--retries=0",
            "--timeout=6",
            "--requirement",
            requirements);
    return failed(pip, log) ? Optional.empty() : working(inside(environment, "jupyter"), apps);
  }

  /** A Python on PATH that is new enough. A system with an old one often has a newer beside it. */
  private static Optional<Path> python(PrintWriter log) {
    Stream<String> versioned =
        IntStream.rangeClosed(0, LATER_PYTHONS).mapToObj(i -> "python3." + (PYTHON_MINOR + i));
    List<String> tooOld = new ArrayList<>();
    for (String name : Stream.concat(Stream.of("python3", "python"), versioned).toList()) {
      Optional<Path> program = Folders.onPath(name);
      String answer = program.map(path -> Programs.run(path, "--version").lastLine()).orElse("");
      Matcher version = Pattern.compile("Python (\\d)\\.(\\d{1,3})").matcher(answer);
      if (!version.lookingAt()) {
        continue;
      } else if (version.group(1).equals("3")
          && Integer.parseInt(version.group(2)) >= PYTHON_MINOR) {
        return program;
      }
      tooOld.add(name + " is " + version.group());
    }
    if (!tooOld.isEmpty()) {
      log.println(
          "To install a Jupyter of its own, lieavg needs Python 3.%s or later, but %s."
              .formatted(PYTHON_MINOR, String.join(" and ", tooOld)));
    }
    return Optional.empty();
  }

  private static Optional<Jupyter> fromDebian(List<String> apps, PrintWriter log) {
    Optional<Path> apt = Folders.onPath("apt-get");
    if (apt.isEmpty() || !Programs.run("id", "-u").lastLine().equals("0")) {
      return Optional.empty();
    }
    log.println("Running as root: installing jupyter-notebook and jupyter-nbconvert with apt-get.");
    // If the update fails, the lists already here may still do.
    aptGet(apt.get(), "update");
    if (failed(aptGet(apt.get(), "install", "jupyter-notebook", "jupyter-nbconvert"), log)) {
      return Optional.empty();
    }
    // A broken jupyter earlier on PATH may hide the new one.
    return working(apt.get().resolveSibling("jupyter"), apps);
  }

  private static Programs.Result aptGet(Path apt, String... arguments) {
    var builder =
        new ProcessBuilder(
            apt.toString(),
            "--yes",
            "--no-install-recommends",
            "-oAcquire::Retries=0",
            "-oAcquire::http::Timeout=8",
            "-oDPkg::Lock::Timeout=120");
    builder.command().addAll(List.of(arguments));
    builder.environment().put("DEBIAN_FRONTEND", "noninteractive");
    return Programs.run(builder, line -> {});
  }

  private static boolean failed(Programs.Result result, PrintWriter log) {
    if (!result.succeeded()) {
      log.println("That did not work: " + result.lastLine());
    }
    return !result.succeeded();
  }

  private static Path inside(Path environment, String program) {
    return environment.resolve(Folders.WINDOWS ? "Scripts/" + program + ".exe" : "bin/" + program);
  }
}
