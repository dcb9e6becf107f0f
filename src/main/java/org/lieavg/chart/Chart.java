package org.lieavg.chart;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Convergence;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.BranchPlots;
import org.lieavg.internal.chart.ChartFiles;
import org.lieavg.internal.chart.Figures;
import org.lieavg.internal.chart.Frames;
import org.lieavg.internal.chart.ModelPlots;
import org.lieavg.internal.chart.OrbitPlots;
import org.lieavg.internal.chart.Plot;
import org.lieavg.internal.chart.PlotTable;
import org.lieavg.internal.chart.Portraits;
import org.lieavg.internal.chart.RunPlots;
import org.lieavg.internal.chart.Scale;
import org.lieavg.internal.chart.TablePlots;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.model.Model;
import org.lieavg.orbit.Branch;
import org.lieavg.orbit.Orbit;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;

/**
 * A chart, for a notebook or a paper. It is immutable: each setting gives a new chart.
 *
 * <p>Series are solid, dotted and dashed in turn, in colours that colour-blind readers can tell
 * apart. Long series are thinned for drawing and keep their peaks. A value that is not finite
 * leaves a gap. Every title, label and name is shown as typed, never read as HTML or LaTeX.
 *
 * <p>A result's warnings are printed under its chart. So is a count of the entries in a table's
 * columns "failure" and "warnings", which a sweep fills.
 */
public final class Chart extends Facade<Frames> implements Tabular {
  private static final int LEAST_SIDE = 200;
  private static final int GREATEST_SIDE = 3000;

  private Chart(Frames frames) {
    super(frames);
  }

  private Chart(Plot plot) {
    this(Frames.of(plot));
  }

  /**
   * Solutions against time, with a panel for each state and output. Their warnings are printed
   * underneath, and their {@linkplain Trajectory#named names} make the legend.
   */
  public static Chart of(Trajectory... trajectories) {
    return new Chart(RunPlots.trajectories(List.of(trajectories)));
  }

  /**
   * The error, its estimate and the size of the terms against order, with the best order marked.
   */
  public static Chart of(Convergence convergence) {
    return new Chart(RunPlots.convergence(convergence));
  }

  /** Periodic orbits over one period: stable ones solid, unstable ones dashed. */
  public static Chart of(List<Orbit> orbits) {
    return new Chart(OrbitPlots.inTime(orbits));
  }

  /** As {@link #of(List)}, for one orbit. */
  public static Chart of(Orbit orbit) {
    return of(List.of(orbit));
  }

  /**
   * A bifurcation diagram: the greatest value of each state over the orbit against the parameter,
   * averaged beside refined. Stable stretches are solid, unstable ones dashed, and the bifurcations
   * marked.
   */
  public static Chart of(Branch... branches) {
    return new Chart(BranchPlots.of(List.of(branches)));
  }

  /** The model's named forcings over one period, with a panel for each unit. */
  public static Chart of(Model model) {
    return new Chart(ModelPlots.forcings(model));
  }

  /**
   * A line for each y column, through the rows in order; with no y named, for every other column of
   * numbers. The x column may hold numbers, dates or text.
   */
  public static Chart of(Table table, String x, String... y) {
    return new Chart(TablePlots.lines(table, x, List.of(y)));
  }

  /**
   * A figure built with Tablesaw, as it is now. Any figure shows in a notebook and saves as HTML.
   * The other formats draw scatter, line, area, bar, histogram and heatmap traces, and a contour
   * trace as a heatmap.
   */
  public static Chart of(Figure figure) {
    return new Chart(Figures.plot(figure));
  }

  /**
   * Solutions in the plane of two states or outputs, each with its stroboscopic points: where it is
   * at whole periods. Between outputs these are interpolated linearly, if a period has at least 20.
   */
  public static Chart portrait(String x, String y, Trajectory... trajectories) {
    return new Chart(Portraits.of(List.of(x, y), List.of(trajectories)));
  }

  /** The portrait of a system with two states: the solutions over its {@linkplain #flow flow}. */
  public static Chart portrait(AveragedSystem system, Trajectory... trajectories) {
    List<String> plane = Portraits.plane(system.model().states());
    return new Chart(Portraits.overFlow(system, Portraits.of(plane, List.of(trajectories))));
  }

  /**
   * Periodic orbits in the plane of the first two states, with their stroboscopic points and the
   * averaged system's fixed points. If there are no more states, its flow is drawn underneath.
   */
  public static Chart portrait(List<Orbit> orbits) {
    return new Chart(OrbitPlots.portrait(orbits));
  }

  /** As {@link #portrait(List)}, for one orbit. */
  public static Chart portrait(Orbit orbit) {
    return portrait(List.of(orbit));
  }

  /**
   * The flow lines of an averaged system with two states, in the box between two corners. If the
   * model has a frame, the flow is shown in the model's own states, as they are at whole periods.
   */
  public static Chart flow(AveragedSystem system, double[] lower, double[] upper) {
    return new Chart(Portraits.flow(system, lower, upper));
  }

  /** A line of y against x for each value in the group column. */
  public static Chart grouped(Table table, String x, String y, String group) {
    return new Chart(TablePlots.grouped(table, x, y, group));
  }

  /**
   * A cell at x and y for each row, coloured by the value column: numbers, true and false, or a few
   * texts. Cells with no row or no value are grey. Two rows for one cell are an error.
   */
  public static Chart heatmap(Table table, String x, String y, String value) {
    return new Chart(TablePlots.heatmap(table, x, y, value));
  }

  /**
   * A chart with a slider over up to 500 values. Every frame is computed now, and all share their
   * axes. A still picture shows the first.
   */
  public static Chart slider(String name, double[] values, DoubleFunction<Chart> chart) {
    return new Chart(Frames.slider(name, values, value -> chart.apply(value).frames()));
  }

  /**
   * This chart with another drawn on top. Panels of the same component are joined, as are two
   * single panels; others are added below. Where both have a setting, this chart's holds.
   */
  public Chart overlay(Chart other) {
    return new Chart(frames().overlay(other.frames()));
  }

  /** Only the panels of these components, in this order. At most six panels are drawn. */
  public Chart components(String... names) {
    return with(plot -> plot.components(List.of(names)));
  }

  /** With a title. */
  public Chart title(String title) {
    return with(plot -> plot.title(title));
  }

  /** With other names in the legend: one for each series, in the legend's order. */
  public Chart legend(String... names) {
    return with(plot -> plot.legend(List.of(names)));
  }

  /**
   * With chosen lines, one for each series in the legend's order: "solid", "dotted", "dashed",
   * "dash-dot", "long dash" or "long dash-dot". Each brings its usual colour and marker, so a
   * series can look the same in every figure of a paper.
   */
  public Chart styles(String... styles) {
    return with(plot -> plot.styles(List.of(styles)));
  }

  /** With another label on the horizontal axis. */
  public Chart xLabel(String label) {
    return with(plot -> plot.x(axis -> axis.label(label)));
  }

  /** With another label on every vertical axis. */
  public Chart yLabel(String label) {
    return with(plot -> plot.y(axis -> axis.label(label)));
  }

  /** Zoomed to a stretch of the horizontal axis. Lines are thinned for that stretch alone. */
  public Chart xRange(double from, double to) {
    return with(plot -> plot.x(axis -> axis.range(from, to)));
  }

  /** Zoomed to a stretch of every vertical axis. */
  public Chart yRange(double from, double to) {
    return with(plot -> plot.y(axis -> axis.range(from, to)));
  }

  /** With a logarithmic horizontal axis, on which only positive values show. */
  public Chart logX() {
    return with(plot -> plot.x(Scale::logarithmic));
  }

  /** With logarithmic vertical axes, on which only positive values show. */
  public Chart logY() {
    return with(plot -> plot.y(Scale::logarithmic));
  }

  /** With series drawn as lines. */
  public Chart lines() {
    return with(plot -> plot.mode("lines"));
  }

  /** With series drawn as markers. */
  public Chart markers() {
    return with(plot -> plot.mode("markers"));
  }

  /** With series drawn as markers joined by lines. */
  public Chart linesAndMarkers() {
    return with(plot -> plot.mode("lines+markers"));
  }

  /**
   * At another size, in pixels of 1/96 inch, from 200 to 3000. Text keeps its size, so a chart made
   * as wide as its column prints with labels of about 10 points. Warnings and a slider add height.
   */
  public Chart size(int width, int height) {
    if (Math.min(width, height) < LEAST_SIDE || Math.max(width, height) > GREATEST_SIDE) {
      throw new InputException(
          "A chart cannot be %s by %s pixels. Keep each side from %s to %s."
              .formatted(width, height, LEAST_SIDE, GREATEST_SIDE));
    }
    return with(plot -> plot.size(width, height));
  }

  /**
   * Writes the chart as SVG, PDF, PNG or self-contained HTML, by the file's extension, and returns
   * it. The file is written whole or not at all, and the same chart gives the same bytes.
   */
  public Chart save(Path file) {
    ChartFiles.save(frames(), file);
    return this;
  }

  /** As {@link #save(Path)}. */
  public Chart save(String file) {
    return save(WholeFile.path(file));
  }

  /** A new Tablesaw figure of this chart, which the caller may change. */
  public Figure figure() {
    return Figures.figure(frames());
  }

  /**
   * All the data, with nothing thinned or zoomed away: a row for each point, in the columns {@code
   * component}, {@code series}, {@code x} and {@code y}. A heatmap adds {@code value}, and a slider
   * adds {@code slider}.
   */
  @Override
  public Table table() {
    return PlotTable.of(frames());
  }

  /** The warnings of the results shown. They are also printed on the chart. */
  @Override
  public List<String> warnings() {
    return frames().warnings();
  }

  @Override
  public String toString() {
    return frames().toString();
  }

  private Chart with(UnaryOperator<Plot> change) {
    return new Chart(frames().map(change));
  }

  private Frames frames() {
    return Internals.of(this);
  }
}
