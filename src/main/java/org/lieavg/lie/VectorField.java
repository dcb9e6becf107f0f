package org.lieavg.lie;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.Typeset;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.series.triangle.Correctors;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.series.triangle.FixedTime;
import org.lieavg.internal.series.typeset.TermLayout;
import org.lieavg.internal.series.typeset.TextLines;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.LatexLines;
import org.lieavg.internal.symbolic.expression.LatexNames;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.model.Model;

/**
 * A vector field given by formulas, for exact work with Lie brackets. A name that is neither a
 * variable nor t is a symbolic parameter, and t is held fixed. Derivatives of kinks and jumps hold
 * away from them. Immutable.
 */
public final class VectorField implements Typeset {
  private final List<String> states;
  private final List<Expr> components;

  /** The symbols that it was made from, some of which may since have cancelled. */
  private final Set<String> parameters;

  private VectorField(List<String> states, List<Expr> components, Set<String> parameters) {
    this.parameters = ImmutableSet.copyOf(parameters);
    this.states = List.copyOf(states);
    this.components = List.copyOf(components);
  }

  /**
   * A field from its variables and a formula for each: {@code of(List.of("x", "v"), "v", "-k*x")}.
   */
  public static VectorField of(List<String> states, String... components) {
    if (states.isEmpty()
        || states.size() != components.length
        || Set.copyOf(states).size() < states.size()) {
      throw new InputException(
          "The field has "
              + components.length
              + " formula(s) for the variables ("
              + Names.list(states)
              + "). Name each variable once, and give a formula for each.");
    }
    Model.Builder builder = Model.named("field");
    Set<String> names = new LinkedHashSet<>();
    for (int i = 0; i < components.length; i++) {
      builder = builder.equation(states.get(i), components[i]);
      names.addAll(Parser.parse(components[i]).symbols());
    }
    names.removeIf(name -> states.contains(name) || name.equals("t") || name.equals("pi"));
    for (String name : names) {
      builder = builder.parameter(name, 1);
    }
    return of(builder.build());
  }

  /** The field Y(t, x) of a model, in its own variables and with its parameters as symbols. */
  public static VectorField of(Model model) {
    Internals.of(model).requireNoJumps("A vector field");
    return new VectorField(
            model.states(), Internals.of(model).equations().rates(), model.parameters().keySet())
        .collected();
  }

  /** The variables, in the order of the components. */
  public List<String> states() {
    return states;
  }

  /** One component, in the notation that models are written in. */
  public String component(String state) {
    return TextLines.of(components.get(Definition.indexOf(state, states)));
  }

  /** The Lie bracket [this, A] = L_this A = DA·this - D(this)·A. */
  public VectorField bracket(VectorField a) {
    Workspace work = new Workspace(states);
    return work.result(
        work.algebra.sum().addBracket(work.lift(this), work.lift(a), Scalar.ONE).result());
  }

  /** The sum of the two fields. */
  public VectorField plus(VectorField other) {
    Workspace work = new Workspace(states);
    return work.result(Correctors.total(work.algebra, List.of(work.lift(this), work.lift(other))));
  }

  /** This field times a formula, such as {@code "-1"} or {@code "eps*x"}. */
  public VectorField times(String factor) {
    VectorField each =
        of(states, Collections.nCopies(states.size(), factor).toArray(String[]::new));
    Expr scale = each.components.get(0);
    return new VectorField(
            states,
            components.stream().map(c -> Exprs.multiply(scale, c)).toList(),
            Sets.union(parameters, each.parameters))
        .collected();
  }

  /**
   * This field with a number in the place of a parameter, or of t.
   *
   * @throws InputException if no field that this one was made from has such a parameter
   */
  public VectorField with(String parameter, double value) {
    if (!parameters.contains(parameter) && !parameter.equals("t")) {
      throw new InputException(
          "The field has no parameter '" + parameter + "'." + Names.suggest(parameter, parameters));
    } else if (!Double.isFinite(value)) {
      throw new InputException(
          "Cannot set " + parameter + " = " + value + ". Give a parameter a finite number.");
    }
    Map<String, Expr> number = Map.of(parameter, Expr.number(value));
    return new VectorField(
            states,
            components.stream().map(c -> c.substitute(number)).toList(),
            Sets.difference(parameters, Set.of(parameter)))
        .collected();
  }

  /**
   * Whether every term cancels. Identities beyond those of polynomials and sin² + cos² = 1 go
   * unseen.
   */
  public boolean isZero() {
    return components.stream().allMatch(c -> c.isNumber(0));
  }

  /**
   * The value at a time and a point.
   *
   * @throws InputException if a parameter has not been given a number by {@link #with}
   */
  public double[] value(double t, double... x) {
    Map<String, Double> point = NamedFormula.point(Map.of("pi", Math.PI), t, states, x);
    List<String> missing =
        components.stream()
            .flatMap(c -> c.symbols().stream())
            .distinct()
            .filter(name -> !point.containsKey(name))
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "The field has no value for "
              + Names.list(missing)
              + ". Give one with with(name, value).");
    }
    return components.stream().mapToDouble(c -> Program.value(c, states, point)).toArray();
  }

  private VectorField collected() {
    Workspace work = new Workspace(states);
    return work.result(work.lift(this));
  }

  /** The field as a system of equations. What is too long to read gives way to a count. */
  @Override
  public String latex() {
    LatexLines lines = LatexLines.folded();
    IntStream.range(0, states.size())
        .forEach(i -> lines.equation(LatexNames.rate(states.get(i)), components.get(i)));
    return lines.toString();
  }

  @Override
  public String toString() {
    return String.join(
        "\n",
        TextLines.equations(states.stream().map(state -> state + "'").toList(), components, true));
  }

  /** The polynomials of one computation. */
  static final class Workspace {
    private final List<String> states;
    private final Set<String> parameters = new LinkedHashSet<>();
    private final NormalForm normal;
    final FieldAlgebra<Scalar> algebra;

    Workspace(List<String> states) {
      this.states = states;
      this.normal = new NormalForm(new Atoms(states), Mode.EXACT);
      this.algebra = FixedTime.algebra(normal);
    }

    Field<Scalar> lift(VectorField field) {
      if (!field.states.equals(states)) {
        throw new InputException(
            "One field is in ("
                + Names.list(states)
                + ") and another in ("
                + Names.list(field.states)
                + "). Write them in the same variables, in the same order.");
      }
      parameters.addAll(field.parameters);
      // As a plain symbol, t takes part in sin² + cos² = 1.
      return new Field<>(
          field.components.stream()
              .map(c -> normal.of(c.substitute(Map.of("t", Expr.symbol("#t")))))
              .toList());
    }

    VectorField result(Field<Scalar> field) {
      if (field.components().stream()
          .flatMap(p -> p.terms().stream())
          .anyMatch(term -> !term.coefficient().isExact())) {
        throw new InputException(
            "The field divides by zero or is undefined. Check its formulas and values.");
      }
      List<Expr> atoms =
          normal.atoms().all().stream()
              .map(atom -> atom.substitute(Map.of("#t", Expr.TIME)))
              .toList();
      return new VectorField(
          states,
          TermLayout.of(new ClosedForm(states, atoms, field.components(), Mode.EXACT)),
          parameters);
    }
  }
}
