package org.lieavg.internal.explore;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.model.Model;

/**
 * What an explorer was asked for.
 *
 * @param sliders empty for one on each parameter
 * @param order the order to begin with
 * @param averages whether the picture uses the averaged system, and so has a choice of order
 * @param picture gives what to show, from the model and from its averaged system on demand
 */
public record Plan(
    Model model,
    List<Slider> sliders,
    int order,
    boolean averages,
    @Nullable BiFunction<Model, Supplier<AveragedSystem>, @Nullable Object> picture) {}
