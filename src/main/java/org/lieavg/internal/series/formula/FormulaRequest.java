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
 */
public record FormulaRequest(
    Definition model,
    Truncation truncation,
    Set<String> wanted,
    boolean decimal,
    @Nullable String small,
    int degree) {

  /** Everything symbolic, exact if possible, and nothing dropped. */
  public static FormulaRequest of(Definition model, Truncation truncation) {
    return new FormulaRequest(model, truncation, model.parameters().keySet(), false, null, 0);
  }

  public FormulaRequest symbolic(List<String> names) {
    names.forEach(this::requireParameter);
    return new FormulaRequest(model, truncation, Set.copyOf(names), decimal, small, degree);
  }

  public FormulaRequest inDecimals() {
    return new FormulaRequest(model, truncation, wanted, true, small, degree);
  }

  public FormulaRequest upTo(String parameter, int highest) {
    requireParameter(parameter);
    if (small != null && !small.equals(parameter)) {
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
        small == null ? highest : Math.min(degree, highest));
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
