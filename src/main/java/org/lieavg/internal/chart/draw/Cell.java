package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Place;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.text.Label;

/** The place of one plot on the sheet, the same for all its frames. */
final class Cell {
  private static final int LEAST_PANEL = 60;
  private static final int PANEL_GAP = 16;
  private static final int INSET = 6;

  private final Draft draft;
  private final int index;
  private final Plot first;
  private final List<@Nullable ColorBar> shades = new ArrayList<>();
  private final boolean numbersX;
  private final boolean numbersY;
  private final Label xLabel;
  private final List<Label> yLabels = new ArrayList<>();

  private final List<Pane> panes = new ArrayList<>();
  private Rectangle2D outer = new Rectangle2D.Double();
  private Rectangle2D area = new Rectangle2D.Double();

  /** Along a shared axis, a cell leaves to its neighbour the numbers and the label that repeat. */
  Cell(Draft draft, int index, int columns) {
    this.draft = draft;
    this.index = index;
    List<Plot> plots = draft.pages.get(0).plots();
    first = plots.get(index);
    int under = index + columns;
    numbersX = under >= plots.size() || draft.across(under) != draft.across(index);
    xLabel =
        !numbersX && plots.get(under).x().label().equals(first.x().label())
            ? Label.NONE
            : first.x().label();
    List<Panel> left = index % columns == 0 ? List.of() : plots.get(index - 1).panels();
    numbersY = left.size() != first.panels().size() || draft.up(index - 1, 0) != draft.up(index, 0);
    for (Panel panel : first.panels()) {
      int p = yLabels.size();
      boolean repeats =
          !numbersY && !panel.twin() && left.get(p).y().label().equals(panel.y().label());
      yLabels.add(repeats ? Label.NONE : panel.y().label());
      shades.add(ColorBar.of(frames().flatMap(plot -> plot.panels().get(p).layers().stream())));
    }
  }

  private Stream<Plot> frames() {
    return draft.pages.stream().map(page -> page.plots().get(index));
  }

  /** How many panels stand on one another. */
  int stacked() {
    return (int) first.panels().stream().filter(panel -> !panel.twin()).count();
  }

  /** Lays the panels out in an area, within the cell's outer box. */
  void lay(Rectangle2D outer, Rectangle2D area) {
    this.outer = outer;
    this.area = area;
    panes.clear();
    double step = (area.getHeight() + PANEL_GAP) / stacked();
    int row = -1;
    for (Panel panel : first.panels()) {
      row += panel.twin() ? 0 : 1;
      double top = Math.rint(area.getY() + row * step);
      double bottom = Math.rint(area.getY() + (row + 1) * step - PANEL_GAP);
      Axis across =
          Axis.level(
              draft.across(index),
              area.getMinX(),
              area.getMaxX(),
              numbersX && row == stacked() - 1 && !panel.twin());
      Axis up = Axis.upright(draft.up(index, panes.size()), bottom, top, numbersY || panel.twin());
      panes.add(new Pane(panel, across, up, shades.get(panes.size())));
    }
  }

  Rectangle2D area() {
    return area;
  }

  /** The room that the axes and the surround need, as the panels lie now. */
  Margins margins() {
    double right = side(true);
    double left = side(false);
    for (Pane pane : panes) {
      double key = pane.shades() == null ? 0 : pane.shades().width(pane.box().getHeight());
      right = Math.max(right, Math.max(side(true) + key, pane.across().overhang(1) - INSET));
      left = Math.max(left, pane.across().overhang(-1) - INSET);
    }
    Margins around =
        draft.pages.stream()
            .map(page -> surround(page).margins())
            .reduce(Margins.NONE, Margins::max);
    return new Margins(left, 0, Math.max(INSET, right), under() + Ink.LABEL.height(xLabel))
        .plus(around);
  }

  double leastHeight() {
    return draft.pages.stream()
        .mapToDouble(
            page -> Math.max(surround(page).leastHeight(), inside(page).height() + 2 * INSET))
        .reduce((LEAST_PANEL + PANEL_GAP) * stacked() - PANEL_GAP, Math::max);
  }

  private double under() {
    return panes.stream().mapToDouble(pane -> pane.across().height()).max().orElseThrow();
  }

  /** The room for the upright axes on the right, or for those on the left, with their labels. */
  private double side(boolean right) {
    return IntStream.range(0, panes.size())
        .filter(p -> panes.get(p).panel().twin() == right)
        .mapToDouble(
            p ->
                panes.get(p).up().width()
                    + Ink.UPWARD.height(yLabels.get(p))
                    + (yLabels.get(p).isEmpty() ? 0 : 4))
        .max()
        .orElse(0);
  }

  /** The title of a lone plot, and a legend beside it, are the sheet's. */
  private Surround surround(Page page) {
    Plot plot = page.plots().get(index);
    return new Surround(
        page.letter(index),
        page.grid() == null ? Label.NONE : plot.title(),
        Ink.LABEL,
        Legend.listed(Stream.of(plot)),
        page.legendOf(plot),
        outer.getWidth());
  }

  List<Pane> panes(int frame) {
    List<Panel> panels = draft.pages.get(frame).plots().get(index).panels();
    return IntStream.range(0, panes.size())
        .mapToObj(
            p -> new Pane(panels.get(p), panes.get(p).across(), panes.get(p).up(), shades.get(p)))
        .toList();
  }

  /** Draws the labels of the axes, the keys to colours, the heading and the cell's own legend. */
  void decorate(Canvas canvas, int frame) {
    Page page = draft.pages.get(frame);
    surround(page).draw(canvas, outer, area, area.getY());
    double baseline = area.getMaxY() + under() + Ink.LABEL.baseline(xLabel);
    double room =
        2 * Math.min(area.getCenterX() - outer.getX(), outer.getMaxX() - area.getCenterX());
    Ink.LABEL.fitted(xLabel, room).write(canvas, xLabel, area.getCenterX(), baseline, 0.5);
    for (int p = 0; p < panes.size(); p++) {
      Rectangle2D box = panes.get(p).box();
      Label label = yLabels.get(p);
      double edge =
          panes.get(p).panel().twin()
              ? box.getMaxX() + side(true) - Ink.UPWARD.height(label)
              : box.getX() - side(false);
      Ink.UPWARD
          .fitted(label, box.getHeight() + 10)
          .write(canvas, label, edge + Ink.UPWARD.baseline(label), box.getCenterY(), 0.5);
      ColorBar key = shades.get(p);
      if (key != null) {
        key.draw(canvas, box.getMaxX() + side(true), box);
      }
    }
    Place place = page.legendOf(page.plots().get(index));
    Legend legend = inside(page);
    if (legend.height() > 0) {
      boolean left = place == Place.TOP_LEFT || place == Place.BOTTOM_LEFT;
      boolean top = place == Place.TOP_LEFT || place == Place.TOP_RIGHT;
      double x = left ? area.getX() + 2 * INSET : area.getMaxX() - 2 * INSET - legend.width();
      double y = top ? area.getY() + INSET : area.getMaxY() - INSET - legend.height();
      canvas.fill(
          new Rectangle2D.Double(x - INSET, y, legend.width() + 2 * INSET, legend.height()),
          Legend.GROUND);
      legend.draw(canvas, x, y);
    }
  }

  /** The legend in a corner of the panels; empty if there is none. */
  private Legend inside(Page page) {
    Plot plot = page.plots().get(index);
    List<Layer> listed = page.legendOf(plot).inside() ? Legend.listed(Stream.of(plot)) : List.of();
    return new Legend(listed, area.getWidth() - 4 * INSET, true);
  }
}
