package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Gauge;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Report;
import org.lieavg.averaging.RowConsumer;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.ChartFiles;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.model.Model;

/** {@code lieavg solve}: a trajectory as CSV, row by row. */
final class SolveCommand extends Command {
  private final Option order = option("--order", "N", "Average to this order and pull back.");
  private final Option correctors =
      option("--correctors", "M", "The number of terms in the pullback; by default N.");
  private final Option accuracy =
      option(
          "--accuracy",
          "E",
          "Choose the method that keeps the error of each state below E times its size.");
  private final Option method =
      option(
          "--method",
          "NAME",
          "With --accuracy: series, envelope or direct; by default the cheapest.");
  private final Option direct = flag("--direct", "Integrate the forced system itself.");
  private final Option start =
      option("--start", "T0", "The time of the initial values; by default the file's t0, or 0.");
  private final Option to = option("--to", "T", "The end of the run.");
  private final Option every = option("--every", "DT", "The time between rows.");
  private final Option times =
      option("--times", "T1,T2,...", "The times of the rows, in place of --to and --every.");
  private final Option tolerance =
      option("--tol", "E", "The integrator's tolerance; by default 1e-10.");
  private final Option aux = flag("--aux", "Add the model's aux quantities after the states.");
  private final Option output =
      option("--output", "FILE", "Write the CSV to a file, whole or not at all.");
  private final Option chart =
      option("--chart", "FILE", "Also draw it, as .svg, .pdf, .png or .html.");
  private final ModelOptions source = new ModelOptions(this);

  SolveCommand() {
    super(
        "solve",
        "Solve a model from its initial values and print the trajectory as CSV. Choose one of --order, --accuracy and --direct.",
        "lieavg solve chemistry.ode --order 4 --to 15 --every 0.01 --chart run.pdf",
        "lieavg solve kapitza.ode --accuracy 1e-5 --set w=200 --to 20 --every 0.1",
        "lieavg solve chemistry.ode --direct --to 30 --every 1/24 \\",
        "    --forcing s1=emissions.csv:CO --output run.csv");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) throws IOException {
    if (method.given() && !accuracy.given()) {
      throw new InputException(
          "--method names what is to keep an accuracy. Give one with it, such as --accuracy 1e-4, or leave it out.");
    } else if ((order.given() ? 1 : 0) + (accuracy.given() ? 1 : 0) + (direct.on() ? 1 : 0) != 1) {
      throw new InputException("Choose exactly one method: --order N, --accuracy E or --direct.");
    } else if (correctors.given() && !order.given()) {
      throw new InputException(
          "--correctors belongs to a fixed order. Add --order N, or leave it out.");
    } else if (times.given() ? to.given() || every.given() : !to.given() || !every.given()) {
      throw new InputException(
          "Say when the rows are: give both --to T and --every DT, or else --times T1,T2,... alone.");
    }
    Run rows =
        times.given()
            ? Run.DEFAULT.at(times.point())
            : Run.DEFAULT.until(to.number()).every(Run.positive("--every", every.number()));
    double until = rows.until();
    Model whole = source.model(err);
    Model model = accuracy.given() && !aux.on() ? withoutOutputs(whole) : whole;
    double first = start.given() ? start.number() : model.start();
    if (!(until > first)) {
      throw new InputException(
          "%s %s, and the run starts at %s. Give an end that leaves a positive span."
              .formatted(times.given() ? "--times ends at" : "--to is", until, first));
    }
    Path chart = this.chart.path();
    checkFiles(output.path(), chart);
    Function<RowConsumer, Report> run =
        direct.on() ? direct(model, first, rows) : pullback(model, first, rows);
    List<String> columns = aux.on() ? Variables.columns(Internals.of(model)) : model.states();
    ThinnedChart thinned = new ThinnedChart(chart == null ? List.of() : columns, first, until);
    Report report = write(run, columns, thinned, out);
    err.println(model.name() + ": " + report);
    if (chart != null) {
      thinned.save(model.name() + ": " + report.method(), report.warnings(), model, chart, err);
    }
    return report.missedAccuracy() ? Failures.FAILED : 0;
  }

  /** An accuracy covers the outputs, which is needless work for those that are not printed. */
  private static Model withoutOutputs(Model model) {
    Definition all = Internals.of(model);
    return all.equations().outputs().isEmpty()
        ? model
        : Internals.wrap(Model.class, all.draft().without(Entry.Kind.OUTPUT).resolve());
  }

  /** Before the run, so that no work is lost to a bad name. */
  private void checkFiles(@Nullable Path output, @Nullable Path chart) throws IOException {
    source.protectFrom(output);
    source.protectFrom(chart);
    if (chart != null) {
      ChartFiles.check(chart);
      if (output != null
          && chart.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
        throw new InputException(
            "--chart and --output both name " + chart + ". Give each its own file.");
      }
    }
  }

  private Function<RowConsumer, Report> direct(Model model, double first, Run rows) {
    Direct run = Direct.of(model).start(first);
    run = times.given() ? run.at(rows.times()) : run.until(rows.until()).every(rows.every());
    return (tolerance.given() ? run.tolerance(tolerance.decimal()) : run)::stream;
  }

  private Function<RowConsumer, Report> pullback(Model model, double first, Run rows) {
    Pullback run =
        !order.given() && source.gauge() == Gauge.ZERO_MEAN
            ? Pullback.of(model)
            : Pullback.of(
                source
                    .averaging(model, order.given() ? order.wholeNumber() : 1, correctors.integer())
                    .build());
    run = (accuracy.given() ? run.accuracy(accuracy.decimal()) : run).start(first);
    run = times.given() ? run.at(rows.times()) : run.until(rows.until()).every(rows.every());
    run = method.given() ? run.method(method.text()) : run;
    return (tolerance.given() ? run.tolerance(tolerance.decimal()) : run)::stream;
  }

  private Report write(
      Function<RowConsumer, Report> run,
      List<String> columns,
      ThinnedChart thinned,
      PrintWriter stdout)
      throws IOException {
    List<Report> reports = new ArrayList<>();
    WholeFile.Contents<Writer> contents =
        out -> {
          CsvRows csv = new CsvRows(columns, out);
          try {
            reports.add(
                run.apply(
                    (t, values) -> {
                      csv.accept(t, values);
                      thinned.accept(t, values);
                    }));
          } finally {
            out.flush();
          }
        };
    Path output = this.output.path();
    if (output == null) {
      contents.writeTo(stdout);
    } else {
      WholeFile.text(
          output,
          out -> {
            contents.writeTo(out);
            if (reports.get(0).missedAccuracy() && Files.isRegularFile(output)) {
              throw new ComputationException(
                  "%s%n%s is left as it was. To keep these rows, name a new file."
                      .formatted(reports.get(0), output));
            }
          });
    }
    return reports.get(0);
  }
}
