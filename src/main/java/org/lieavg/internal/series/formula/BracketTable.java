package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Separation;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FixedTime;
import org.lieavg.internal.series.triangle.LieEquations;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.PolySum;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * One averaged term in the manner of section 5.1: with Y = X0 + Σ f_a(t) X_a, it is a sum of
 * brackets of the X, each weighted by a mean of iterated integrals of the f.
 */
public final class BracketTable {
  /** A field X_a and the function of time that multiplies it. */
  public record Letter(String name, Expr forcing, List<Expr> field) {}

  /** A bracket such as [X0, X1], its weight as a formula and as a number, and its components. */
  public record Row(String bracket, Expr integral, double weight, List<Expr> field) {}

  private static final int MAX_WORDS = 5000;
  private static final int MAX_ORDER = 7;

  private final int order;
  private final boolean stroboscopic;
  private final List<String> states;
  private final List<Letter> letters = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();

  BracketTable(FormulaPlan plan, int order, Function<ClosedForm, List<Expr>> layout) {
    Definition model = plan.request.model();
    this.order = order;
    this.stroboscopic = plan.request.truncation().stroboscopic();
    this.states = model.form().states();
    NormalForm normal = new NormalForm(new Atoms(states), plan.mode);
    Map<String, Field<Scalar>> fields = new HashMap<>();
    Function<List<Poly<Scalar>>, List<Expr>> arranged =
        field -> layout.apply(ClosedForm.of(normal.atoms(), field, plan.mode));
    split(plan, normal)
        .forEach(
            (factor, field) -> {
              String letter = String.valueOf((char) fields.size());
              fields.put(letter, field);
              Expr forcing =
                  arranged
                      .apply(List.of(Poly.of(factor, Scalar.ONE)))
                      .get(0)
                      .rewrite(BracketTable::bare);
              letters.add(new Letter(name(letter), forcing, arranged.apply(field.components())));
            });
    if (order > MAX_ORDER || Math.pow(letters.size(), order) > MAX_WORDS) {
      throw new InputException(
          "With "
              + letters.size()
              + " fields, order "
              + order
              + " has too many brackets to list. Choose a lower order, or look at the term itself.");
    }
    IteratedIntegrals integrals = new IteratedIntegrals();
    FreeLieAlgebra words = new FreeLieAlgebra(integrals);
    Map<String, Poly<Scalar>> y = new HashMap<>();
    for (char a = 0; a < letters.size(); a++) {
      y.put(String.valueOf(a), a == 0 ? Poly.constant(Scalar.ONE) : integrals.forcing(a));
    }
    Map<String, Poly<Scalar>> basis =
        words.inBasis(new LieEquations<>(words, y, order, stroboscopic).term(order));
    List<Expr> names = letters.stream().map(Letter::forcing).toList();
    double[] weights =
        integrals.values(
            List.copyOf(basis.values()),
            names.stream().map(f -> inPhase(f, model)).toList(),
            model.period(),
            order);
    int i = 0;
    for (Map.Entry<String, Poly<Scalar>> entry : basis.entrySet()) {
      double weight = weights[i++];
      if (weight != 0 && !field(entry.getKey(), fields, normal).isZero()) {
        List<Expr> components = arranged.apply(field(entry.getKey(), fields, normal).components());
        rows.add(
            new Row(
                name(entry.getKey()), integrals.expr(entry.getValue(), names), weight, components));
      }
    }
  }

  /** The fields by their functions of time, the constant first. Named forcings are kept whole. */
  private static Map<Monomial, Field<Scalar>> split(FormulaPlan plan, NormalForm normal) {
    Definition model = plan.request.model();
    Map<Expr, Expr> named = new HashMap<>();
    model
        .equations()
        .forcings()
        .forEach(
            (name, formula) -> {
              if (formula.hasTime()) {
                named.putIfAbsent(formula, Expr.apply(name, List.of(Expr.TIME)));
              }
            });
    Atoms atoms = normal.atoms();
    List<Poly<Scalar>> rates =
        model.form().rates().stream()
            .map(rate -> plan.fixed(withNames(rate, named)))
            .map(Separation.parting(normal))
            .toList();
    if (Separation.mixed(atoms, rates) != null) {
      throw FormulaPlan.mixedTerm(model.form());
    }
    Map<Monomial, List<PolySum<Scalar>>> sums = new LinkedHashMap<>();
    Function<Monomial, List<PolySum<Scalar>>> empty =
        factor -> rates.stream().map(rate -> atoms.sum()).toList();
    sums.put(Monomial.ONE, empty.apply(Monomial.ONE));
    for (int i = 0; i < rates.size(); i++) {
      for (Term<Scalar> term : rates.get(i).terms()) {
        Monomial m = term.monomial();
        sums.computeIfAbsent(m.part(atoms::hasTime), empty)
            .get(i)
            .add(m.part(atom -> !atoms.hasTime(atom)), term.coefficient(), Scalar.ONE);
      }
    }
    Map<Monomial, Field<Scalar>> fields = new LinkedHashMap<>();
    sums.forEach(
        (factor, parts) ->
            fields.put(factor, new Field<>(parts.stream().map(PolySum::result).toList())));
    return fields;
  }

  /**
   * Names go only where a forcing is a factor or a term: inside sin(x + S) it must be parted from
   * x.
   */
  private static Expr withNames(Expr e, Map<Expr, Expr> named) {
    if (named.containsKey(e)) {
      return named.get(e);
    }
    boolean arithmetic =
        e.op() != Op.CALL
            && e.op() != Op.CURVE
            && (e.op() != Op.POWER || e.arg(1).op() == Op.NUMBER);
    return e.hasTime() && arithmetic
        ? e.with(e.args().stream().map(arg -> withNames(arg, named)).toList())
        : e;
  }

  private static Expr bare(Expr node) {
    return node.op() == Op.APPLY ? Expr.symbol(node.name()) : node;
  }

  private static Expr inPhase(Expr forcing, Definition model) {
    Expr timed = forcing.substitute(model.equations().forcings());
    return Evaluator.fold(
        timed.substitute(Map.of("t", Exprs.multiply(Expr.number(model.period()), Expr.TIME))),
        model.parameters());
  }

  private static Field<Scalar> field(
      String word, Map<String, Field<Scalar>> known, NormalForm normal) {
    Field<Scalar> field = known.get(word);
    if (field == null) {
      int cut = FreeLieAlgebra.cut(word);
      field =
          FixedTime.algebra(normal)
              .sum()
              .addBracket(
                  field(word.substring(0, cut), known, normal),
                  field(word.substring(cut), known, normal),
                  Scalar.ONE)
              .result();
      known.put(word, field);
    }
    return field;
  }

  private static String name(String word) {
    if (word.length() == 1) {
      return "X" + (int) word.charAt(0);
    }
    int cut = FreeLieAlgebra.cut(word);
    return "[" + name(word.substring(0, cut)) + ", " + name(word.substring(cut)) + "]";
  }

  public int order() {
    return order;
  }

  public List<String> states() {
    return states;
  }

  public List<Letter> letters() {
    return Collections.unmodifiableList(letters);
  }

  public List<Row> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** What the symbols in the weights mean. */
  public String legend() {
    return "I(f) is the integral of f - mean(f) that has mean zero"
        + (stroboscopic ? ", and I0(f) its value at t = 0" : "")
        + ". [A, B] = DB A - DA B.";
  }
}
