package org.lieavg.orbit;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.orbit.PeriodicOrbit;
import org.lieavg.internal.solving.orbit.SeriesOrbit;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A periodic orbit of the forced system. One that was sought in an averaged system also has the
 * fixed point that led to it (section 6); everything else belongs to the true orbit, and does not
 * depend on the order. Immutable.
 */
public final class Orbit extends Facade<PeriodicOrbit> implements Tabular {
  static {
    Internals.lend(Orbit.class, PeriodicOrbit.class, Orbit::new);
  }

  private record Origin(AveragedSystem system, SeriesOrbit series) {}

  private final @Nullable Origin origin;
  private final PeriodicOrbit orbit;
  private final Definition model;

  private Orbit(PeriodicOrbit orbit, @Nullable Origin origin) {
    super(orbit);
    this.orbit = orbit;
    this.origin = origin;
    model = orbit.solution().model();
  }

  Orbit(PeriodicOrbit orbit) {
    this(orbit, null);
  }

  Orbit(AveragedSystem system, SeriesOrbit series) {
    this(series.orbit(), new Origin(system, series));
  }

  /** The model, with the values of its parameters at this orbit. */
  public Model model() {
    return Internals.wrap(Model.class, model);
  }

  /** Whether it was sought in an averaged system, and so has a {@link #fixedPoint}. */
  public boolean hasFixedPoint() {
    return origin != null;
  }

  private Origin origin() {
    if (origin == null) {
      throw new InputException(
          "This orbit was found in the forced system alone, so it has no averaged system or fixed point. For those, give Orbits.of an averaged system.");
    }
    return origin;
  }

  /**
   * The averaged system in which it was sought.
   *
   * @throws InputException if there was none, as do {@link #fixedPoint} and {@link #seriesStart}
   */
  public AveragedSystem system() {
    return origin().system;
  }

  /** The zero z* of the averaged field, in the variables of {@link AveragedSystem#states}. */
  public double[] fixedPoint() {
    return origin().series.fixedPoint().clone();
  }

  /** The pullback of z*: where the series puts the orbit at the model's start time. */
  public double[] seriesStart() {
    return origin().series.seriesStart().clone();
  }

  /** The true orbit at the model's start time, by default 0: its stroboscopic point. */
  public double[] start() {
    return orbit.solution().start();
  }

  /** The period T: the model's, times {@link #periods}. */
  public double period() {
    return orbit.solution().grid().length();
  }

  /** How many periods of the forcing it takes to repeat: 2 after a period doubling. */
  public int periods() {
    return orbit.solution().grid().periods();
  }

  /**
   * The largest component of x(T) − x(0); for an orbit that was shot in several segments, the
   * largest gap between two of them.
   */
  public double residual() {
    return orbit.residual();
  }

  /**
   * The Floquet multipliers, largest modulus first. Each conserved quantity gives one of 1. Above
   * 32 states, an orbit of the forced system alone has only the leading ones.
   */
  public List<Complex> multipliers() {
    return orbit.allMultipliers().values();
  }

  /**
   * The Floquet exponents ln(multiplier)/T, in the same order, with imaginary parts in (−π/T, π/T].
   * They are accurate even where the multiplier is too small for a double; a mode that is too fast
   * to measure has −∞.
   */
  public List<Complex> exponents() {
    double period = period();
    return orbit.allMultipliers().logarithms().stream()
        .map(growth -> new Complex(growth.getReal() / period, growth.getImaginary() / period))
        .toList();
  }

  /** The linear stability, which ignores the multipliers of conserved quantities. */
  public Stability stability() {
    return Stability.of(orbit.multipliers());
  }

  /** The formula of each conserved quantity that was held fixed, and its value at the start. */
  public Map<String, Double> conserved() {
    return orbit.conserved();
  }

  /** One period of the true orbit, at 480 equal steps in each period of the forcing. */
  public Trajectory trajectory() {
    return Internals.wrap(Trajectory.class, orbit.solution().rows()).named(stability() + " orbit");
  }

  @Override
  public List<String> warnings() {
    return orbit.warnings();
  }

  /** One row for each number, in the columns "quantity", "value" and "imaginary part". */
  @Override
  public Table table() {
    Table table =
        Table.create(
            title(),
            StringColumn.create("quantity"),
            DoubleColumn.create("value"),
            DoubleColumn.create("imaginary part"));
    if (hasFixedPoint()) {
      addPoint(table, "fixed point ", system().states(), fixedPoint());
      addPoint(table, "series start ", model.states(), seriesStart());
    }
    addPoint(table, "start ", model.states(), start());
    addRow(table, "residual", residual(), Double.NaN);
    conserved()
        .forEach((formula, level) -> addRow(table, "conserved " + formula, level, Double.NaN));
    addModes(table, "multiplier ", multipliers());
    addModes(table, "exponent ", exponents());
    return table;
  }

  private static void addPoint(Table table, String label, List<String> names, double[] x) {
    for (int i = 0; i < x.length; i++) {
      addRow(table, label + names.get(i), x[i], Double.NaN);
    }
  }

  private static void addModes(Table table, String label, List<Complex> modes) {
    for (int i = 0; i < modes.size(); i++) {
      addRow(table, label + (i + 1), modes.get(i).getReal(), modes.get(i).getImaginary());
    }
  }

  private static void addRow(Table table, String quantity, double real, double imaginary) {
    table.stringColumn(0).append(quantity);
    table.doubleColumn(1).append(real);
    table.doubleColumn(2).append(imaginary);
  }

  private String title() {
    return "%s: %s orbit of period %s"
        .formatted(model.name(), stability(), Printer.rounded(period(), 10));
  }

  private static String describe(List<Complex> modes) {
    return Names.list(
        modes.stream()
            .map(
                mode ->
                    Printer.rounded(mode.getReal(), 6)
                        + (mode.getImaginary() == 0
                            ? ""
                            : (mode.getImaginary() > 0 ? " + " : " - ")
                                + Printer.rounded(Math.abs(mode.getImaginary()), 6)
                                + "i"))
            .toList());
  }

  @Override
  public String toString() {
    List<String> states = model.states();
    String series =
        !hasFixedPoint()
            ? ""
            : "\n  fixed point   "
                + Printer.point(system().states(), fixedPoint())
                + "\n  series start  "
                + Printer.point(states, seriesStart());
    return title()
        + series
        + ("\n  start         " + Printer.point(states, start()))
        + ("\n  residual      " + Printer.rounded(residual(), 2))
        + ("\n  multipliers   " + describe(multipliers()))
        + ("\n  exponents     " + describe(exponents()))
        + conserved().entrySet().stream()
            .map(h -> "\n  conserved     " + h.getKey() + " = " + Printer.rounded(h.getValue(), 6))
            .collect(Collectors.joining());
  }
}
