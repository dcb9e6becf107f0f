package org.lieavg.benchmark;

import static org.lieavg.benchmark.Race.NO_GOAL;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lieavg.averaging.Trajectory;
import org.lieavg.benchmark.Search.Method;
import org.lieavg.io.OdeFile;

/**
 * A realistic model, by {@code Pullback.accuracy} against the direct solver. Every run starts from
 * a model that was just read, so choosing, deriving, compiling and estimating are all counted.
 */
final class FieldCase {
  private static final String FOLDER = "src/test/resources/field/models/";
  private static final double ACCURACY = 1e-4;

  private final Span span;
  private final Solution reference;
  private final Search search;

  private FieldCase(String name) {
    // The direct solver takes ten seconds over the whole life of the crack, so a tenth stands for
    // it.
    this(FOLDER, name, name.equals("fatigue") ? 41 : Integer.MAX_VALUE);
  }

  /** The model is NAME.ode, and its true solution NAME.csv. */
  private FieldCase(String folder, String name, int mostRows) {
    List<String[]> rows;
    try (Stream<String> lines = Files.lines(Path.of(folder + name + ".csv"))) {
      rows = lines.skip(1).limit(mostRows).map(line -> line.split(",", -1)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String[] last = rows.get(rows.size() - 1);
    span =
        new Span(
            name,
            () -> OdeFile.read(folder + name + ".ode"),
            Double.parseDouble(last[0]),
            rows.size());
    reference =
        state -> rows.stream().mapToDouble(row -> Double.parseDouble(row[1 + state])).toArray();
    search = new Search(reference, reference.sizes(last.length - 1), ACCURACY);
  }

  /** The guess is at the direct solver's cheapest tolerance. */
  static Race longRun(String name, double guess, double goal) {
    return new FieldCase(name).againstCheapest(guess, goal);
  }

  static Race stratosphere() {
    FieldCase run = new FieldCase("stratosphere");
    Entrant strict = cheapestDirect(run.span, 1.5e-8, run.search.mixed());
    return run.againstCheapest(1e-4, 3)
        .variant(
            new Entrant(
                "Direct, to the whole promise of `accuracy`",
                strict.settings(),
                strict.error(),
                strict.job()),
            NO_GOAL)
        .peer(new Cvode(run.span, run.reference).best(run.search, 3e-5), NO_GOAL);
  }

  /** The series works here too, so the envelope is asked for. */
  static Race boost() {
    FieldCase run = new FieldCase("boost");
    Span span = run.span;
    Entrant envelope =
        measured(
            "the envelope, by name",
            () ->
                Job.afresh(
                    span.source(),
                    model -> span.pullback(model).accuracy(ACCURACY).method("envelope").solve()),
            run.search);
    return new Race("boost", envelope)
        .peer(cheapestDirect(span, 0.1, run.search), 100)
        .variant(byAccuracy(span, ACCURACY, run.search), NO_GOAL);
  }

  static Race buck() {
    return new FieldCase("src/test/resources/models/", "buck", Integer.MAX_VALUE)
        .againstCheapest(0.1, 100);
  }

  /** Where long steps gain little, asking may cost twice a direct run at the default tolerance. */
  static List<Race> others() {
    return Stream.of(
            "bridge", "chapman", "diode", "fatigue", "infusion", "neuron", "neurospora", "nox")
        .map(name -> new FieldCase(name).againstDefault())
        .toList();
  }

  private Race againstCheapest(double guess, double goal) {
    return new Race(span.name(), byAccuracy(span, ACCURACY, search))
        .peer(cheapestDirect(span, guess, search), goal);
  }

  private Race againstDefault() {
    Span run = span;
    Job direct = () -> Job.afresh(run.source(), model -> run.direct(model).solve());
    return new Race(span.name(), byAccuracy(span, ACCURACY, search))
        .variant(search.given("Direct at its default tolerance", "", direct), 0.5);
  }

  static Entrant byAccuracy(Span span, double accuracy, Search search) {
    Job job =
        () -> Job.afresh(span.source(), model -> span.pullback(model).accuracy(accuracy).solve());
    return measured("Pullback.accuracy", job, search);
  }

  private static Entrant measured(String label, Job job, Search search) {
    Trajectory run = (Trajectory) Job.time(job.prepare()).value();
    double error = search.error(run);
    Main.require(error <= search.bound, label + " has the error " + error);
    return new Entrant(label, run.report().method(), error, job);
  }

  static Entrant cheapestDirect(Span span, double guess, Search search) {
    Method direct =
        Method.near(
            "",
            guess,
            tolerance ->
                () ->
                    Job.afresh(
                        span.source(), model -> span.direct(model).tolerance(tolerance).solve()));
    return search.best(List.of(direct)).as("Direct");
  }
}
