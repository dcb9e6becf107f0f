package org.lieavg.internal.kernel.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs other programs, none of which outlives this one. */
final class Programs {
  /** How a program ended; one that could not start has a status of -1. */
  record Result(int status, List<String> output) {
    boolean succeeded() {
      return status == 0;
    }

    String lastLine() {
      return output.stream().filter(line -> !line.isBlank()).reduce("", (a, b) -> b).strip();
    }
  }

  private Programs() {}

  static Result run(Object... command) {
    return run(new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList()), l -> {});
  }

  /** Runs a program with no input, and passes on each line that it prints. */
  static Result run(ProcessBuilder builder, Consumer<String> listener) {
    List<String> output = new ArrayList<>();
    try {
      Process process = builder.redirectErrorStream(true).start();
      var hook = new Thread(() -> stop(process));
      Runtime.getRuntime().addShutdownHook(hook);
      process.getOutputStream().close();
      try (BufferedReader lines = process.inputReader(UTF_8)) {
        lines.lines().peek(output::add).forEach(listener);
      }
      return new Result(process.waitFor(), output);
    } catch (IOException e) {
      return new Result(-1, List.of(String.valueOf(e.getMessage())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted.");
    }
  }

  private static void stop(Process process) {
    // Through the handle, which leaves the pipes open for the program's last words.
    process.toHandle().destroy();
    try {
      if (!process.waitFor(10, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
    } catch (InterruptedException e) {
      process.destroyForcibly();
    }
  }
}
