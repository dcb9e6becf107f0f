package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Place;
import org.lieavg.internal.chart.text.Label;

/**
 * The layout of a chart: where its panels lie, their ranges and ticks, and the place of every word.
 * It is decided once, here, and both Plotly and the still formats draw from it. From the top:
 * title, legend, the grid of cells, and then room that the drawer adds for a slider and for
 * warnings.
 */
public final class Sheet {
  private static final int MARGIN = 10;
  private static final int GUTTER = 12;
  private static final int LEAST_WIDTH = 40;
  private static final int ROUNDS = 5;

  private final Frames frames;
  private final Draft draft;
  private final List<Cell> cells = new ArrayList<>();
  private final int columns;
  private final int width;
  private final Rectangle2D area = new Rectangle2D.Double();
  private final double top;
  private final int height;

  public Sheet(Frames frames) {
    this.frames = frames;
    draft = new Draft(frames.pages());
    Page page = frames.first();
    columns = page.grid() == null ? 1 : page.grid().columns();
    for (int i = 0; i < page.plots().size(); i++) {
      cells.add(new Cell(draft, i, columns));
    }
    width = page.format().width() > 0 ? page.format().width() : Math.max(Look.WIDTH, 200 * columns);
    int asked = page.format().height() > 0 ? page.format().height() : usualHeight();
    Margins around =
        draft.pages.stream().map(p -> surround(p).margins()).reduce(Margins.NONE, Margins::max);
    top = MARGIN + around.top();
    Rectangle2D room =
        new Rectangle2D.Double(
            MARGIN,
            top,
            width - 2 * MARGIN - around.right(),
            asked - top - MARGIN - around.bottom());
    // The margins depend on the ticks, and the ticks a little on the margins. After two rough
    // rounds the margins only grow, so that they cannot swing between two layouts.
    List<Margins> margins = Collections.nCopies(cells.size(), Margins.NONE);
    double bottom = lay(room, margins, Look.HEIGHT);
    for (int round = 0; round < ROUNDS; round++) {
      List<Margins> had = margins;
      boolean rough = round < 2;
      margins =
          IntStream.range(0, cells.size())
              .mapToObj(i -> cells.get(i).margins().max(rough ? Margins.NONE : had.get(i)))
              .toList();
      if (margins.equals(had)) {
        break;
      }
      bottom = lay(room, margins, leastHeight());
    }
    height = Math.max(asked, (int) Math.round(bottom + around.bottom() + MARGIN));
    area.setRect(cells.get(0).area());
    cells.forEach(cell -> area.add(cell.area()));
  }

  private int rows() {
    return (cells.size() + columns - 1) / columns;
  }

  private int usualHeight() {
    int stacked = cells.stream().mapToInt(Cell::stacked).max().orElseThrow();
    if (cells.size() == 1) {
      return stacked == 1 ? Look.HEIGHT : 170 + 170 * stacked;
    }
    return 40 + rows() * Math.max(110 * stacked + 70, Math.min(280, 4 * width / (5 * columns)));
  }

  private double leastHeight() {
    double beside =
        draft.pages.stream().mapToDouble(p -> surround(p).leastHeight()).max().orElse(0);
    return cells.stream().mapToDouble(Cell::leastHeight).reduce(beside / rows(), Math::max);
  }

  /** Gives every cell's panels the same size, in line by rows and columns. Returns their bottom. */
  private double lay(Rectangle2D room, List<Margins> margins, double least) {
    Margins[] byColumn = new Margins[columns];
    Margins[] byRow = new Margins[rows()];
    Arrays.fill(byColumn, Margins.NONE);
    Arrays.fill(byRow, Margins.NONE);
    for (int i = 0; i < cells.size(); i++) {
      byColumn[i % columns] = byColumn[i % columns].max(margins.get(i));
      byRow[i / columns] = byRow[i / columns].max(margins.get(i));
    }
    double across =
        Arrays.stream(byColumn).mapToDouble(m -> m.left() + m.right() + GUTTER).sum() - GUTTER;
    double down = Arrays.stream(byRow).mapToDouble(m -> m.top() + m.bottom()).sum();
    double wide = (room.getWidth() - across) / columns;
    if (wide < LEAST_WIDTH) {
      throw new InputException(
          "A width of %s pixels leaves no room for this chart's panels beside their labels. Widen it with size(...), or take fewer columns."
              .formatted(width));
    }
    double tall = Math.max(least, (room.getHeight() - down) / rows());
    double y = room.getY();
    for (int r = 0; r < rows(); r++) {
      double x = room.getX();
      double full = byRow[r].top() + tall + byRow[r].bottom();
      for (int c = 0; c < columns && r * columns + c < cells.size(); c++) {
        Rectangle2D outer =
            new Rectangle2D.Double(x, y, byColumn[c].left() + wide + byColumn[c].right(), full);
        Rectangle2D inner =
            new Rectangle2D.Double(
                Math.rint(x + byColumn[c].left()),
                Math.rint(y + byRow[r].top()),
                Math.floor(wide),
                Math.floor(tall));
        cells.get(r * columns + c).lay(outer, inner);
        x += outer.getWidth() + GUTTER;
      }
      y += full;
    }
    return y;
  }

  private Surround surround(Page page) {
    return new Surround(
        Label.NONE, page.title(), Ink.TITLE, common(page), page.legend(), width - 2 * MARGIN);
  }

  /** What the legend of the whole sheet lists. */
  private static List<Layer> common(Page page) {
    return Legend.listed(page.plots().stream().filter(plot -> page.legendOf(plot) == Place.UNSET));
  }

  public Frames frames() {
    return frames;
  }

  public int width() {
    return width;
  }

  /** Without slider and warnings. */
  public int height() {
    return height;
  }

  /** The box around all panels. */
  public Rectangle2D area() {
    return area.getBounds2D();
  }

  /** The panels of each cell. */
  public List<List<Pane>> panes(int frame) {
    return cells.stream().map(cell -> cell.panes(frame)).toList();
  }

  /** Draws all that is not data, ticks or warnings: titles, labels, legends and keys. */
  public void decorate(Canvas canvas, int frame) {
    Rectangle2D outer =
        new Rectangle2D.Double(MARGIN, MARGIN, width - 2 * MARGIN, height - 2 * MARGIN);
    surround(draft.pages.get(frame)).draw(canvas, outer, area, top);
    cells.forEach(cell -> cell.decorate(canvas, frame));
  }

  private List<Label> warnings(int frame) {
    Page page = draft.pages.get(frame);
    List<String> warnings = new ArrayList<>(page.warnings());
    int most =
        page.plots().stream()
            .filter(plot -> page.legendOf(plot) != Place.NONE)
            .mapToInt(plot -> Legend.listed(Stream.of(plot)).size())
            .reduce(common(page).size(), Math::max);
    if (most > Legend.MOST_ENTRIES) {
      warnings.add("The legend is left out: there are " + most + " series.");
    }
    return warnings.stream()
        .flatMap(warning -> Ink.WARNING.wrap(Label.of(warning), width - 2 * MARGIN).stream())
        .toList();
  }

  /** The height that a frame's warnings need. */
  public int warningsHeight(int frame) {
    List<Label> lines = warnings(frame);
    return lines.isEmpty() ? 0 : (int) Math.ceil(Ink.WARNING.height(lines)) + MARGIN / 2;
  }

  public void warn(Canvas canvas, int frame, double top) {
    Ink.WARNING.write(canvas, warnings(frame), MARGIN, top, 0);
  }

  /** The height of the line that says which frame is shown. */
  public int captionHeight() {
    return frames.slides()
        ? (int) Math.ceil(Ink.SMALL.height(frames.name().plus("="))) + MARGIN / 2
        : 0;
  }

  /** Says under the panels which frame this is. */
  public void caption(Canvas canvas, int frame) {
    if (frames.slides()) {
      Ink.SMALL.write(canvas, List.of(frames.caption(frame)), area.getX(), height, 0);
    }
  }
}
