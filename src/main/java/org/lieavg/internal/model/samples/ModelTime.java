package org.lieavg.internal.model.samples;

import org.jspecify.annotations.Nullable;

/**
 * What a model says about its time, for measurements to be laid onto it.
 *
 * @param period NaN if neither the user nor the formulas give one
 * @param unit null if the model names none that is a unit of time
 * @param epoch the moment of t = 0 in days since 1970, if a dated record fixes one; else NaN
 */
public record ModelTime(double period, @Nullable UnitOfTime unit, double epoch) {}
