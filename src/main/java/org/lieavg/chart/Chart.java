package org.lieavg.chart;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Convergence;
import org.lieavg.averaging.Trajectory;
import org.lieavg.fit.Fit;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.BranchPlots;
import org.lieavg.internal.chart.ChartFiles;
import org.lieavg.internal.chart.FitPlots;
import org.lieavg.internal.chart.ModelPlots;
import org.lieavg.internal.chart.OrbitPlots;
import org.lieavg.internal.chart.PlotTable;
import org.lieavg.internal.chart.Portraits;
import org.lieavg.internal.chart.RunPlots;
import org.lieavg.internal.chart.Sliders;
import org.lieavg.internal.chart.TablePlots;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Place;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.figure.SeriesSettings;
import org.lieavg.internal.chart.plotly.JsonFigure;
import org.lieavg.internal.chart.plotly.TablesawPages;
import org.lieavg.internal.chart.text.Label;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.solving.run.Solution;
import org.lieavg.model.Model;
import org.lieavg.orbit.BifurcationCurve;
import org.lieavg.orbit.Branch;
import org.lieavg.orbit.Orbit;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;

/**
 * A chart, for a notebook or a paper. It is immutable: each setting gives a new chart.
 *
 * <p>Series are solid, dotted and dashed in turn, in colours that colour-blind readers can tell
 * apart. Long series are thinned for drawing and keep their peaks. A value that is not finite
 * leaves a gap. In a title, label, legend or annotation that you give, {@code $...$} is typeset as
 * TeX, and {@code \$} is a dollar sign. Names that come from data are shown as they are.
 *
 * <p>A result's warnings are printed under its chart. So is a count of the entries in a table's
 * columns "failure" and "warnings", which a sweep fills.
 */
public final class Chart extends Facade<Frames> implements Tabular {
  private static final int LEAST_SIDE = 200;
  private static final int GREATEST_SIDE = 3000;

  static {
    Internals.lend(Chart.class, Frames.class, Chart::new);
  }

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
    return new Chart(RunPlots.solutions(solutions(trajectories)));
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

  /** Curves of bifurcations in the plane of their two parameters, with any cusps marked. */
  public static Chart of(BifurcationCurve... curves) {
    return new Chart(BranchPlots.curves(Arrays.stream(curves).map(Internals::of).toList()));
  }

  /** The data of a fit, with the fitted curves and their 95% confidence bands. */
  public static Chart of(Fit fit) {
    return new Chart(FitPlots.of(fit));
  }

  /** The model's named forcings over one period, with a panel for each unit. */
  public static Chart of(Model model) {
    return new Chart(ModelPlots.forcings(Internals.of(model)));
  }

  /**
   * A line for each y column, through the rows in order; with no y named, for every other column of
   * numbers. The x column may hold numbers, dates or text.
   */
  public static Chart of(Table table, String x, String... y) {
    return new Chart(TablePlots.lines(table, x, List.of(y)));
  }

  /**
   * A figure built with Tablesaw, as it is now. Scatter, line, area, bar, box, histogram, heatmap
   * and contour traces, and grids of them, become a chart like any other. The rest show in a
   * notebook and save as HTML.
   */
  public static Chart of(Figure figure) {
    return new Chart(TablesawPages.of(figure));
  }

  /**
   * Solutions in the plane of two states or outputs, each with its stroboscopic points: where it is
   * at whole periods. Between outputs these are interpolated linearly, if a period has at least 20.
   */
  public static Chart portrait(String x, String y, Trajectory... trajectories) {
    return new Chart(Portraits.of(List.of(x, y), solutions(trajectories)));
  }

  /** The portrait of a system with two states: the solutions over its {@linkplain #flow flow}. */
  public static Chart portrait(AveragedSystem system, Trajectory... trajectories) {
    List<String> plane = Portraits.plane(system.model().states());
    return new Chart(
        Portraits.overFlow(system, Portraits.of(plane, solutions(trajectories)), true));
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
   * The flow lines of an averaged system with two states, in the box between two corners, with its
   * fixed points marked by kind. If the model has a frame, the flow is shown in the model's own
   * states, as they are at whole periods.
   */
  public static Chart flow(AveragedSystem system, double[] lower, double[] upper) {
    return new Chart(Portraits.flow(system, lower, upper, true));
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
   * The lines on which the value column has these levels, over the grid that a {@link #heatmap}
   * would show. With no levels they are chosen; a column of texts, or of true and false, takes none
   * and gives the edges between its regions.
   */
  public static Chart contour(Table table, String x, String y, String value, double... levels) {
    return new Chart(TablePlots.contour(table, x, y, value, levels));
  }

  /** The region between two columns, shaded, to overlay on a line. */
  public static Chart band(Table table, String x, String low, String high) {
    return new Chart(TablePlots.band(table, x, low, high));
  }

  /**
   * A chart with a slider over up to 500 values. Every frame is computed now, and all share their
   * axes. A still picture shows the first. A value that fails shows its solution up to the failure,
   * and the reason.
   */
  public static Chart slider(String name, double[] values, DoubleFunction<Chart> chart) {
    return new Chart(Sliders.of(Label.typeset(name), values, value -> chart.apply(value).frames()));
  }

  /**
   * Charts side by side, row after row, lettered (a), (b) and so on. They have one legend, but for
   * those that have been given a {@linkplain #legendAt place} for their own. The grid's title and
   * size are those of the whole; its other settings reach every chart in it.
   */
  public static Chart grid(int columns, Chart... charts) {
    List<Frames> all = Arrays.stream(charts).map(Chart::frames).toList();
    return new Chart(Frames.combine(all, pages -> Page.grid(columns, pages)));
  }

  /** A grid with other letters, one for each chart; or with none. */
  public Chart letters(String... letters) {
    List<Label> labels = labels(letters);
    return page(page -> page.letters(labels));
  }

  /** A grid whose charts have one horizontal range, numbered under the last of each column. */
  public Chart shareX() {
    return page(page -> page.grid("shareX", grid -> grid.sharing(true, false)));
  }

  /** A grid whose charts have one vertical range, numbered beside the first of each row. */
  public Chart shareY() {
    return page(page -> page.grid("shareY", grid -> grid.sharing(false, true)));
  }

  /**
   * This chart with another drawn on top. Panels of the same component are joined, as are two
   * single panels; others are added below. Where both have a setting, this chart's holds.
   *
   * @throws InputException if their axes mean different things, unless both have the same label
   */
  public Chart overlay(Chart other) {
    return new Chart(
        Frames.combine(
            List.of(frames(), other.frames()), both -> both.get(0).overlay(both.get(1))));
  }

  /** Only the panels of these components, in this order. At most six panels are drawn. */
  public Chart components(String... names) {
    return with(plot -> plot.components(List.of(names)));
  }

  /** Without the series of these names. */
  public Chart without(String... names) {
    return new Chart(SeriesSettings.without(frames(), List.of(names)));
  }

  /** With a title. */
  public Chart title(String title) {
    Label label = Label.typeset(title);
    return page(page -> page.title(label));
  }

  /** With other names: one for each series, in the legend's order. An empty one is not listed. */
  public Chart legend(String... names) {
    List<Label> labels = labels(names);
    return page(page -> SeriesSettings.names(page, labels));
  }

  /**
   * With the legend beside the panels, at "top", "bottom" or "right"; inside them, at "top left",
   * "top right", "bottom left" or "bottom right"; or with "none".
   */
  public Chart legendAt(String place) {
    return page(page -> page.legend(Place.named(place)));
  }

  /**
   * With chosen lines, one for each series in the legend's order: "solid", "dotted", "dashed",
   * "dash-dot", "long dash" or "long dash-dot". Each brings its usual colour and marker, so a
   * series can look the same in every figure of a paper.
   */
  public Chart styles(String... styles) {
    return page(page -> SeriesSettings.styles(page, List.of(styles)));
  }

  /** With one colour for each series, or one for all: "black", "#0072b2", "rgb(0,114,178)". */
  public Chart colors(String... colors) {
    return page(page -> SeriesSettings.colors(page, List.of(colors)));
  }

  /** With one width of line for each series, or one for all, in pixels. The usual is 1.5. */
  public Chart lineWidths(double... widths) {
    return page(page -> SeriesSettings.widths(page, Doubles.asList(widths)));
  }

  /** With one size of marker for each series, or one for all, in pixels. The usual is 7. */
  public Chart markerSizes(double... sizes) {
    return page(page -> SeriesSettings.sizes(page, Doubles.asList(sizes)));
  }

  /** With words centred on a point of the first panel. */
  public Chart text(double x, double y, String text) {
    return annotate(Layer.note(Label.typeset(text), new double[] {x}, new double[] {y}));
  }

  /** With an arrow between two points of the first panel, and any words behind its tail. */
  public Chart arrow(double x, double y, double toX, double toY, String... text) {
    return annotate(Layer.note(words(text), new double[] {x, toX}, new double[] {y, toY}));
  }

  /** With a vertical line through every panel, and any words beside it. */
  public Chart xLine(double x, String... text) {
    return annotate(Layer.span(words(text), true, x));
  }

  /** With a horizontal line through every panel, and any words beside it. */
  public Chart yLine(double y, String... text) {
    return annotate(Layer.span(words(text), false, y));
  }

  /** With a stretch of x shaded in every panel, and any words in it. One end may be infinite. */
  public Chart xBand(double from, double to, String... text) {
    return annotate(Layer.span(words(text), true, from, to));
  }

  /** With a stretch of y shaded in every panel, and any words in it. One end may be infinite. */
  public Chart yBand(double from, double to, String... text) {
    return annotate(Layer.span(words(text), false, from, to));
  }

  /** With another label on the horizontal axis. */
  public Chart xLabel(String label) {
    Label typeset = Label.typeset(label);
    return with(plot -> plot.x(axis -> axis.label(typeset)));
  }

  /** With another label on every vertical axis. */
  public Chart yLabel(String label) {
    Label typeset = Label.typeset(label);
    return with(plot -> plot.y(axis -> axis.label(typeset)));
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
    return page(page -> SeriesSettings.mode(page, "lines"));
  }

  /** With series drawn as markers. */
  public Chart markers() {
    return page(page -> SeriesSettings.mode(page, "markers"));
  }

  /** With series drawn as markers joined by lines. */
  public Chart linesAndMarkers() {
    return page(page -> SeriesSettings.mode(page, "lines+markers"));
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
    return page(page -> page.size(width, height));
  }

  /** With its warnings left off the files that it saves. A notebook still shows them. */
  public Chart withoutWarnings() {
    return page(Page::withoutWarnings);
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
    return JsonFigure.of(frames());
  }

  /**
   * All the data, with nothing thinned or zoomed away: a row for each point, in the columns {@code
   * component}, {@code series}, {@code x} and {@code y}. A heatmap adds {@code value}, a slider
   * adds {@code slider}, and a grid adds {@code chart}, which counts from 1.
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
    return page(page -> page.each(change));
  }

  private Chart page(UnaryOperator<Page> change) {
    return new Chart(frames().map(change));
  }

  private Chart annotate(Layer layer) {
    return page(page -> page.annotate(layer));
  }

  private static List<Label> labels(String... texts) {
    return Arrays.stream(texts).map(Label::typeset).toList();
  }

  private static Label words(String[] texts) {
    return Label.typeset(String.join("\n", texts));
  }

  private static List<Solution> solutions(Trajectory... trajectories) {
    return Arrays.stream(trajectories).map(Internals::of).toList();
  }

  private Frames frames() {
    return Internals.of(this);
  }
}
