package org.lieavg.internal.chart.draw;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Layer;
import org.lieavg.internal.chart.figure.Page;
import org.lieavg.internal.chart.figure.Panel;
import org.lieavg.internal.chart.figure.Plot;
import org.lieavg.internal.chart.figure.Scale;

/**
 * A chart's data made ready to draw, and the rulers that they set. All frames of a slider share
 * their rulers, so that sliding shows the change.
 */
final class Draft {
  private static final int MAX_PANELS = 6;

  /** With layers as a {@link Pane} has them, and with warnings of what cannot be shown. */
  final List<Page> pages;

  private final List<Ruler> across = new ArrayList<>();
  private final List<List<Ruler>> up = new ArrayList<>();

  Draft(List<Page> given) {
    List<Page> shown = given.stream().map(page -> page.each(Draft::drawable)).toList();
    if (shown.stream()
            .map(page -> Lists.transform(page.plots(), p -> p.panels().size()))
            .distinct()
            .count()
        > 1) {
      throw new InputException(
          "Every frame of a slider must have the same panels. Choose them with components(...).");
    }
    makeRulers(shown);
    Palette palette = new Palette(shown.stream().flatMap(Page::layers));
    pages = new ArrayList<>(shown);
    // Frames that failed come last, so that they take no look from the others.
    IntStream.range(0, shown.size())
        .boxed()
        .sorted(Comparator.comparing(i -> shown.get(i).failed()))
        .forEach(i -> pages.set(i, ready(shown.get(i), palette)));
    Stream.concat(across.stream(), up.stream().flatMap(List::stream))
        .distinct()
        .forEach(Ruler::settle);
  }

  Ruler across(int plot) {
    return across.get(plot);
  }

  Ruler up(int plot, int panel) {
    return up.get(plot).get(panel);
  }

  private void makeRulers(List<Page> pages) {
    Page.Grid grid = pages.get(0).grid();
    List<Plot> all = pages.stream().flatMap(page -> page.plots().stream()).toList();
    Map<Integer, Ruler> sharedY = new HashMap<>();
    for (int i = 0; i < pages.get(0).plots().size(); i++) {
      int place = i;
      List<Plot> own = pages.stream().map(page -> page.plots().get(place)).toList();
      boolean sharesX = grid != null && grid.sharesX();
      across.add(sharesX && i > 0 ? across.get(0) : level(sharesX ? all : own, sharesX));
      List<Ruler> rulers = new ArrayList<>();
      for (Panel panel : own.get(0).panels()) {
        boolean sharesY = grid != null && grid.sharesY() && !panel.twin();
        rulers.add(
            sharesY
                ? sharedY.computeIfAbsent(rulers.size(), p -> upright(all, p, true))
                : upright(own, rulers.size(), false));
      }
      up.add(rulers);
    }
  }

  private static Ruler level(List<Plot> plots, boolean shared) {
    return ruler(
        Lists.transform(plots, Plot::x), plots.stream().flatMap(Plot::layers), Layer::x, shared);
  }

  private static Ruler upright(List<Plot> plots, int p, boolean shared) {
    List<Panel> panels =
        plots.stream()
            .filter(plot -> p < plot.panels().size())
            .map(plot -> plot.panels().get(p))
            .filter(panel -> !(shared && panel.twin()))
            .toList();
    return ruler(
        Lists.transform(panels, Panel::y),
        panels.stream().flatMap(panel -> panel.layers().stream()),
        Layer::y,
        shared);
  }

  private static Ruler ruler(
      List<Scale> scales, Stream<Layer> layers, Function<Layer, Coordinates> side, boolean shared) {
    Set<Coordinates.Kind> kinds =
        layers
            .filter(layer -> !isAnnotation(layer))
            .map(side)
            .filter(places -> places.size() > 0)
            .map(Coordinates::kind)
            .collect(Collectors.toSet());
    if (shared && kinds.size() > 1) {
      throw new InputException(
          "Numbers, dates and texts cannot share an axis. Leave out shareX or shareY, or convert a column.");
    }
    return new Ruler(scales, kinds);
  }

  private static boolean isAnnotation(Layer layer) {
    return layer.form() instanceof Form.Note || layer.form() instanceof Form.Span;
  }

  private static Plot drawable(Plot plot) {
    int count = plot.panels().size();
    if (count <= MAX_PANELS) {
      return plot;
    }
    String note =
        "The first %s of %s components are shown. Choose others with components(...)."
            .formatted(MAX_PANELS, count);
    return plot.panels(plot.panels().subList(0, MAX_PANELS))
        .warnings(Stream.concat(plot.warnings().stream(), Stream.of(note)).toList());
  }

  private Page ready(Page page, Palette palette) {
    List<Plot> plots = new ArrayList<>();
    for (Plot plot : page.plots()) {
      // In a grid, a series that needs no legend takes no look from those that do.
      boolean alone = page.grid() != null && plot.explainsItself();
      plots.add(ready(plot, plots.size(), alone ? new Palette(plot.layers()) : palette));
    }
    return page.plots(plots);
  }

  private Plot ready(Plot plot, int place, Palette palette) {
    List<Panel> panels = new ArrayList<>();
    List<String> notes = new ArrayList<>(plot.warnings());
    for (Panel panel : plot.panels()) {
      Ruler x = across(place);
      Ruler y = up(place, panels.size());
      boolean onCells =
          panel.layers().stream().anyMatch(layer -> layer.form() instanceof Form.Cells);
      boolean gridded =
          onCells || panel.layers().stream().anyMatch(layer -> layer.form() instanceof Form.Extent);
      List<Layer> layers = new ArrayList<>();
      for (Layer layer : panel.layers()) {
        Interrupts.check();
        doubt(layer, panel, x.scale(), y.scale()).ifPresent(notes::add);
        Layer thin = isAnnotation(layer) ? layer : thinned(layer, x, y);
        cover(thin, x, y, gridded);
        if (!(layer.form() instanceof Form.Extent)) {
          layers.add(palette.style(thin, onCells));
        }
      }
      panels.add(panel.layers(layers));
    }
    return plot.panels(panels).warnings(notes);
  }

  private static Optional<String> doubt(Layer layer, Panel panel, Scale x, Scale y) {
    if (!(layer.form() instanceof Form.Points)
        || layer.y().size() == 0
        || layer.y().kind() != Coordinates.Kind.NUMBERS) {
      return Optional.empty();
    } else if (Arrays.stream(layer.y().numbers()).map(y::measure).noneMatch(Double::isFinite)) {
      return Optional.of(
          "'%s' has no %s value of %s."
              .formatted(layer.name(), y.log() ? "positive" : "finite", panel.name()));
    } else if (hides(x, layer.x()) || hides(y, layer.y())) {
      return Optional.of(
          "The logarithmic axis hides the negative values of '" + layer.name() + "'.");
    }
    return Optional.empty();
  }

  private static boolean hides(Scale scale, Coordinates places) {
    return scale.log() && Arrays.stream(places.numbers()).anyMatch(value -> value < 0);
  }

  private static Layer thinned(Layer layer, Ruler across, Ruler up) {
    double[] x = across.numbers(layer.x());
    double[] y = up.numbers(layer.y());
    if (!(layer.form() instanceof Form.Points points)
        || !points.sizes().isEmpty()
        || layer.style().mode().contains("text")) {
      return layer.at(Coordinates.of(x), Coordinates.of(y), layer.form());
    }
    String mode = layer.style().mode() + (points.fill().isEmpty() ? "" : "+lines");
    int[] kept = Thinning.indices(x, y, across.scale(), up.scale(), mode);
    return layer.at(select(x, kept), select(y, kept), points.select(kept));
  }

  private static Coordinates select(double[] all, int[] kept) {
    return Coordinates.of(Arrays.stream(kept).mapToDouble(i -> all[i]).toArray());
  }

  /** Lines that lie on a grid are tight: they get no margin, since they end at its edge. */
  private static void cover(Layer layer, Ruler across, Ruler up, boolean tight) {
    double[] x = across.measures(layer.x());
    double[] y = up.measures(layer.y());
    if (layer.role() == Layer.Role.UNFINISHED) {
      across.coverUnfinished(x);
      up.coverUnfinished(y);
    } else if (layer.form() instanceof Form.Points points) {
      across.cover(
          layer.style().mode().contains("markers")
              || x.length == 1
              || across.kind() == Coordinates.Kind.TEXTS,
          x);
      up.cover(!tight, y);
      up.cover(false, points.fill().equals("tozeroy") ? up.measure(0) : Double.NaN);
    } else if (layer.form() instanceof Form.Extent) {
      across.cover(false, x);
      up.cover(false, y);
    } else if (layer.form() instanceof Form.Cells) {
      across.cover(false, Heatmap.edges(x));
      up.cover(false, Heatmap.edges(y));
    } else if (layer.form() instanceof Form.Bars bars) {
      Bars.cover(layer, bars, across, up);
    } else if (layer.form() instanceof Form.Boxes) {
      Bars.coverBoxes(layer, across, up);
    } else if (layer.form() instanceof Form.Note || x.length + y.length == 1) {
      across.cover(true, x);
      up.cover(true, y);
    }
  }
}
