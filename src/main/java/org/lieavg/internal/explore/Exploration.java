package org.lieavg.internal.explore;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.chart.Chart;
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

  /** By order, for {@link #started}. Another value of a parameter reuses their derivations. */
  private final Map<Integer, AveragedSystem> systems = new HashMap<>();

  /** The plan's model with the present initial values; null once one of those has moved. */
  private @Nullable Model started;

  private int order;
  private @Nullable Chart lastChart;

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

  /** The direct, the averaged and the pulled-back solution. Either method may fail alone. */
  public static Chart solutions(Model model, Supplier<AveragedSystem> system, double until) {
    Chart direct = orFailure(() -> Chart.of(Direct.of(model).until(until).solve()));
    return direct.overlay(
        orFailure(
            () -> {
              Trajectory pullback = Pullback.of(system.get()).until(until).solve();
              // In a frame, the averaged states are not the model's.
              return pullback.averaged().columns().equals(pullback.columns())
                  ? Chart.of(pullback.averaged(), pullback)
                  : Chart.of(pullback);
            }));
  }

  private static Chart orFailure(Supplier<Chart> chart) {
    return chart.get();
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
      systems.clear();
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
    Object value = picture.apply(withParameters(started(), Model::with), this::system);
    lastChart = value instanceof Chart chart ? chart : null;
    return value;
  }

  private Model started() {
    if (started == null) {
      Model model = plan.model();
      for (Slider slider : sliders.stream().filter(Slider::ofState).toList()) {
        model = model.toBuilder().initial(slider.name(), value(slider)).build();
      }
      started = model;
    }
    return started;
  }

  private AveragedSystem system() {
    return withParameters(
        systems.computeIfAbsent(order, n -> Averaging.of(started()).order(n).build()),
        AveragedSystem::with);
  }

  /** A model's or a system's method {@code with}. */
  private interface With<T> {
    T apply(T base, String parameter, double value);
  }

  private <T> T withParameters(T base, With<T> with) {
    T result = base;
    for (Slider slider : sliders) {
      // One that is as in the model stays built into the derivation, which is then smaller.
      if (!slider.ofState()
          && !Objects.equals(value(slider), plan.model().parameters().get(slider.name()))) {
        result = with.apply(result, slider.name(), value(slider));
      }
    }
    return result;
  }
}
