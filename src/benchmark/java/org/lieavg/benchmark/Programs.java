package org.lieavg.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;

/** Runs other programs, which print only numbers. */
final class Programs {
  /** Where environment/benchmark puts the peers that it builds. */
  static final String FOLDER = "target/benchmark/";

  static final String PYTHON = System.getenv().getOrDefault("LIEAVG_PYTHON", "/usr/bin/python3");

  private Programs() {}

  /** A solver that prints its own time, and then each state at the output times. */
  static Job solver(int rows, String... command) {
    return () ->
        () -> {
          double[] numbers = numbers(command);
          Solution solution =
              state -> Arrays.copyOfRange(numbers, 1 + state * rows, 1 + (state + 1) * rows);
          return new Job.Timed(numbers[0], solution);
        };
  }

  /** An interrupt ends the program. */
  static double[] numbers(String... command) {
    try {
      Path output = Files.createTempFile("numbers", ".txt");
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(output.toFile())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try {
        Main.require(process.waitFor() == 0, command[0] + " failed");
        return Files.readString(output).lines().mapToDouble(Double::parseDouble).toArray();
      } catch (InterruptedException e) {
        throw new CancellationException(command[0] + " was interrupted");
      } finally {
        process.destroy();
        Files.delete(output);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
