package org.lieavg.internal.chart.figure;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.chart.text.Label;

/** Changes to a page that go series by series, in the legend's order. */
public final class SeriesSettings {
  private static final double LARGEST = 100;

  private SeriesSettings() {}

  /** An empty name takes a series out of the legend. A family named after a series follows it. */
  public static Page names(Page page, List<Label> names) {
    Map<String, String> renamed = new HashMap<>();
    Page named =
        each(
            page,
            "name",
            names,
            (layer, name) -> {
              if (name.isEmpty()) {
                return layer.role(Layer.Role.UNLISTED);
              }
              renamed.put(layer.name().toString(), name.toString());
              return layer
                  .name(name)
                  .role(layer.role() == Layer.Role.KEY ? Layer.Role.KEY : Layer.Role.SERIES);
            });
    renamed.remove("");
    return layers(
        named,
        layer ->
            Stream.of(layer.style(s -> s.family(renamed.getOrDefault(s.family(), s.family())))));
  }

  /** Gives each series one of the default looks, by the name of its line. */
  public static Page styles(Page page, List<String> styles) {
    return each(
        page,
        "style",
        styles,
        (layer, name) -> layer.style(s -> s.turn(Lookup.find("line style", name, Look.LINES))));
  }

  public static Page colors(Page page, List<String> colors) {
    return oneOrEach(
        page, "colour", colors, (style, color) -> style.color(Colors.css(Colors.of(color))));
  }

  public static Page widths(Page page, List<Double> widths) {
    return oneOrEach(page, "width", widths, (style, width) -> style.width(pixels(width)));
  }

  public static Page sizes(Page page, List<Double> sizes) {
    return oneOrEach(page, "size", sizes, (style, size) -> style.size(pixels(size)));
  }

  /** Draws the series in another of Plotly's modes, but for marks whose symbol has a meaning. */
  public static Page mode(Page page, String mode) {
    return layers(
        page,
        layer ->
            Stream.of(
                layer.style(
                    s -> s.turn() == Style.APART || s.mode().equals("none") ? s : s.mode(mode))));
  }

  /** A frame of a slider need not have every series. */
  public static Frames without(Frames frames, List<String> names) {
    List<String> known =
        frames.pages().stream()
            .flatMap(page -> names(page, true).stream())
            .map(Label::toString)
            .distinct()
            .toList();
    List<String> gone =
        names.stream().map(name -> known.get(Lookup.find("series", name, known))).toList();
    return frames.map(
        page ->
            layers(
                page,
                layer ->
                    gone.contains(layer.name().toString()) && layer.role() != Layer.Role.SETTING
                        ? Stream.empty()
                        : Stream.of(layer)));
  }

  private static double pixels(double value) {
    if (!(value > 0 && value <= LARGEST)) {
      throw new InputException(
          "A line or marker cannot be "
              + value
              + " pixels wide. Give more than 0 and at most 100.");
    }
    return value;
  }

  private static <T> Page oneOrEach(
      Page page, String kind, List<T> settings, BiFunction<Style, T, Style> change) {
    List<T> all =
        settings.size() == 1
            ? Collections.nCopies(names(page, true).size(), settings.get(0))
            : settings;
    return each(
        page, kind, all, (layer, setting) -> layer.style(style -> change.apply(style, setting)));
  }

  private static <T> Page each(
      Page page, String kind, List<T> settings, BiFunction<Layer, T, Layer> change) {
    if (page.failed()) {
      return page;
    }
    List<Label> all = names(page, true);
    List<Label> names = settings.size() == all.size() ? all : names(page, false);
    if (settings.size() != names.size()) {
      throw new InputException(
          "Give one " + kind + " for each series of " + names + ", not " + settings + ".");
    }
    return layers(
        page,
        layer -> {
          int i = layer.role() == Layer.Role.SETTING ? -1 : names.indexOf(layer.name());
          return Stream.of(i < 0 ? layer : change.apply(layer, settings.get(i)));
        });
  }

  private static List<Label> names(Page page, boolean withKeys) {
    return page.layers()
        .filter(
            layer ->
                layer.role() != Layer.Role.SETTING && (withKeys || layer.role() != Layer.Role.KEY))
        .map(Layer::name)
        .distinct()
        .toList();
  }

  private static Page layers(Page page, Function<Layer, Stream<Layer>> change) {
    return page.each(plot -> plot.layers(change));
  }
}
