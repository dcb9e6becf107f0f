package org.lieavg.internal.symbolic.time;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Work;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * An interval cut at every kink and jump, and further as needed, with Chebyshev nodes on each
 * piece.
 */
public final class Grid {
  /** The error allowed in the integral over one piece, relative to the function's size. */
  static final double TOLERANCE = 1e-14;

  /** A formula that needs a piece shorter than this share of the interval is singular. */
  private static final double NARROWEST = 1e-12;

  private static final int MAX_NODES = 2_000_000;

  /** The search for hidden pulses: their least height and width, as shares, and its effort. */
  private static final double VISIBLE = 1e-7;

  private static final double FINEST_PULSE = 1e-10;
  private static final int PROBES = 8192;

  /** Where an interval is probed: not at a round time, where a jump may be. */
  private static final double OFF_CENTRE = 0.382;

  /** The operations that one node of a formula costs when it is not compiled. */
  private static final int INTERPRETED = 20;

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
    double[] values = sample(formula);
    double sup = Arrays.stream(values).map(Math::abs).max().orElse(0);
    BitSet rough = new BitSet();
    double allowed = Math.max(TOLERANCE * length(), resolution());
    markRough(values, sup * allowed, rough);
    markRough(Arrays.stream(values).map(v -> Math.pow(v / sup, power)).toArray(), allowed, rough);
    if (rough.isEmpty()) {
      markHidden(formula, values, sup, rough);
    }
    for (int piece : rough.stream().toArray()) {
      if (width(piece) < NARROWEST * length()) {
        throw singular(formula, edges[piece]);
      }
    }
    return rough;
  }

  /** A smooth pulse can hide between the nodes: halves every interval that could hold one. */
  private void markHidden(Expr formula, double[] values, double sup, BitSet rough) {
    Sharpness sharpness = new Sharpness(formula);
    double visible = sup * Math.max(VISIBLE, PROBES * resolution() / length());
    Deque<Range> open = new ArrayDeque<>(List.of(new Range(edges[0], edges[pieces()])));
    for (int probes = 0; probes < PROBES && !open.isEmpty(); probes++) {
      Range times = open.remove();
      double t = times.low() + OFF_CENTRE * times.width();
      Point point = at(t);
      if (Math.abs(point.interpolate(values) - Evaluator.at(formula, t)) > visible
          && width(point.piece) > FINEST_PULSE * length()) {
        rough.set(point.piece);
      } else if (times.width() > FINEST_PULSE * length()
          && sharpness.within(times)
          && times.of(formula).width() > visible) {
        open.add(new Range(times.low(), times.middle()));
        open.add(new Range(times.middle(), times.high()));
      }
    }
  }

  /** Far from t = 0 the rounding of t itself makes every formula rough. */
  private double resolution() {
    return 16 * Math.ulp(Math.max(Math.abs(edges[0]), Math.abs(edges[pieces()])));
  }

  /** The formula's values at the nodes. */
  public double[] sample(Expr formula) {
    Work.charge((double) INTERPRETED * formula.size() * size());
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

  /** Marks the pieces on which the integral may err by more than is allowed. */
  void markRough(double[] values, double allowed, BitSet rough) {
    for (int piece = 0; piece < pieces(); piece++) {
      if (rule.tail(values, piece * rule.size) * width(piece) > allowed) {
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
