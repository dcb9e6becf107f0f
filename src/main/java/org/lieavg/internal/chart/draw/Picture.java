package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;

/**
 * The still picture of a Plotly figure. From the top: title, legend, panels that share one level
 * axis, and notes. Equal figures give equal bytes.
 */
public final class Picture {
  private record Line(String markup, Ink ink) {}

  private static final int MARGIN = 10;
  private static final int TITLE_LINE = 22;
  private static final int LEAST_PANEL = 60;
  private static final Set<String> KINDS =
      Set.of("scatter", "scattergl", "heatmap", "contour", "bar", "histogram");

  private final JsonNode layout;
  private final int width;
  private final int height;
  private final Ruler across;
  private final Map<String, Ruler> uprights = new LinkedHashMap<>();
  private final List<Mark> marks = new ArrayList<>();
  private final List<String> title;
  private final List<Line> notes = new ArrayList<>();
  private final Legend legend;
  private final Rectangle2D area = new Rectangle2D.Double();

  /** Lays out a figure, or refuses one with a trace that only a browser can draw. */
  public Picture(JsonNode figure) {
    layout = figure.path("layout");
    width = layout.path("width").asInt(Look.WIDTH);
    across = new Ruler(layout.path("xaxis"));
    read(figure);
    title = Markup.wrap(layout.at("/title/text").asText(), Look.TITLE_SIZE, width - 2 * MARGIN);
    int asked = layout.path("height").asInt(Look.HEIGHT) - readNotes();
    double bottom = MARGIN + Axes.height(across) + notesHeight();
    // The margins depend on the ticks, and the ticks a little on the margins: so, two rounds.
    double top = MARGIN + TITLE_LINE * title.size() + 4;
    lay(top, Math.max(LEAST_PANEL, asked - top - bottom));
    legend = new Legend(listed(), width - MARGIN - area.getX());
    top += legend.height();
    height = (int) Math.max(asked, top + bottom + LEAST_PANEL * Math.max(1, uprights.size()));
    lay(top, height - top - bottom);
  }

  /** What in a figure only a browser can draw, if anything. */
  public static Optional<String> obstacle(JsonNode figure) {
    for (JsonNode trace : figure.path("data")) {
      String type = trace.path("type").asText("scatter");
      String fill = trace.path("fill").asText("none");
      if (!KINDS.contains(type)) {
        return Optional.of("a trace of type " + type);
      } else if (!fill.equals("none") && !fill.equals("tozeroy")) {
        return Optional.of("the fill " + fill);
      } else if (!trace.path("xaxis").asText("x").matches("x1?")
          || figure.at("/layout").has("grid")) {
        return Optional.of("a grid of subplots");
      } else if (!trace.path("histfunc").asText("count").equals("count")
          || type.equals("histogram")
              && trace.path(trace.has("x") ? "x" : "y").path(0).isTextual()) {
        return Optional.of("a histogram other than a count of numbers");
      }
    }
    return Optional.empty();
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public byte[] svg() {
    return draw(new SvgCanvas(width, height));
  }

  public byte[] pdf() {
    return draw(new PdfCanvas(width, height));
  }

  /** A PNG with so many dots along each pixel. */
  public byte[] png(int scale) {
    return draw(new PngCanvas(width, height, scale));
  }

  private void read(JsonNode figure) {
    obstacle(figure)
        .ifPresent(
            what -> {
              throw new InputException(
                  "Only a browser can draw " + what + ". Save this chart as .html instead.");
            });
    Bars.Group bars = new Bars.Group(layout.path("barmode").asText("group"));
    int index = 0;
    for (JsonNode trace : figure.path("data")) {
      if (trace.path("visible").asText("true").equals("true")) {
        String key = trace.path("yaxis").asText("y").replaceFirst("^y(1$)?", "yaxis");
        Ruler up = uprights.computeIfAbsent(key, k -> new Ruler(layout.path(k)));
        marks.add(
            switch (trace.path("type").asText()) {
              case "heatmap", "contour" -> new Heatmap(trace, index, across, up);
              case "bar", "histogram" -> new Bars(trace, index, across, up, bars);
              default -> new Scatter(trace, index, across, up);
            });
      }
      index++;
    }
  }

  /** Reads the notes, and gives the height saved by writing a slider as one of them. */
  private int readNotes() {
    for (JsonNode note : layout.path("annotations")) {
      Ink ink = new Ink(Look.TEXT_SIZE, Colors.parse(note.at("/font/color"), Ink.BLACK), false);
      for (String line : Markup.wrap(note.path("text").asText(), ink.size(), width - 2 * MARGIN)) {
        notes.add(new Line(line, ink));
      }
    }
    JsonNode slider = layout.path("sliders").path(0);
    if (slider.isMissingNode()) {
      return 0;
    }
    String value =
        slider.at("/currentvalue/prefix").asText() + slider.at("/steps/0/label").asText();
    notes.add(0, new Line(value, Ink.SMALL));
    return Look.SLIDER_HEIGHT - Look.LINE_HEIGHT;
  }

  private double notesHeight() {
    return notes.isEmpty() ? 0 : Look.LINE_HEIGHT * notes.size() + 4;
  }

  private List<Mark> listed() {
    List<Mark> listed =
        marks.stream()
            .filter(m -> !(m instanceof Heatmap) && m.trace.path("showlegend").asBoolean(true))
            .filter(m -> !m.trace.path("name").asText().isEmpty())
            .toList();
    return layout.path("showlegend").asBoolean(listed.size() > 1) ? listed : List.of();
  }

  private void lay(double top, double tall) {
    area.setRect(0, top, width, tall);
    for (Ruler up : uprights.values()) {
      up.lay(box(up).getMaxY(), box(up).getMinY());
    }
    double left = MARGIN + room(-1);
    double right = room(1);
    for (Mark mark : marks) {
      double panel = box(mark.up).getHeight();
      right = Math.max(right, room(1) + mark.colorBar().map(bar -> bar.width(panel)).orElse(0.0));
    }
    across.lay(left, width - MARGIN - right);
    // The last tick's label may overhang the panel.
    right = MARGIN + Math.max(right, Math.max(6, Ruler.widest(across.ticksAcross()) / 2 - 6));
    area.setRect(left, top, Math.max(LEAST_PANEL, width - left - right), tall);
    across.lay(area.getMinX(), area.getMaxX());
  }

  private double room(int side) {
    return uprights.values().stream()
        .filter(up -> side(up) == side)
        .mapToDouble(Axes::width)
        .max()
        .orElse(0);
  }

  private static int side(Ruler up) {
    return up.axis.path("side").asText().equals("right") ? 1 : -1;
  }

  private Rectangle2D box(Ruler up) {
    double low = up.axis.at("/domain/0").asDouble(0);
    double high = up.axis.at("/domain/1").asDouble(1);
    double top = area.getMaxY() - high * area.getHeight();
    return new Rectangle2D.Double(
        area.getX(), top, area.getWidth(), (high - low) * area.getHeight());
  }

  private byte[] draw(Canvas canvas) {
    canvas.fill(new Rectangle2D.Double(0, 0, width, height), 0xffffffff);
    for (int i = 0; i < title.size(); i++) {
      double half = Markup.width(title.get(i), Look.TITLE_SIZE) / 2;
      double x = Math.max(MARGIN + half, Math.min(width - MARGIN - half, area.getCenterX()));
      Markup.draw(canvas, title.get(i), x, MARGIN + 14 + TITLE_LINE * i, 0.5, Ink.TITLE);
    }
    legend.draw(canvas, area.getX(), area.getY() - legend.height());
    for (Ruler up : uprights.values()) {
      if (!up.axis.has("overlaying")) {
        canvas.fill(box(up), Colors.parse(layout.path("plot_bgcolor"), 0xffffffff));
        Axes.grid(canvas, across, up, box(up));
      }
    }
    for (Mark mark : marks) {
      Interrupts.check();
      Rectangle2D box = box(mark.up);
      canvas.clipped(box, () -> mark.draw(canvas, box));
    }
    for (Ruler up : uprights.values()) {
      Rectangle2D box = box(up);
      canvas.stroke(box, Axes.FRAME);
      Axes.upright(canvas, up, box, side(up), room(side(up)));
      if (!up.axis.has("overlaying")) {
        Axes.level(canvas, across, box, box.getMaxY() > area.getMaxY() - 1);
      }
      marks.stream()
          .filter(mark -> mark.up == up)
          .flatMap(mark -> mark.colorBar().stream())
          .findFirst()
          .ifPresent(bar -> bar.draw(canvas, box.getMaxX() + room(1), box));
    }
    double y = height - MARGIN - Look.LINE_HEIGHT * notes.size() - 3;
    for (Line line : notes) {
      y += Look.LINE_HEIGHT;
      Markup.draw(canvas, line.markup, MARGIN, y, 0, line.ink);
    }
    return canvas.finish();
  }
}
