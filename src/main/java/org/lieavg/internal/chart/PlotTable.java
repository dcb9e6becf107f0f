package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.plotly.Markup;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A chart's data in long form: a row for each point or cell, none thinned away. */
public final class PlotTable {
  private final DoubleColumn slider = DoubleColumn.create("slider");
  private final IntColumn chart = IntColumn.create("chart");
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
        add(Markup.plain(entry));
      } else {
        add(entry.isNumber() ? entry.doubleValue() : Double.NaN);
      }
    }

    void add(Coordinates places, int i) {
      if (places.texts().isEmpty()) {
        add(places.numbers()[i]);
      } else {
        add(places.text(i));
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
    for (int i = 0; i < frames.pages().size(); i++) {
      Page page = frames.pages().get(i);
      for (int p = 0; p < page.plots().size(); p++) {
        for (Panel panel : page.plots().get(p).panels()) {
          rows.add(panel, frames.slides() ? frames.values().get(i) : Double.NaN, p + 1);
        }
      }
    }
    Table table = Table.create(frames.first().title().toString());
    if (frames.slides()) {
      table.addColumns(rows.slider);
    }
    if (frames.first().grid() != null) {
      table.addColumns(rows.chart);
    }
    table.addColumns(rows.panel, rows.series, rows.x.column(), rows.y.column());
    return rows.valued ? table.addColumns(rows.value.column()) : table;
  }

  private void add(Panel shown, double stop, int place) {
    for (Layer layer : shown.layers()) {
      Interrupts.check();
      add(layer);
      while (series.size() < x.numbers.size()) {
        slider.append(stop);
        chart.append(place);
        panel.append(shown.name());
        series.append(layer.name().toString());
      }
    }
  }

  private void add(Layer layer) {
    if (layer.form() instanceof Form.Cells cells) {
      add(layer, cells);
    } else if (layer.form() instanceof Form.Foreign foreign) {
      add(foreign.trace());
    } else if (layer.role() != Layer.Role.SETTING) {
      for (int i = 0; i < layer.x().size(); i++) {
        x.add(layer.x(), i);
        y.add(layer.y(), i);
        value.add(Double.NaN);
      }
    }
  }

  private void add(Layer layer, Form.Cells cells) {
    valued = true;
    for (int j = 0; j < layer.y().size(); j++) {
      for (int i = 0; i < layer.x().size(); i++) {
        x.add(layer.x(), i);
        y.add(layer.y(), j);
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
