package org.lieavg.io;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.averaging.Formula;
import org.lieavg.averaging.Formulas;
import org.lieavg.internal.Internals;
import org.lieavg.internal.files.xpp.AveragedOde;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.internal.series.source.JavaSource;
import org.lieavg.internal.series.source.Listing;
import org.lieavg.internal.series.source.PythonSource;
import org.lieavg.internal.series.typeset.FormulaText;
import org.lieavg.internal.symbolic.expression.LatexCharacters;
import org.lieavg.internal.symbolic.expression.LatexLines;

/**
 * Formulas in full, as text for other tools. Each method returns the contents of a file.
 *
 * <pre>{@code
 * Files.writeString(Path.of("averaged.py"), Export.python(Averaging.of(model).order(3).formulas()));
 * }</pre>
 */
public final class Export {
  private Export() {}

  /**
   * The averaged equations in the notation that models are written in; other lines start with #.
   */
  public static String text(Formulas formulas) {
    SymbolicExpansion symbolic = Internals.of(formulas);
    List<String> lines =
        new ArrayList<>(List.of("# " + symbolic.title().replaceAll("\\p{Cntrl}|\\R", " ")));
    symbolic.frame().forEach((state, formula) -> lines.add("# " + state + " = " + formula));
    return String.join("\n", lines) + "\n" + text(formulas.field());
  }

  /** One line for each component of a formula; other lines start with #. */
  public static String text(Formula formula) {
    return String.join("\n", new FormulaText(Internals.of(formula)).text(false)) + "\n";
  }

  /** The averaged equations as an align* environment, which needs the package amsmath. */
  public static String latex(Formulas formulas) {
    SymbolicExpansion symbolic = Internals.of(formulas);
    return aligned(FormulaText.equations(symbolic, LatexLines.complete().note(symbolic.title())));
  }

  /** One formula as an align* environment, which needs the package amsmath. */
  public static String latex(Formula formula) {
    return aligned(new FormulaText(Internals.of(formula)).typeset(LatexLines.complete()));
  }

  private static String aligned(LatexLines lines) {
    return "{\\allowdisplaybreaks\n\\begin{align*}\n"
        + LatexCharacters.checked(
            lines.rows(), "the names of the model, its states and its parameters")
        + "\n\\end{align*}}\n";
  }

  /**
   * A file that XPPAUT runs and {@link OdeFile} reads. It starts from the averaged initial state,
   * and gives the pullback of a state x as the auxiliary quantity x_full.
   *
   * @throws InputException if the averaged equations are larger than XPPAUT can hold
   */
  public static String ode(Formulas formulas) {
    return AveragedOde.text(Internals.of(formulas));
  }

  /**
   * A class {@code Averaged} that needs only the JDK, with the symbolic parameters as fields and
   * the methods {@code rates(t, z)}, {@code pullback(t, z)} and {@code inverse(t, x)}.
   *
   * @throws InputException if the formulas are larger than a class can hold
   */
  public static String java(Formulas formulas) {
    return JavaSource.of(Listing.of(Internals.of(formulas)));
  }

  /** As {@link #java(Formulas)}, with the one method {@code value(t, z)}. */
  public static String java(Formula formula) {
    return JavaSource.of(Listing.of(Internals.of(formula)));
  }

  /**
   * A module for Python 3.8 or later with the functions {@code rates(t, z)}, {@code pullback(t, z)}
   * and {@code inverse(t, x)}. Each takes the symbolic parameters as further, optional arguments.
   */
  public static String python(Formulas formulas) {
    return PythonSource.of(Listing.of(Internals.of(formulas)));
  }

  /** As {@link #python(Formulas)}, with the one function {@code value(t, z)}. */
  public static String python(Formula formula) {
    return PythonSource.of(Listing.of(Internals.of(formula)));
  }
}
