package org.lieavg.internal.symbolic.time;

import java.util.BitSet;
import java.util.function.ToDoubleFunction;

/** Quadrature by a polynomial on each piece of a {@link Grid}, for functions with kinks. */
public final class PiecewiseQuadrature implements Quadrature<PiecewiseQuadrature> {
  private final Grid grid;
  private final BitSet rough = new BitSet();

  public PiecewiseQuadrature(Grid grid) {
    this.grid = grid;
  }

  public Grid grid() {
    return grid;
  }

  @Override
  public int size() {
    return grid.size();
  }

  @Override
  public double[] nodes() {
    return grid.nodes();
  }

  double mean(double[] f, double allowed) {
    grid.markRough(f, allowed, rough);
    return average(f);
  }

  @Override
  public double integrate(double[] f, double allowed, double[] integral) {
    double mean = mean(f, allowed);
    Chebyshev rule = grid.rule;
    double[] areas = new double[rule.size + 1];
    double start = 0;
    for (int piece = 0; piece < grid.pieces(); piece++) {
      int offset = piece * rule.size;
      double half = grid.width(piece) / 2;
      rule.integrate(f, offset, areas);
      for (int i = 0; i < rule.size; i++) {
        integral[offset + i] = start + half * (areas[i] - mean * (1 + rule.nodes[i]));
      }
      start += half * (areas[rule.size] - 2 * mean);
    }
    double level = average(integral);
    for (int i = 0; i < integral.length; i++) {
      integral[i] -= level;
    }
    return mean;
  }

  private double average(double[] values) {
    double[] weights = grid.rule.integral[grid.rule.size];
    double sum = 0;
    for (int piece = 0; piece < grid.pieces(); piece++) {
      sum += grid.width(piece) / 2 * Chebyshev.dot(weights, values, piece * weights.length);
    }
    return sum;
  }

  @Override
  public double integralCost() {
    return 2.0 * size() * grid.rule.size;
  }

  @Override
  public ToDoubleFunction<double[]> at(double phase) {
    return grid.at(phase)::interpolate;
  }

  @Override
  public boolean isResolved() {
    return rough.isEmpty();
  }

  @Override
  public void reset() {
    rough.clear();
  }

  @Override
  public PiecewiseQuadrature finer() {
    return new PiecewiseQuadrature(grid.halved(rough));
  }
}
