package org.lieavg.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The peers that are programs of their own. They time themselves, and print only numbers. */
final class Programs {
  static final List<String> CPP_METHODS =
      List.of(
          "odeint-fehlberg78",
          "odeint-cash-karp54",
          "odeint-dopri5",
          "odeint-bulirsch-stoer",
          "cvode-adams",
          "cvode-bdf");

  private Programs() {}

  static Search.Method cpp(Problem problem, String method) {
    return new Search.Method() {
      @Override
      public @Nullable Solution solve(double tolerance, double limit) {
        double[] numbers = cpp(problem, method, tolerance, limit, 0);
        int rows = problem.rows();
        if (numbers.length < 1 + 2 * rows) {
          return numbers[0] > limit ? null : Search.FAILED;
        }
        return state -> Arrays.copyOfRange(numbers, 1 + state * rows, 1 + (state + 1) * rows);
      }

      @Override
      public double seconds(double tolerance) {
        return cppSeconds(problem, method, tolerance, 0.1);
      }
    };
  }

  /** The median time of a run, over runs that fill the given time. */
  static double cppSeconds(Problem problem, String method, double tolerance, double duration) {
    return cpp(problem, method, tolerance, 1e3, duration)[0];
  }

  private static double[] cpp(
      Problem problem, String method, double tolerance, double limit, double duration) {
    return numbers(
        "target/benchmark/peers",
        problem.label(),
        method,
        "" + tolerance,
        "" + limit,
        "" + duration);
  }

  /** The seconds taken, and then the averaged field at the point. */
  static double[] sympy(int order, double[] point) {
    String python = System.getenv().getOrDefault("LIEAVG_PYTHON", "/usr/bin/python3");
    return numbers(
        python, "src/benchmark/python/triangle.py", "" + order, "" + point[0], "" + point[1]);
  }

  private static double[] numbers(String... command) {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(String.join(" ", command) + " failed");
      }
      return Arrays.stream(output.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
