package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Node;

/**
 * Finds the bifurcations within one step of a branch, by bisection on the number of unstable modes.
 * A count needs no test function for each kind, and is not fooled by a neutral saddle.
 */
public final class BifurcationSearch {
  private static final double LOCATED = 1e-9;

  /** Changes closer than this along the branch are one bifurcation, blurred by rounding. */
  private static final double DISTINCT = 1e-5;

  /** The same names as the public enum has. */
  public enum Kind {
    FOLD,
    BRANCH_POINT,
    TORUS,
    PERIOD_DOUBLING
  }

  private record Bracket(Node before, Node after) {}

  private BifurcationSearch() {}

  static List<Node> between(Node from, Node to, ArclengthContinuation path) {
    boolean turning = from.rising() != to.rising();
    List<Node> found = new ArrayList<>();
    Node left = from;
    for (int k = 0; k < 2 * from.tangent().length && modes(left) != modes(to); k++) {
      int count = modes(left);
      Bracket bracket = narrow(left, to, node -> modes(node) == count, path);
      left = bracket.after();
      boolean losing = modes(left) > count;
      Node stabler = losing ? bracket.before() : left;
      Multipliers unstable = (losing ? left : bracket.before()).multipliers();
      // A mode that was neutral at the very start of the step has not crossed within it.
      boolean atStart =
          from.multipliers().degenerate() && path.distance(from.u(), left.u()) < DISTINCT;
      if (!atStart && found.stream().noneMatch(n -> path.distance(n.u(), stabler.u()) < DISTINCT)) {
        found.add(marked(stabler, kind(unstable.criticalAngle(), turning)));
      }
    }
    if (turning && found.isEmpty()) {
      // The tip of a pitchfork: the branch turns, and a multiplier touches 1 without crossing.
      Node tip = narrow(from, to, node -> node.rising() == from.rising(), path).before();
      found.add(marked(tip, Kind.BRANCH_POINT));
    }
    return found;
  }

  private static Bracket narrow(
      Node from, Node to, Predicate<Node> early, ArclengthContinuation path) {
    double[] chord = Vectors.plus(to.u(), -1, from.u());
    Node before = from;
    Node after = to;
    for (double width = path.distance(from.u(), to.u()); width > LOCATED; width /= 2) {
      Node middle = path.correct(Vectors.times(0.5, Vectors.plus(before.u(), 1, after.u())), chord);
      if (middle == null) {
        // Only very near a branch point, where the equations are singular.
        break;
      } else if (early.test(middle)) {
        before = middle;
      } else {
        after = middle;
      }
    }
    return new Bracket(before, after);
  }

  private static int modes(Node node) {
    return node.multipliers().unstableModes();
  }

  private static Kind kind(double angle, boolean turning) {
    if (angle == 0) {
      return turning ? Kind.FOLD : Kind.BRANCH_POINT;
    }
    return angle == Math.PI ? Kind.PERIOD_DOUBLING : Kind.TORUS;
  }

  private static Node marked(Node node, Kind kind) {
    return new Node(
        node.root(), node.depths(), node.parameter(), node.tangent(), node.multipliers(), kind);
  }
}
