package org.lieavg.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.lieavg.benchmark.Search.Method;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.symbolic.time.Stops;
import org.lieavg.model.Model;

/** CVODE's BDF on any model, with its rates and exact Jacobian compiled from C. See cvode.cpp. */
final class Cvode {
  /** From this many states on the linear solver is KLU, and below it dense. */
  private static final int SPARSE = 20;

  /** The absolute tolerance of a state is the relative one times this share of its size. */
  private static final String FLOOR = "1e-2";

  private final Span span;
  private final String files;
  private final String solver;

  /** Writes and compiles the model. CVODE is told the size that each state has in the reference. */
  Cvode(Span span, Solution reference) {
    this.span = span;
    files = Programs.FOLDER + span.name();
    Model model = span.source().get();
    Definition definition = Internals.of(model);
    int n = model.states().size();
    solver = n < SPARSE ? "dense" : "KLU";
    Stops stops = ForcedFlow.of(definition).stops();
    // Without a longest step, one from the night could pass over the day.
    double[] head = {model.start(), span.every(model), span.rows(), model.period() / 4};
    DoubleStream kinks =
        DoubleStream.iterate(
            model.start(), t -> t < span.until(), t -> stops.after(t, span.until()));
    List<String> numbers =
        DoubleStream.concat(
                List.of(head, model.initial(), reference.sizes(n)).stream()
                    .flatMapToDouble(Arrays::stream),
                kinks.skip(1))
            .mapToObj(Double::toString)
            .toList();
    try {
      Files.write(Path.of(files + ".txt"), numbers);
      Path source = Path.of(files + ".c");
      String code = new CSource(definition).text();
      if (!Files.exists(Path.of(files + ".so")) || !Files.readString(source).equals(code)) {
        Files.deleteIfExists(Path.of(files + ".so"));
        Files.writeString(source, code);
        Programs.numbers(
            "gcc",
            "-O2",
            "-march=native",
            "-shared",
            "-fPIC",
            "-o",
            files + ".so",
            files + ".c",
            "-lm");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Entrant best(Search search, double guess) {
    return search
        .best(
            List.of(
                method("through", "through kinks", guess),
                method("restart", "restarted at kinks", guess)))
        .as("CVODE");
  }

  private Method method(String kinks, String name, double guess) {
    return Method.near(
        "BDF, " + solver + ", " + name,
        guess,
        tolerance ->
            Programs.solver(
                span.rows(),
                Programs.FOLDER + "cvode",
                files,
                solver,
                kinks,
                FLOOR,
                "" + tolerance));
  }
}
