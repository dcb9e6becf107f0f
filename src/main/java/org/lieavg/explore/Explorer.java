package org.lieavg.explore;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Names;
import org.lieavg.internal.explore.Plan;
import org.lieavg.internal.explore.Slider;
import org.lieavg.internal.explore.ThreeSolutions;
import org.lieavg.model.Model;

/**
 * Sliders over a picture that the kernel draws anew at each move. End a cell with an explorer, or
 * pass it to {@code display}. Each call returns a new one.
 *
 * <p>Beside each slider a value can be typed, also one outside its range. A value at which a run
 * fails shows the solution up to there, and the reason.
 */
public final class Explorer extends Facade<Plan> {
  private final Plan plan;

  private Explorer(Plan plan) {
    super(plan);
    this.plan = plan;
  }

  /** Starts an explorer. Unless {@link #slider} names some, each parameter has a slider. */
  public static Explorer of(Model model) {
    return new Explorer(new Plan(model, List.of(), 1, false, null));
  }

  /**
   * Adds a slider for a parameter, or for the initial value of a state. It begins at the model's
   * value, or at the nearer end.
   */
  public Explorer slider(String name, double from, double to) {
    return with(Slider.between(name, plan.model().states().contains(name), from, to));
  }

  /** As {@link #slider(String, double, double)}, in steps of a given size. */
  public Explorer slider(String name, double from, double to, double step) {
    return with(new Slider(name, plan.model().states().contains(name), from, to, step));
  }

  /** The order of averaging to begin with; by default 1. */
  public Explorer order(int order) {
    // For its check of the order.
    Averaging.of(plan.model()).order(order);
    return new Explorer(
        new Plan(plan.model(), plan.sliders(), order, plan.averages(), plan.picture()));
  }

  /**
   * Shows the direct, the averaged and the pulled-back solution up to a time, with a choice of
   * order.
   */
  public Explorer until(double t) {
    return showing(true, (model, system) -> ThreeSolutions.chart(model, system, t));
  }

  /**
   * Shows what a function gives for the model with the sliders' values: a chart, a table, a formula
   * or anything else that a cell can show. What the function prints comes underneath.
   */
  public Explorer show(Function<Model, ? extends @Nullable Object> picture) {
    return showing(false, (model, system) -> picture.apply(model));
  }

  /**
   * As {@link #show(Function)}, with a choice of order. The function also gets the averaged system,
   * which is not derived again for each value.
   */
  public Explorer show(BiFunction<Model, AveragedSystem, ? extends @Nullable Object> picture) {
    return showing(true, (model, system) -> picture.apply(model, system.get()));
  }

  private Explorer showing(
      boolean averages, BiFunction<Model, Supplier<AveragedSystem>, @Nullable Object> picture) {
    return new Explorer(new Plan(plan.model(), plan.sliders(), plan.order(), averages, picture));
  }

  private Explorer with(Slider slider) {
    Model model = plan.model();
    List<String> known =
        Stream.concat(model.parameters().keySet().stream(), model.states().stream()).toList();
    if (!known.contains(slider.name())) {
      throw new InputException(
          "The model has no parameter or state '%s'.%s"
              .formatted(slider.name(), Names.suggest(slider.name(), known)));
    }
    double range = slider.to() - slider.from();
    if (!(Double.isFinite(range) && slider.step() > 0 && slider.step() <= range)) {
      throw new InputException(
          "The slider for %s cannot go from %s to %s. Give finite ends, the lower first, and a step that fits between them."
              .formatted(slider.name(), slider.from(), slider.to()));
    }
    Stream<Slider> others =
        plan.sliders().stream().filter(other -> !other.name().equals(slider.name()));
    List<Slider> sliders = Stream.concat(others, Stream.of(slider)).toList();
    return new Explorer(new Plan(model, sliders, plan.order(), plan.averages(), plan.picture()));
  }

  @Override
  public String toString() {
    return "Explorer of " + plan.model().name() + "; show it in a notebook";
  }
}
