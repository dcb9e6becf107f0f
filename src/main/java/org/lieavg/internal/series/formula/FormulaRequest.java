package org.lieavg.internal.series.formula;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Truncation;

/**
 * Which formulas to derive.
 *
 * @param wanted the parameters to keep as symbols, where the forcing allows it
 * @param small the parameter whose powers beyond the degree are dropped, if any
 * @param complete whether the order is to be the one that completes that degree
 */
public record FormulaRequest(
    Definition model,
    Truncation truncation,
    Set<String> wanted,
    boolean decimal,
    @Nullable String small,
    double degree,
    boolean complete) {

  /** Everything symbolic, exact if possible, and nothing dropped. */
  public static FormulaRequest of(Definition model, Truncation truncation) {
    return new FormulaRequest(
        model, truncation, model.parameters().keySet(), false, null, 0, false);
  }

  public FormulaRequest symbolic(List<String> names) {
    names.forEach(this::requireParameter);
    return new FormulaRequest(
        model, truncation, Set.copyOf(names), decimal, small, degree, complete);
  }

  public FormulaRequest inDecimals() {
    return new FormulaRequest(model, truncation, wanted, true, small, degree, complete);
  }

  /** With the order that completes a power, and without the powers beyond it. */
  public FormulaRequest through(String parameter, double power) {
    requireParameter(parameter);
    if (!Double.isFinite(power)) {
      throw new InputException(
          "The power of " + parameter + " is " + power + ". Give a finite number.");
    }
    return new FormulaRequest(model, truncation, wanted, decimal, parameter, power, true);
  }

  FormulaRequest at(Truncation next) {
    return new FormulaRequest(model, next, wanted, decimal, small, degree, complete);
  }

  public FormulaRequest upTo(String parameter, int highest) {
    requireParameter(parameter);
    if (small != null && (complete || !small.equals(parameter))) {
      throw new InputException(
          "These formulas are already truncated in "
              + small
              + ". Truncate a single formula in "
              + parameter
              + " instead.");
    }
    return new FormulaRequest(
        model,
        truncation,
        wanted,
        decimal,
        parameter,
        small == null ? highest : Math.min(degree, highest),
        false);
  }

  private void requireParameter(String name) {
    if (!model.parameters().containsKey(name)) {
      throw new InputException(
          "The model has no parameter '"
              + name
              + "'."
              + Names.suggest(name, model.parameters().keySet()));
    }
  }
}
