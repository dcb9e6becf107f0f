package org.lieavg.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A periodic orbit of the forced system, with the fixed point of the averaged system that led to it
 * (section 6). Everything but {@link #fixedPoint} and {@link #seriesStart} belongs to the true
 * orbit, and does not depend on the order. Immutable.
 */
public final class Orbit implements Tabular {
  private static final double TOLERANCE = 1e-13;

  /** A series' start that is off by this share of the orbit's size says little about it. */
  private static final double FAR = 0.05;

  private final AveragedSystem system;
  private final double[] fixedPoint;
  private final double[] seriesStart;
  private final Cycle cycle;
  private final double residual;
  private final Map<String, Double> conserved;

  /** On the level set. */
  private final Spectrum spectrum;

  private final List<String> warnings;

  Orbit(AveragedSystem system, FixedPoint point) {
    this.system = system;
    fixedPoint = point.z();
    seriesStart = point.field().pullback(fixedPoint).at(0, fixedPoint.length);
    Spectrum averaged = point.spectrum();
    cycle = point.refine(averaged.growth(), TOLERANCE);
    Shooting shooting = cycle.shooting(TOLERANCE);
    residual = Vectors.largest(Objects.requireNonNull(shooting.at(cycle.unknowns())).value());
    conserved = point.conserved().orbits(shooting, fixedPoint).levels();
    spectrum = shooting.fullSpectrum(cycle.unknowns()).without(conserved.size());
    List<String> all = new ArrayList<>(point.model().warnings());
    all.addAll(point.warnings());
    all.addAll(doubts(averaged, point.typical()));
    warnings = List.copyOf(all);
  }

  private List<String> doubts(Spectrum averaged, double typical) {
    List<String> doubts = new ArrayList<>();
    double off = Vectors.distance(start(), seriesStart, typical);
    if (!(off <= FAR)) {
      doubts.add(
          "The refined orbit is a true one, but it starts far from the series' start, and may not"
              + " be the one that the fixed point stands for. Try another order.");
    } else if ((averaged.unstableModes() == 0) != (spectrum.unstableModes() == 0)) {
      doubts.add(
          "The orbit is %s, though the fixed point of order %d is %s. Trust the orbit."
              .formatted(stability(), system.order(), averaged.stability()));
    }
    if (spectrum.degenerate()) {
      doubts.add(
          "A multiplier is 1, so the orbit is at a bifurcation or is one of a family. If the model"
              + " conserves a quantity, give that as an output, and the guess's level will be kept.");
    }
    if (spectrum.logarithms().stream().anyMatch(Complex::isInfinite)) {
      doubts.add("A mode decays too fast to measure. Its multiplier is given as 0.");
    }
    return doubts;
  }

  /** The averaged system in which it was sought. */
  public AveragedSystem system() {
    return system;
  }

  /** The zero z* of the averaged field, in the variables of {@link AveragedSystem#states}. */
  public double[] fixedPoint() {
    return fixedPoint.clone();
  }

  /** Φ_0(z*): where the series puts the orbit at t = 0. */
  public double[] seriesStart() {
    return seriesStart.clone();
  }

  /** x(0) on the true orbit, which is also its stroboscopic point. */
  public double[] start() {
    return cycle.start();
  }

  /** The period T. */
  public double period() {
    return cycle.model().period();
  }

  /**
   * The largest component of x(T) − x(0); for an orbit that was shot in several segments, the
   * largest gap between two of them.
   */
  public double residual() {
    return residual;
  }

  /** The Floquet multipliers, largest modulus first. Each conserved quantity gives one of 1. */
  public List<Complex> multipliers() {
    return spectrum.with(conserved.size()).multipliers();
  }

  /**
   * The Floquet exponents ln(multiplier)/T, in the same order, with imaginary parts in (−π/T, π/T].
   * They are accurate even where the multiplier is too small for a double.
   */
  public List<Complex> exponents() {
    double period = period();
    return spectrum.with(conserved.size()).logarithms().stream()
        .map(growth -> new Complex(growth.getReal() / period, growth.getImaginary() / period))
        .toList();
  }

  /** The linear stability, which ignores the multipliers of conserved quantities. */
  public Stability stability() {
    return spectrum.stability();
  }

  /** The formula of each conserved quantity that was held fixed, and its value at t = 0. */
  public Map<String, Double> conserved() {
    return Collections.unmodifiableMap(conserved);
  }

  /** One period of the true orbit, at 480 equal steps. */
  public Trajectory trajectory() {
    return cycle.trajectory().named(stability() + " orbit");
  }

  @Override
  public List<String> warnings() {
    return warnings;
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
    addPoint(table, "fixed point ", system.states(), fixedPoint);
    addPoint(table, "series start ", cycle.model().states(), seriesStart);
    addPoint(table, "start ", cycle.model().states(), start());
    addRow(table, "residual", residual, Double.NaN);
    conserved.forEach((formula, level) -> addRow(table, "conserved " + formula, level, Double.NaN));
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
        .formatted(cycle.model().name(), stability(), Printer.rounded(period(), 10));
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
    List<String> states = cycle.model().states();
    return title()
        + ("\n  fixed point   " + Vectors.describe(system.states(), fixedPoint))
        + ("\n  series start  " + Vectors.describe(states, seriesStart))
        + ("\n  start         " + Vectors.describe(states, start()))
        + ("\n  residual      " + Printer.rounded(residual, 2))
        + ("\n  multipliers   " + describe(multipliers()))
        + ("\n  exponents     " + describe(exponents()))
        + conserved.entrySet().stream()
            .map(h -> "\n  conserved     " + h.getKey() + " = " + Printer.rounded(h.getValue(), 6))
            .collect(Collectors.joining());
  }
}
