package org.lieavg.internal.chart.figure;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.chart.text.Label;

/** All of a chart: a page for each value of its slider, or one page and no values. */
public record Frames(Label name, List<Double> values, List<Page> pages) {
  public static Frames of(Page page) {
    return new Frames(Label.NONE, List.of(), List.of(page));
  }

  public static Frames of(Plot plot) {
    return of(Page.of(plot));
  }

  /** One chart made of several, frame by frame. Those without a slider are the same in each. */
  public static Frames combine(List<Frames> charts, Function<List<Page>, Page> combination) {
    List<Frames> sliding = charts.stream().filter(Frames::slides).toList();
    if (sliding.isEmpty()) {
      return of(combination.apply(charts.stream().map(Frames::first).toList()));
    }
    Frames lead = sliding.get(0);
    if (!sliding.stream().allMatch(c -> c.name.equals(lead.name) && c.values.equals(lead.values))) {
      throw new InputException(
          "Charts with different sliders cannot be combined. Combine them inside one slider.");
    }
    List<Page> pages =
        IntStream.range(0, lead.pages.size())
            .mapToObj(i -> charts.stream().map(c -> c.pages.get(c.slides() ? i : 0)).toList())
            .map(combination)
            .toList();
    return new Frames(lead.name, lead.values, pages);
  }

  public boolean slides() {
    return !values.isEmpty();
  }

  public Page first() {
    return pages.get(0);
  }

  public String value(int frame) {
    return Coordinates.rounded(values.get(frame), 10);
  }

  /** Which frame this is, such as "k = 0.5". */
  public Label caption(int frame) {
    return name.plus(" = " + value(frame));
  }

  public Frames map(UnaryOperator<Page> change) {
    return new Frames(name, values, pages.stream().map(change).toList());
  }

  public List<String> warnings() {
    return IntStream.range(0, pages.size())
        .boxed()
        .flatMap(
            i ->
                pages.get(i).warnings().stream()
                    .map(warning -> slides() ? caption(i) + ": " + warning : warning))
        .toList();
  }

  @Override
  public String toString() {
    Page page = first();
    StringBuilder text = new StringBuilder("Chart");
    if (!page.title().isEmpty()) {
      text.append(" \"").append(page.title()).append('"');
    }
    for (int i = 0; i < page.plots().size(); i++) {
      Plot plot = page.plots().get(i);
      text.append(i > 0 ? ";" : "").append(page.letter(i).isEmpty() ? "" : " " + page.letter(i));
      String shown = Names.list(plot.panels().stream().map(Panel::name).toList());
      if (!shown.isEmpty() && !plot.x().label().isEmpty()) {
        text.append(" of ").append(shown).append(" against ").append(plot.x().label());
      }
      String layers =
          Names.list(
              plot.layers()
                  .map(layer -> layer.name().toString())
                  .filter(name -> !name.isEmpty())
                  .distinct()
                  .toList());
      text.append(layers.isEmpty() ? "" : ": " + layers);
    }
    if (slides()) {
      text.append(", for ").append(values.size()).append(" values of ").append(name);
    }
    warnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString();
  }
}
