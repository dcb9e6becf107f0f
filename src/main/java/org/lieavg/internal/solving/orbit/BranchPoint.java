package org.lieavg.internal.solving.orbit;

import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.solving.run.ExtremesAndMeans;

/**
 * One orbit of a branch, in the model's own states.
 *
 * @param solution null on the averaged curve
 */
public record BranchPoint(
    double parameter,
    Newton.Outcome root,
    double[] start,
    ExtremesAndMeans extremes,
    Multipliers multipliers,
    BifurcationSearch.@Nullable Kind bifurcation,
    @Nullable PeriodicSolution solution) {
  BranchPoint(
      ArclengthContinuation.Node node,
      double[] start,
      ExtremesAndMeans extremes,
      @Nullable PeriodicSolution solution) {
    this(
        node.parameter(),
        node.root(),
        start,
        extremes,
        node.multipliers(),
        node.bifurcation(),
        solution);
  }
}
