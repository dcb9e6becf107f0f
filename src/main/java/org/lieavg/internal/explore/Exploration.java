package org.lieavg.internal.explore;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.chart.Chart;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.FailedPlots;
import org.lieavg.internal.chart.figure.Frames;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.run.Unfinished;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;

/** One set of live controls: their present values, and the picture for those. Not thread-safe. */
public final class Exploration {
  private static final int MAX_SLIDERS = 40;
  private static final int HIGHEST_ORDER = 8;

  private final Plan plan;
  private final BiFunction<Model, Supplier<AveragedSystem>, @Nullable Object> picture;
  private final List<Slider> sliders;
  private final Map<Slider, Double> values = new LinkedHashMap<>();

  /** The plan's model with the present initial values; null once one of those has moved. */
  private @Nullable Model started;

  private int order;
  private @Nullable Frames lastChart;

  public Exploration(Plan plan) {
    if (plan.picture() == null) {
      throw new InputException(
          "The explorer has nothing to show. Add until(...), or show(m -> ...).");
    }
    this.plan = plan;
    picture = plan.picture();
    order = plan.order();
    sliders =
        plan.sliders().isEmpty()
            ? plan.model().parameters().entrySet().stream()
                .map(e -> Slider.around(e.getKey(), e.getValue()))
                .toList()
            : plan.sliders();
    if (sliders.size() > MAX_SLIDERS) {
      throw new InputException(
          "That would be %s sliders. Name at most %s, as in slider(\"%s\", from, to)."
              .formatted(sliders.size(), MAX_SLIDERS, sliders.get(0).name()));
    }
    sliders.forEach(slider -> values.put(slider, slider.start(plan.model())));
  }

  public List<Slider> sliders() {
    return sliders;
  }

  public double value(Slider slider) {
    return Objects.requireNonNull(values.get(slider));
  }

  public void set(Slider slider, double value) {
    values.put(slider, value);
    if (slider.ofState()) {
      started = null;
    }
  }

  /** The orders to choose from are 1 to this; 0 if there is no choice. */
  public int highestOrder() {
    return plan.averages() ? Math.max(HIGHEST_ORDER, plan.order()) : 0;
  }

  public int order() {
    return order;
  }

  public void order(int next) {
    order = next;
  }

  /** The present values, in words. */
  public String settings() {
    return Stream.concat(
            sliders.stream().map(s -> s.label() + " = " + Printer.rounded(value(s), 12)),
            plan.averages() ? Stream.of("order " + order) : Stream.empty())
        .collect(Collectors.joining(", "));
  }

  /** What to show for the present values. For a run that fails, it is a chart of what there is. */
  public @Nullable Object draw() {
    try {
      Model model = model();
      Object value = picture.apply(model, () -> averaged(model));
      lastChart = value instanceof Chart chart ? Internals.of(chart) : null;
      return value;
    } catch (InputException | ComputationException e) {
      if (lastChart == null && Unfinished.of(e).isEmpty()) {
        throw e;
      }
      return Internals.wrap(Chart.class, FailedPlots.chart(e, lastChart));
    }
  }

  /** Changes of parameters come last, since they share what has been compiled and derived. */
  private Model model() {
    if (started == null) {
      started = plan.model();
      for (Slider slider : sliders.stream().filter(Slider::ofState).toList()) {
        started = started.toBuilder().initial(slider.name(), value(slider)).build();
      }
    }
    Model model = started;
    for (Slider slider : sliders) {
      Double own = model.parameters().get(slider.name());
      if (own != null && own != value(slider)) {
        model = model.with(slider.name(), value(slider));
      }
    }
    return model;
  }

  private AveragedSystem averaged(Model model) {
    Averaged kept = Averaged.kept(Internals.of(model), new Truncation(order, order, false));
    return Internals.wrap(AveragedSystem.class, kept);
  }
}
