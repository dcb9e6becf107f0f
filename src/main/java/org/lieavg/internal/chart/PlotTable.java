package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.Layer.Cells;
import org.lieavg.internal.chart.Layer.Foreign;
import org.lieavg.internal.chart.Layer.Series;
import org.lieavg.internal.chart.draw.Markup;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A chart's data in long form: a row for each point or cell, none thinned away. */
public final class PlotTable {
  private final DoubleColumn slider = DoubleColumn.create("slider");
  private final StringColumn panel = StringColumn.create("component");
  private final StringColumn series = StringColumn.create("series");
  private final Entries x = new Entries("x");
  private final Entries y = new Entries("y");
  private final Entries value = new Entries("value");
  private boolean valued;

  /** A column of numbers, unless some of its entries are text. */
  private static final class Entries {
    private final DoubleColumn numbers;
    private final List<String> texts = new ArrayList<>();

    Entries(String name) {
      numbers = DoubleColumn.create(name);
    }

    void add(double number) {
      numbers.append(number);
    }

    void add(String text) {
      spell();
      texts.add(text);
      numbers.appendMissing();
    }

    void add(JsonNode entry) {
      if (entry.isTextual()) {
        add(Markup.plain(entry.asText()));
      } else {
        add(entry.isNumber() ? entry.doubleValue() : Double.NaN);
      }
    }

    Column<?> column() {
      if (texts.isEmpty()) {
        return numbers;
      }
      spell();
      return StringColumn.create(numbers.name(), texts);
    }

    private void spell() {
      for (int row = texts.size(); row < numbers.size(); row++) {
        texts.add(numbers.isMissing(row) ? "" : String.valueOf(numbers.getDouble(row)));
      }
    }
  }

  private PlotTable() {}

  public static Table of(Frames frames) {
    PlotTable rows = new PlotTable();
    for (int i = 0; i < frames.plots().size(); i++) {
      for (Panel panel : frames.plots().get(i).panels()) {
        for (Layer layer : panel.layers()) {
          Interrupts.check();
          rows.add(layer);
          while (rows.series.size() < rows.x.numbers.size()) {
            rows.slider.append(frames.slides() ? frames.values().get(i) : Double.NaN);
            rows.panel.append(panel.name());
            rows.series.append(layer.name());
          }
        }
      }
    }
    Table table = Table.create(frames.first().title());
    if (frames.slides()) {
      table.addColumns(rows.slider);
    }
    table.addColumns(rows.panel, rows.series, rows.x.column(), rows.y.column());
    return rows.valued ? table.addColumns(rows.value.column()) : table;
  }

  private void add(Layer layer) {
    if (layer instanceof Series points) {
      for (int i = 0; i < points.x().length; i++) {
        if (points.xText().isEmpty()) {
          x.add(points.x()[i]);
        } else {
          x.add(points.xText().get(i));
        }
        y.add(points.y()[i]);
        value.add(Double.NaN);
      }
    } else if (layer instanceof Cells cells) {
      add(cells);
    } else if (layer instanceof Foreign foreign) {
      add(foreign.trace());
    }
  }

  private void add(Cells cells) {
    valued = true;
    for (int j = 0; j < cells.y().length; j++) {
      for (int i = 0; i < cells.x().length; i++) {
        x.add(cells.x()[i]);
        y.add(cells.y()[j]);
        double z = cells.z()[j][i];
        if (cells.levels().isEmpty() || Double.isNaN(z)) {
          value.add(z);
        } else {
          value.add(cells.levels().get((int) z));
        }
      }
    }
  }

  private void add(JsonNode trace) {
    JsonNode xs = trace.path(trace.has("labels") ? "labels" : "x");
    JsonNode ys = trace.path(trace.has("values") ? "values" : trace.has("close") ? "close" : "y");
    JsonNode zs = trace.path("z");
    valued |= zs.isArray();
    boolean grid = zs.path(0).isArray();
    for (int j = 0; j < (grid ? zs.size() : Math.max(xs.size(), ys.size())); j++) {
      for (int i = 0; i < (grid ? zs.path(j).size() : 1); i++) {
        x.add(xs.path(grid ? i : j));
        y.add(ys.path(j));
        value.add(grid ? zs.path(j).path(i) : zs.path(j));
      }
    }
  }
}
