package org.lieavg.internal.model;

import java.util.List;
import java.util.Map;
import org.lieavg.internal.symbolic.expression.Expr;

/** A change of variables x = f(t, z), and the model's equations in z. Parameters stay symbols. */
public interface Change {
  /** The names of the z. */
  List<String> states();

  /** The rates z'. */
  List<Expr> equations();

  /** The user's states x, as formulas in t and z. */
  List<Expr> forward();

  /** The z as formulas in t and x; empty if they can only be found numerically. */
  List<Expr> inverse();

  /** The z of a given x. */
  double[] backward(double t, double[] x, Map<String, Double> parameters);
}
