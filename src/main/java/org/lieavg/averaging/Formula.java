package org.lieavg.averaging;

import java.util.List;
import java.util.Map;
import org.lieavg.InputException;
import org.lieavg.Typeset;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.series.source.Listing;
import org.lieavg.internal.series.typeset.FormulaText;
import org.lieavg.internal.series.typeset.TextLines;
import org.lieavg.internal.symbolic.expression.LatexLines;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/**
 * One closed formula with a component for each state: a field, a term or a corrector. Immutable.
 */
public final class Formula extends Facade<NamedFormula> implements Typeset {
  private final NamedFormula statement;

  Formula(NamedFormula statement) {
    super(statement);
    this.statement = statement;
  }

  /** The variables, in the order of the components. */
  public List<String> states() {
    return statement.form().states();
  }

  /** The parameters that are symbols, with the values that {@link #value} gives them. */
  public Map<String, Double> parameters() {
    return statement.parameters();
  }

  /**
   * One component in full, in the notation that models are written in. For a complex state b, ask
   * for b, b_re or b_im.
   */
  public String component(String state) {
    return TextLines.of(new FormulaText(statement).component(state));
  }

  /** The number of terms in all the components, with every bracket multiplied out. */
  public int size() {
    return new FormulaText(statement).shown().size();
  }

  /**
   * The value at a time and a point. Outside the model's domain it is NaN or infinite.
   *
   * @throws InputException if the parameters were moved to where the formula does not hold
   */
  public double[] value(double t, double... z) {
    return statement.value(t, z);
  }

  /** The same formula, to be evaluated with another value of a symbolic parameter. */
  public Formula with(String parameter, double value) {
    return new Formula(statement.with(parameter, value));
  }

  /**
   * The same formula, written as a sum over the powers of a parameter. It says from which power on
   * a higher order would change it.
   */
  public Formula collect(String parameter) {
    return new Formula(statement.collect(parameter));
  }

  /**
   * The series in a parameter, up to a degree. Where the parameter sits inside a function or a
   * denominator, that is expanded; a frequency inside cos ωt is not. If a higher order would change
   * a power that is kept, the formula says so.
   *
   * @throws InputException if there is no series in powers of the parameter
   */
  public Formula truncate(String parameter, int degree) {
    return new Formula(statement.truncate(parameter, degree));
  }

  /**
   * What multiplies one power, perhaps negative, in the series of {@link #truncate}. If no order
   * completes that power, the result says so.
   *
   * @throws InputException if the power was cut off, or needs a higher order; see {@link
   *     Averaging#through}
   */
  public Formula coefficient(String parameter, int power) {
    return coefficient(parameter, (double) power);
  }

  /** As {@link #coefficient(String, int)}, for a power such as 1.5. */
  public Formula coefficient(String parameter, double power) {
    return new Formula(statement.coefficient(parameter, power));
  }

  /** Where this formula holds, and which of its powers are incomplete. It is shown with these. */
  public List<String> warnings() {
    return List.copyOf(statement.notes());
  }

  /**
   * The functions f1, f2, ... that stand for integrals of a forcing that is not trigonometric, over
   * one period: a column t, and one for each. They are numbered anew in each formula.
   */
  public Table functions() {
    return statement.functions();
  }

  /**
   * The system z' = this formula, with the symbolic parameters as its own and no initial values.
   */
  public Model toModel() {
    String name =
        statement.model().name()
            + ", "
            + (statement.symbol().isEmpty() ? "averaged" : statement.symbol());
    return Internals.wrap(Model.class, Listing.draft(statement, name).resolve());
  }

  /** The components. What is too long to read gives way to a count. */
  @Override
  public String latex() {
    return new FormulaText(statement).typeset(LatexLines.folded()).toString();
  }

  @Override
  public String toString() {
    return String.join("\n", new FormulaText(statement).text(true));
  }
}
