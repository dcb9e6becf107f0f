package org.lieavg.orbit;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.orbit.LyapunovSpectrum;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * The Lyapunov exponents of a solution: the mean rates at which nearby solutions part from it. A
 * positive one marks chaos. The model may be forced or not, and may switch or jump. Each call
 * returns a new builder.
 */
public final class Lyapunov {
  /** The work of a step grows with the cube of this. */
  private static final int MOST_EXPONENTS = 200;

  private final Definition model;
  private final Run run;
  private final double skip;
  private final int count;

  private Lyapunov(Definition model, Run run, double skip, int count) {
    this.model = model;
    this.run = run;
    this.skip = skip;
    this.count = count;
  }

  /** For the solution from the model's initial values, with one exponent for each state. */
  public static Lyapunov of(Model model) {
    return new Lyapunov(Internals.of(model), Run.DEFAULT, 0, model.states().size());
  }

  /** Other initial values. */
  public Lyapunov from(double... x) {
    return new Lyapunov(model, run.from(model, x), skip, count);
  }

  /** The length of a transient that does not count; by default none. */
  public Lyapunov skip(double time) {
    if (!(time >= 0 && Double.isFinite(time))) {
      throw new InputException("The time to skip is " + time + ". Give 0 or a positive number.");
    }
    return new Lyapunov(model, run, time, count);
  }

  /** The end of the run. */
  public Lyapunov until(double t) {
    return new Lyapunov(model, run.until(t), skip, count);
  }

  /** The error of each step; by default 1e-10. */
  public Lyapunov tolerance(double tolerance) {
    return new Lyapunov(model, run.tolerance(tolerance), skip, count);
  }

  /** Only the largest so many, which costs less. */
  public Lyapunov largest(int number) {
    if (number < 1 || number > model.states().size()) {
      throw new InputException(
          "The model has %d exponents, so it cannot give the largest %d."
              .formatted(model.states().size(), number));
    }
    return new Lyapunov(model, run, skip, number);
  }

  /** Follows the solution and its neighbours. */
  public Exponents solve() {
    Run resolved = run.resolved(model);
    if (skip >= resolved.span()) {
      throw new InputException(
          "The run ends at %s, within the %s that are skipped. End it later."
              .formatted(Printer.number(resolved.until()), Printer.number(skip)));
    } else if (count > MOST_EXPONENTS) {
      throw new InputException(
          "The model has %d exponents, and the limit is %d. Ask for fewer with largest(...)."
              .formatted(count, MOST_EXPONENTS));
    }
    return new Exponents(model, LyapunovSpectrum.of(model, resolved, skip, count));
  }

  @Override
  public String toString() {
    return "Lyapunov exponents of " + model.name() + "; call solve()";
  }

  /** The exponents, per unit of time, with their errors. Immutable. */
  public static final class Exponents implements Tabular {
    private final Definition model;
    private final LyapunovSpectrum spectrum;

    private Exponents(Definition model, LyapunovSpectrum spectrum) {
      this.model = model;
      this.spectrum = spectrum;
    }

    /** Largest first. A mode that a reset wipes out, or that is too fast to follow, has −∞. */
    public double[] exponents() {
      return spectrum.exponents().clone();
    }

    /** The standard error of each, from the scatter over twenty parts of the run; NaN beside −∞. */
    public double[] errors() {
      return spectrum.errors().clone();
    }

    @Override
    public List<String> warnings() {
      return model.warnings();
    }

    /** The columns "exponent" and "standard error". */
    @Override
    public Table table() {
      return Table.create(
          "Lyapunov exponents of " + model.name(),
          DoubleColumn.create("exponent", exponents()),
          DoubleColumn.create("standard error", errors()));
    }

    @Override
    public String toString() {
      return "Lyapunov exponents of "
          + model.name()
          + IntStream.range(0, exponents().length)
              .mapToObj(
                  k ->
                      "\n  "
                          + Printer.rounded(exponents()[k], 6)
                          + (Double.isNaN(errors()[k])
                              ? ""
                              : " ± " + Printer.rounded(errors()[k], 2)))
              .collect(Collectors.joining());
    }
  }
}
