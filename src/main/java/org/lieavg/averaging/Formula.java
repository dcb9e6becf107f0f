package org.lieavg.averaging;

import java.util.List;
import java.util.Map;
import org.lieavg.InputException;
import org.lieavg.Typeset;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.series.formula.PowerSeries;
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

  /** One component in full, in the notation that models are written in. */
  public String component(String state) {
    return TextLines.of(
        new FormulaText(statement).components().get(statement.form().indexOf(state)));
  }

  /** The number of terms in all the components, with every bracket multiplied out. */
  public int size() {
    return new FormulaText(statement).shown().size();
  }

  /** The value at a time and a point. Outside the model's domain it is NaN or infinite. */
  public double[] value(double t, double... z) {
    return statement.value(t, z);
  }

  /** The same formula, to be evaluated with another value of a symbolic parameter. */
  public Formula with(String parameter, double value) {
    return new Formula(statement.with(parameter, value));
  }

  /** The same formula, written as a sum over the powers of a parameter. */
  public Formula collect(String parameter) {
    statement.requireSymbolic(parameter);
    return new Formula(statement.with(statement.symbol(), statement.form(), parameter));
  }

  /**
   * The series in a parameter, up to a degree. Where the parameter sits inside a function or a
   * denominator, that is expanded; a frequency inside cos ωt is not.
   *
   * @throws InputException if there is no series in whole powers
   */
  public Formula truncate(String parameter, int degree) {
    statement.requireSymbolic(parameter);
    return new Formula(
        statement.with(
            statement.symbol(),
            new PowerSeries(parameter).upTo(statement.form(), degree),
            parameter));
  }

  /** What multiplies one power, perhaps negative, in the series of {@link #truncate}. */
  public Formula coefficient(String parameter, int power) {
    statement.requireSymbolic(parameter);
    return new Formula(
        statement.with(
            "coefficient", new PowerSeries(parameter).coefficient(statement.form(), power), null));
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
