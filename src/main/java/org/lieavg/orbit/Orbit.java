package org.lieavg.orbit;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.orbit.PeriodicOrbit;
import org.lieavg.internal.orbit.SeriesOrbit;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A periodic orbit of the forced system, with the fixed point of the averaged system that led to it
 * (section 6). Everything but {@link #fixedPoint} and {@link #seriesStart} belongs to the true
 * orbit, and does not depend on the order. Immutable.
 */
public final class Orbit implements Tabular {

  private final AveragedSystem system;
  private final SeriesOrbit series;
  private final PeriodicOrbit orbit;
  private final Definition model;

  Orbit(AveragedSystem system, SeriesOrbit series) {
    this.system = system;
    this.series = series;
    orbit = series.orbit();
    model = orbit.solution().model();
  }

  /** The averaged system in which it was sought. */
  public AveragedSystem system() {
    return system;
  }

  /** The zero z* of the averaged field, in the variables of {@link AveragedSystem#states}. */
  public double[] fixedPoint() {
    return series.fixedPoint().clone();
  }

  /** Φ_0(z*): where the series puts the orbit at t = 0. */
  public double[] seriesStart() {
    return series.seriesStart().clone();
  }

  /** x(0) on the true orbit, which is also its stroboscopic point. */
  public double[] start() {
    return orbit.solution().start();
  }

  /** The period T. */
  public double period() {
    return model.period();
  }

  /**
   * The largest component of x(T) − x(0); for an orbit that was shot in several segments, the
   * largest gap between two of them.
   */
  public double residual() {
    return orbit.residual();
  }

  /** The Floquet multipliers, largest modulus first. Each conserved quantity gives one of 1. */
  public List<Complex> multipliers() {
    return orbit.multipliers().with(orbit.conserved().size()).values();
  }

  /**
   * The Floquet exponents ln(multiplier)/T, in the same order, with imaginary parts in (−π/T, π/T].
   * They are accurate even where the multiplier is too small for a double.
   */
  public List<Complex> exponents() {
    double period = period();
    return orbit.multipliers().with(orbit.conserved().size()).logarithms().stream()
        .map(growth -> new Complex(growth.getReal() / period, growth.getImaginary() / period))
        .toList();
  }

  /** The linear stability, which ignores the multipliers of conserved quantities. */
  public Stability stability() {
    return Stability.of(orbit.multipliers());
  }

  /** The formula of each conserved quantity that was held fixed, and its value at t = 0. */
  public Map<String, Double> conserved() {
    return Collections.unmodifiableMap(orbit.conserved());
  }

  /** One period of the true orbit, at 480 equal steps. */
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
    addPoint(table, "fixed point ", system.states(), fixedPoint());
    addPoint(table, "series start ", model.states(), seriesStart());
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
    return title()
        + ("\n  fixed point   " + Printer.point(system.states(), fixedPoint()))
        + ("\n  series start  " + Printer.point(states, seriesStart()))
        + ("\n  start         " + Printer.point(states, start()))
        + ("\n  residual      " + Printer.rounded(residual(), 2))
        + ("\n  multipliers   " + describe(multipliers()))
        + ("\n  exponents     " + describe(exponents()))
        + conserved().entrySet().stream()
            .map(h -> "\n  conserved     " + h.getKey() + " = " + Printer.rounded(h.getValue(), 6))
            .collect(Collectors.joining());
  }
}
