package org.lieavg.averaging;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.Typeset;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.series.formula.FormulaRequest;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.internal.series.typeset.FormulaText;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.method.SeriesMethod;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.LatexLines;
import org.lieavg.model.Model;

/**
 * The autonomous system z' = Z(z) that stands for a model, with the change of variables x = Φ_t(z)
 * between them. Immutable, and safe to share between threads. At a point outside the model's domain
 * its functions throw an {@link InputException} that names the term.
 */
public final class AveragedSystem extends Facade<Averaged> implements Typeset {
  static {
    Internals.lend(AveragedSystem.class, Averaged.class, AveragedSystem::new);
  }

  private final Averaged averaged;
  private final Definition model;

  AveragedSystem(Averaged averaged) {
    super(averaged);
    this.averaged = averaged;
    this.model = averaged.model();
  }

  /** The model that was averaged. */
  public Model model() {
    return Internals.wrap(Model.class, model);
  }

  /**
   * The names of the components of z: the model's states, or its frame's variables. If the model
   * has slow time written in t, or tones with a slow beat, a last state t_slow with rate 1 stands
   * for it.
   */
  public List<String> states() {
    return averaged.form().states();
  }

  /** The order n. */
  public int order() {
    return averaged.truncation().order();
  }

  /** The number m of correctors. */
  public int correctors() {
    return averaged.truncation().correctors();
  }

  /** The gauge. */
  public Gauge gauge() {
    return averaged.truncation().stroboscopic() ? Gauge.STROBOSCOPIC : Gauge.ZERO_MEAN;
  }

  /** The averaged field Z(z) = U_1 + ... + U_n, equation (3.2). */
  public double[] rates(double... z) {
    double[] out = new double[z.length];
    averaged.bind(point(z)).rates(0, z, out);
    return finite(out, z);
  }

  /** The term U_k = Y0^(k)/k! at z, equation (3.3), for k from 1 to the order. */
  public double[] term(int k, double... z) {
    if (k < 1 || k > order()) {
      throw new InputException(
          "There is no term " + k + ". Choose one from 1 to the order, " + order() + ".");
    }
    return finite(averaged.bind(point(z)).term(k, z), z);
  }

  /** The Jacobian DZ(z), by rows. */
  public double[][] jacobian(double... z) {
    double[][] matrix = Jacobian.dense(averaged.bind(point(z)), 0, z);
    Arrays.stream(matrix).forEach(row -> finite(row, z));
    return matrix;
  }

  /** The model's states x = Φ_t(z), Theorem 2.9. */
  public double[] pullback(double t, double... z) {
    double[] y = new double[z.length];
    averaged.bind(point(z)).pullback(time(t)).apply(t, z, y);
    double[] x = new double[model.states().size()];
    Variables.toUser(model).apply(t, y, x);
    return finite(x, z);
  }

  /** The z of the model's states x, by the inverse series of Proposition 4.2. */
  public double[] inverse(double t, double... x) {
    double[] y =
        Variables.toStandard(
            model, averaged.form(), time(t), Definition.point("The point", x, model.states()));
    double[] z = new double[y.length];
    averaged.bind(y).inverse(t).apply(t, y, z);
    return finite(z, y);
  }

  /**
   * The system for another value of one parameter. The first change of a parameter derives the
   * system again with it left open, and later ones are nearly free, unless it shapes the forcing in
   * a way that {@link Formulas} cannot keep symbolic either.
   */
  public AveragedSystem with(String parameter, double value) {
    return new AveragedSystem(averaged.with(Map.of(parameter, value)));
  }

  private double[] point(double[] z) {
    return Definition.point("The point", z, states());
  }

  private static double time(double t) {
    if (!Double.isFinite(t)) {
      throw new InputException("The time is " + t + ". Give a finite number.");
    }
    return t;
  }

  private double[] finite(double[] values, double[] at) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      if (!averaged.hasTones()) {
        ForcedFlow.standard(model).domain().requireInside(0, at);
      }
      throw new InputException(
          "The series is not finite at "
              + Arrays.toString(at)
              + ", where the model or a derivative of it is singular. Choose another point.");
    }
    return values;
  }

  /**
   * The averaged equations with the parameters' values put in, or else why they have no closed
   * form. For symbols, see {@link Averaging#formulas}.
   */
  @Override
  public String latex() {
    LatexLines lines = LatexLines.folded().note(toString());
    try {
      Truncation field = new Truncation(order(), 0, gauge() == Gauge.STROBOSCOPIC);
      FormulaRequest numbers = FormulaRequest.of(model, field).symbolic(List.of()).inDecimals();
      return FormulaText.equations(new SymbolicExpansion(numbers), lines).toString();
    } catch (InputException | ComputationException e) {
      return lines.note(String.valueOf(e.getMessage())).toString();
    }
  }

  @Override
  public String toString() {
    return model.name()
        + ", averaged to order "
        + order()
        + " with "
        + correctors()
        + (correctors() == 1 ? " corrector" : " correctors")
        + (gauge() == Gauge.STROBOSCOPIC ? ", stroboscopic" : "")
        + (correctors() > order() ? ". " + SeriesMethod.secular(averaged) : "")
        + (averaged.slowAngles().isEmpty() ? "" : ". " + String.join(" ", averaged.slowAngles()));
  }
}
