package org.lieavg.internal.time;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Printer;

/**
 * An interval cut at every kink and jump, and further as needed, with Chebyshev nodes on each
 * piece.
 */
public final class Grid {
  /** The error allowed in the integral over one piece, relative to the function's size. */
  private static final double TOLERANCE = 1e-14;

  private static final double NARROWEST = 1e-12;
  private static final int MAX_NODES = 2_000_000;
  private static final int PROBES = 4096;

  final Chebyshev rule;
  private final double[] edges;

  private Grid(double[] edges, Chebyshev rule) {
    this.edges = edges;
    this.rule = rule;
    if ((long) pieces() * rule.size > MAX_NODES) {
      throw new ComputationException(
          "The forcing needs more than "
              + MAX_NODES
              + " nodes in a period, which is the limit."
              + " Use a coarser forcing, or a shorter period.");
    }
  }

  /** A grid that resolves formulas in t to rounding, and their powers up to the given one. */
  public static Grid of(List<Expr> formulas, double from, double to, int power) {
    double[] edges = Kinks.edges(formulas, from, to);
    Grid grid = new Grid(edges, Chebyshev.of(edges.length > 500 ? 8 : edges.length > 40 ? 12 : 20));
    for (Expr formula : formulas) {
      for (BitSet rough = grid.rough(formula, power);
          !rough.isEmpty();
          rough = grid.rough(formula, power)) {
        grid = grid.halved(rough);
      }
    }
    return grid;
  }

  private BitSet rough(Expr formula, int power) {
    Interrupts.check();
    double[] values = sample(formula);
    double sup = Arrays.stream(values).map(Math::abs).max().orElse(0);
    BitSet rough = new BitSet();
    markRough(values, sup, rough);
    markRough(Arrays.stream(values).map(v -> Math.pow(v / sup, power)).toArray(), 1, rough);
    if (rough.isEmpty() && TimeParts.canSpike(formula)) {
      // A smooth spike can hide between the nodes.
      for (int i = 0; i < PROBES; i++) {
        double t = edges[0] + length() * (i + 0.382) / PROBES;
        Point point = at(t);
        if (Math.abs(point.interpolate(values) - Evaluator.at(formula, t)) > 1e-7 * sup
            && width(point.piece) > 1e-3 * length() / PROBES) {
          rough.set(point.piece);
        }
      }
    }
    for (int piece : rough.stream().toArray()) {
      if (width(piece) < NARROWEST * length()) {
        throw singular(formula, edges[piece]);
      }
    }
    return rough;
  }

  /** The formula's values at the nodes. */
  public double[] sample(Expr formula) {
    double[] values = nodes();
    for (int i = 0; i < values.length; i++) {
      double t = values[i];
      values[i] = Evaluator.at(formula, t);
      if (!Double.isFinite(values[i])) {
        throw singular(formula, t);
      }
    }
    return values;
  }

  private InputException singular(Expr formula, double t) {
    return new InputException(
        "The forcing term "
            + Printer.brief(formula)
            + " is infinite or undefined near t = "
            + Printer.rounded(t, 6)
            + (edges[0] == 0 && length() == 1 ? " (t in periods)" : "")
            + ". Keep the forcing finite at all times.");
  }

  void markRough(double[] values, double size, BitSet rough) {
    for (int piece = 0; piece < pieces(); piece++) {
      if (rule.tail(values, piece * rule.size) * width(piece) > TOLERANCE * size * length()) {
        rough.set(piece);
      }
    }
  }

  /** The grid with the given pieces cut in two. */
  Grid halved(BitSet pieces) {
    DoubleArrayList next = new DoubleArrayList(edges);
    pieces.stream().forEach(piece -> next.add(edges[piece] + width(piece) / 2));
    next.unstableSort(null);
    return new Grid(next.toDoubleArray(), rule);
  }

  public double[] nodes() {
    double[] nodes = new double[size()];
    for (int i = 0; i < nodes.length; i++) {
      int piece = i / rule.size;
      nodes[i] = edges[piece] + width(piece) * (1 + rule.nodes[i % rule.size]) / 2;
    }
    return nodes;
  }

  public double[] edges() {
    return edges.clone();
  }

  public int size() {
    return pieces() * rule.size;
  }

  int pieces() {
    return edges.length - 1;
  }

  double width(int piece) {
    return edges[piece + 1] - edges[piece];
  }

  private double length() {
    return edges[pieces()] - edges[0];
  }

  /** The place of a time within the interval. */
  public Point at(double t) {
    int found = Arrays.binarySearch(edges, t);
    int piece = Math.max(0, Math.min(pieces() - 1, found >= 0 ? found : -found - 2));
    return new Point(piece, rule.weights(2 * (t - edges[piece]) / width(piece) - 1));
  }

  /** The place of a time on a grid over the phases 0 to 1. */
  public Point atPhaseOf(double t, double period) {
    return at(t / period - Math.floor(t / period));
  }

  /** One time, at which any function on the grid can be read. */
  public static final class Point {
    private final int piece;
    private final double[] weights;

    private Point(int piece, double[] weights) {
      this.piece = piece;
      this.weights = weights;
    }

    double interpolate(double[] values) {
      return Chebyshev.dot(weights, values, piece * weights.length);
    }
  }
}
