package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Base64;
import java.util.List;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Look;

/** The still picture of a sheet's first frame. Equal charts give equal bytes. */
public final class Picture {
  private static final Canvas.Pen GRID = new Canvas.Pen(Colors.of(Look.GRID), 0.75);

  private final Sheet sheet;
  private final boolean warns;

  /** Refuses a figure that only a browser can draw. */
  public Picture(Sheet sheet, boolean warns) {
    sheet.frames().first().requireStill("Save this chart as .html instead.");
    this.sheet = sheet;
    this.warns = warns;
  }

  public int height() {
    return sheet.height() + sheet.captionHeight() + (warns ? sheet.warningsHeight(0) : 0);
  }

  public byte[] svg() {
    return draw(new SvgCanvas(sheet.width(), height()));
  }

  public byte[] pdf() {
    return draw(new PdfCanvas(sheet.width(), height()));
  }

  /** A PNG for print, with so many dots along each pixel. */
  public byte[] png(int scale) {
    return draw(new PngCanvas(sheet.width(), height(), scale, false));
  }

  /** A small PNG for a screen, in Base64. */
  public String preview(int scale) {
    return Base64.getEncoder()
        .encodeToString(draw(new PngCanvas(sheet.width(), height(), scale, true)));
  }

  private byte[] draw(Paper paper) {
    paper.fill(new Rectangle2D.Double(0, 0, sheet.width(), height()), 0xffffffff);
    List<Pane> panes = sheet.panes(0).stream().flatMap(List::stream).toList();
    for (Pane pane : panes) {
      ground(paper, pane);
      paper.clipped(pane.box(), () -> data(paper, pane));
    }
    for (Pane pane : panes) {
      Rectangle2D box = pane.box();
      if (pane.panel().twin()) {
        pane.up().drawBeside(paper, box.getMaxX(), 1);
      } else {
        paper.stroke(box, Canvas.Pen.FRAME);
        pane.up().drawBeside(paper, box.getMinX(), -1);
        pane.across().drawUnder(paper, box.getMaxY());
      }
      for (Layer layer : pane.panel().layers()) {
        if (layer.form() instanceof Form.Note
            && layer.x().size() == 2
            && Annotations.shows(pane, layer)) {
          Annotations.drawArrow(paper, pane, layer);
        }
        if (layer.form() instanceof Form.Note || layer.form() instanceof Form.Span) {
          Annotations.write(paper, pane, layer);
        }
      }
    }
    sheet.decorate(paper, 0);
    sheet.caption(paper, 0);
    if (warns) {
      sheet.warn(paper, 0, sheet.height() + sheet.captionHeight());
    }
    return paper.finish();
  }

  private static void ground(Canvas canvas, Pane pane) {
    Rectangle2D box = pane.box();
    if (pane.hasCells()) {
      canvas.fill(box, Colors.of(Look.UNDER_CELLS));
    }
    for (double x : gridLines(pane, pane.across())) {
      canvas.stroke(new Line2D.Double(x, box.getMinY(), x, box.getMaxY()), GRID);
    }
    for (double y : gridLines(pane, pane.up())) {
      canvas.stroke(new Line2D.Double(box.getMinX(), y, box.getMaxX(), y), GRID);
    }
  }

  private static double[] gridLines(Pane pane, Axis axis) {
    return axis.ticks().stream()
        .filter(tick -> pane.hasGrid(axis) && !tick.label().isEmpty())
        .mapToDouble(tick -> axis.at(tick.at()))
        .toArray();
  }

  /** In Plotly's order: cells, bands and lines, bars, boxes, and points on top. */
  private static void data(Canvas canvas, Pane pane) {
    for (Class<?> kind :
        List.of(
            Form.Cells.class,
            Form.Span.class,
            Form.Bars.class,
            Form.Boxes.class,
            Form.Points.class)) {
      pane.panel().layers().stream()
          .filter(layer -> kind.isInstance(layer.form()))
          .forEach(layer -> layer(canvas, pane, layer));
    }
  }

  private static void layer(Canvas canvas, Pane pane, Layer layer) {
    Interrupts.check();
    if (layer.form() instanceof Form.Points points) {
      Scatter.draw(canvas, pane, layer, points);
    } else if (layer.form() instanceof Form.Cells cells) {
      Heatmap.draw(canvas, pane, layer, cells.z());
    } else if (layer.form() instanceof Form.Bars bars) {
      Bars.draw(canvas, pane, layer, bars);
    } else if (layer.form() instanceof Form.Boxes) {
      Bars.drawBoxes(canvas, pane, layer);
    } else {
      Annotations.drawSpan(canvas, pane, layer);
    }
  }
}
