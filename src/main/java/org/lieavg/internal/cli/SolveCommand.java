package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Gauge;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Report;
import org.lieavg.averaging.RowConsumer;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.ChartFiles;
import org.lieavg.internal.io.WholeFile;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.Variables;
import org.lieavg.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code lieavg solve}: a trajectory as CSV, row by row. */
@Command(
    name = "solve",
    description = {
      "Solve a model from its initial values and print the trajectory as CSV.",
      "Choose one of --order, --accuracy and --direct."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  lieavg solve chemistry.ode --order 4 --to 15 --every 0.01 --chart run.pdf",
      "  lieavg solve kapitza.ode --accuracy 1e-5 --set w=200 --to 20 --every 0.1",
      "  lieavg solve chemistry.ode --direct --to 30 --every 1/24 \\",
      "      --forcing s1=emissions.csv:CO --output run.csv"
    })
final class SolveCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--order", paramLabel = "N", description = "Average to this order and pull back.")
  private @Nullable Integer order;

  @Option(
      names = "--correctors",
      paramLabel = "M",
      description = "The number of terms in the pullback; by default N.")
  private @Nullable Integer correctors;

  @Option(
      names = "--accuracy",
      paramLabel = "E",
      description = "Choose the method that keeps the error of each state below E times its size.")
  private @Nullable Double accuracy;

  @Option(names = "--direct", description = "Integrate the forced system itself.")
  private boolean direct;

  @Option(
      names = "--start",
      paramLabel = "T0",
      description = "The time of the initial values; by default the file's t0, or 0.")
  private @Nullable String start;

  @Option(names = "--to", paramLabel = "T", required = true, description = "The end of the run.")
  private String to = "";

  @Option(
      names = "--every",
      paramLabel = "DT",
      required = true,
      description = "The time between rows.")
  private String every = "";

  @Option(
      names = "--tol",
      paramLabel = "E",
      description = "The integrator's tolerance; by default 1e-10.")
  private @Nullable Double tolerance;

  @Option(names = "--aux", description = "Add the model's aux quantities after the states.")
  private boolean aux;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the CSV to a file, whole or not at all.")
  private @Nullable Path output;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Also draw it, as .svg, .pdf, .png or .html.")
  private @Nullable Path chart;

  @Mixin private ModelOptions options = new ModelOptions();

  @Override
  public Integer call() throws IOException {
    if ((order == null ? 0 : 1) + (accuracy == null ? 0 : 1) + (direct ? 1 : 0) != 1) {
      throw new InputException("Choose exactly one method: --order N, --accuracy E or --direct.");
    } else if (correctors != null && order == null) {
      throw new InputException(
          "--correctors belongs to a fixed order. Add --order N, or leave it out.");
    }
    double until = Run.finite("--to", ModelOptions.number("--to", to));
    double step = Run.positive("--every", ModelOptions.number("--every", every));
    Model model = options.model();
    double first =
        start == null
            ? model.start()
            : Run.finite("--start", ModelOptions.number("--start", start));
    if (!(until > first)) {
      throw new InputException(
          "--to is %s, and the run starts at %s. Give an end that leaves a positive span."
              .formatted(until, first));
    }
    checkFiles();
    Function<RowConsumer, Report> run =
        direct ? direct(model, first, until, step) : pullback(model, first, until, step);
    List<String> columns = aux ? Variables.columns(Internals.of(model)) : model.states();
    ThinnedChart thinned = new ThinnedChart(chart == null ? List.of() : columns, first, until);
    Report report = write(run, columns, thinned);
    PrintWriter err = spec.commandLine().getErr();
    err.println(model.name() + ": " + report);
    if (chart != null) {
      thinned.save(model.name() + ": " + report.method(), report.warnings(), model, chart, err);
    }
    return report.missedAccuracy() ? Failures.FAILED : 0;
  }

  /** Before the run, so that no work is lost to a bad name. */
  private void checkFiles() throws IOException {
    options.protectFrom(output);
    options.protectFrom(chart);
    if (chart != null) {
      ChartFiles.check(chart);
      if (output != null
          && chart.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
        throw new InputException(
            "--chart and --output both name " + chart + ". Give each its own file.");
      }
    }
  }

  private Function<RowConsumer, Report> direct(
      Model model, double first, double until, double step) {
    Direct run = Direct.of(model).start(first).until(until).every(step);
    return (tolerance == null ? run : run.tolerance(tolerance))::stream;
  }

  private Function<RowConsumer, Report> pullback(
      Model model, double first, double until, double step) {
    Pullback run =
        order == null && options.gauge() == Gauge.ZERO_MEAN
            ? Pullback.of(model)
            : Pullback.of(options.averaging(model, order == null ? 1 : order, correctors).build());
    run = (accuracy == null ? run : run.accuracy(accuracy)).start(first).until(until).every(step);
    return (tolerance == null ? run : run.tolerance(tolerance))::stream;
  }

  private Report write(
      Function<RowConsumer, Report> run, List<String> columns, ThinnedChart thinned)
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
    if (output == null) {
      contents.writeTo(spec.commandLine().getOut());
    } else {
      WholeFile.text(output, contents);
    }
    return reports.get(0);
  }
}
