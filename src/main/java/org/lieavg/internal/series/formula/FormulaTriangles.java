package org.lieavg.internal.series.formula;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.series.derive.Derivation;
import org.lieavg.internal.series.derive.Separation;
import org.lieavg.internal.series.derive.ToneSeries;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.series.triangle.Correctors;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.series.triangle.LieEquations;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Monomial;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Grid;
import org.lieavg.internal.symbolic.time.HarmonicRing;
import org.lieavg.internal.symbolic.time.Harmonics;
import org.lieavg.internal.symbolic.time.PieceRing;
import org.lieavg.internal.symbolic.time.PieceRing.Pieces;
import org.lieavg.internal.symbolic.time.Shapes;
import org.lieavg.internal.symbolic.time.Wave;

/** The triangles of one request over one ring of functions of time, read out as closed forms. */
final class FormulaTriangles<C> {

  private final FormulaPlan plan;
  private final FieldAlgebra<C> algebra;
  private final LieEquations<Field<C>> equations;

  /** Each writes functions of time as polynomials in atoms, such as cos ωt or a named curve. */
  private final Supplier<Function<C, Poly<Scalar>>> readers;

  /** Names each small divisor whose harmonic stays in the averaged field. */
  Supplier<List<String>> slowAngles = List::of;

  private FormulaTriangles(
      FormulaPlan plan,
      FieldAlgebra<C> algebra,
      LieEquations<Field<C>> equations,
      Supplier<Function<C, Poly<Scalar>>> readers) {
    this.plan = plan;
    this.algebra = algebra;
    this.equations = equations;
    this.readers = readers;
  }

  static FormulaTriangles<?> of(FormulaPlan plan) {
    Separation separation = plan.separate();
    Truncation truncation = plan.request.truncation();
    NormalForm normal = separation.normal();
    PieceRing pieces = separation.pieces();
    if (plan.tones) {
      ToneSeries series = ToneSeries.of(plan.request.model(), plan.plain, separation, truncation);
      FormulaTriangles<Harmonics> triangles =
          new FormulaTriangles<>(
              plan, series.algebra(), series.equations(), () -> series.ring().reader(Expr.TIME));
      triangles.slowAngles = Suppliers.memoize(series::slowAngles);
      return triangles;
    } else if (pieces != null) {
      Derivation<Pieces> derivation = Derivation.inPieces(separation, pieces, truncation);
      Expr turns = Exprs.divide(Exprs.multiply(plan.frequency(), Expr.TIME), FrequencySymbol.TURN);
      Expr phase =
          Expr.call(
              Fn.MOD, new NormalForm(new Atoms(List.of()), plan.mode).simplify(turns), Expr.ONE);
      return new FormulaTriangles<>(
          plan,
          derivation.algebra(),
          derivation.equations(),
          () -> pieces.reader(normal.atoms(), phase));
    } else if (!plan.trigonometric) {
      Derivation<Wave> derivation = Derivation.onGrid(separation, truncation);
      return new FormulaTriangles<>(
          plan,
          derivation.algebra(),
          derivation.equations(),
          () -> curves(plan, normal, derivation.grid()));
    }
    HarmonicRing ring = new HarmonicRing();
    FieldAlgebra<Harmonics> algebra = separation.algebra(ring);
    Field<Harmonics> field =
        separation.field(ring, factor -> Objects.requireNonNull(ring.element(factor)));
    return new FormulaTriangles<>(
        plan,
        algebra,
        new LieEquations<>(algebra, field, truncation.order(), truncation.stroboscopic()),
        () -> harmonics(plan, normal.atoms()));
  }

  private static Function<Harmonics, Poly<Scalar>> harmonics(FormulaPlan plan, Atoms atoms) {
    NormalForm angles = new NormalForm(new Atoms(List.of()), plan.mode);
    Expr phase = Exprs.multiply(plan.frequency(), Expr.TIME);
    Map<Integer, Monomial> known = new HashMap<>(Map.of(0, Monomial.ONE));
    Function<Integer, Monomial> named =
        mode ->
            Monomial.of(
                atoms.id(
                    Expr.call(
                        mode < 0 ? Fn.SIN : Fn.COS,
                        angles.simplify(Exprs.multiply(Expr.number(Math.abs(mode)), phase)))),
                1);
    return f ->
        new Poly<>(
            IntStream.range(0, f.size())
                .mapToObj(
                    i -> new Term<>(known.computeIfAbsent(f.mode(i), named), f.coefficient(i)))
                .toList());
  }

  private static Function<Wave, Poly<Scalar>> curves(
      FormulaPlan plan, NormalForm normal, Grid grid) {
    Definition model = plan.request.model();
    // With a symbolic period the curves are functions of t/T.
    boolean scaled = !Collections.disjoint(model.form().period().symbols(), plan.open.keySet());
    Expr argument =
        scaled
            ? Exprs.divide(Exprs.multiply(plan.frequency(), Expr.TIME), FrequencySymbol.TURN)
            : Expr.TIME;
    List<String> taken =
        Stream.concat(
                model.form().states().stream(), model.draft().entries().stream().map(Entry::name))
            .toList();
    String stem =
        Stream.iterate(
                "f",
                name ->
                    name.length() > 1 || name.equals("h")
                        ? name + "f"
                        : name.equals("f") ? "g" : "h")
            .filter(name -> taken.stream().noneMatch(other -> other.matches(name + "_?\\d+")))
            .findFirst()
            .orElseThrow();
    Shapes shapes = new Shapes(grid);
    List<Monomial> named = new ArrayList<>();
    return wave -> {
      if (wave.isConstant()) {
        return Poly.constant(Scalar.inexact(wave.value()));
      }
      Shapes.Multiple multiple = shapes.of(wave);
      if (multiple.index() == named.size()) {
        Curve curve = shapes.curve(multiple.index(), scaled ? 1 : model.period());
        named.add(
            Monomial.of(
                normal.atoms().id(Expr.curve(stem + (named.size() + 1), curve, 0, argument)), 1));
      }
      return Poly.of(named.get(multiple.index()), Scalar.inexact(multiple.factor()));
    };
  }

  ClosedForm field() {

    return read(equations.averaged(), readers.get());
  }

  ClosedForm term(int k) {

    return read(equations.term(k), readers.get());
  }

  ClosedForm generator(int k) {
    return read(equations.generator(k + 1).get(k), readers.get());
  }

  ClosedForm corrector(int k) {
    return read(Correctors.direct(algebra, equations.generator(k)).get(k - 1), readers.get());
  }

  ClosedForm inverse(int k) {
    return read(Correctors.inverse(algebra, equations.generator(k)).get(k - 1), readers.get());
  }

  /** Φ - identity and Φ⁻¹ - identity, with the same names for the same functions of time. */
  List<ClosedForm> maps() {
    List<Field<C>> generator = equations.generator(plan.request.truncation().correctors());
    Function<C, Poly<Scalar>> reader = readers.get();
    return Stream.of(Correctors.direct(algebra, generator), Correctors.inverse(algebra, generator))
        .map(terms -> read(Correctors.total(algebra, terms), reader))
        .toList();
  }

  private ClosedForm read(Field<C> field, Function<C, Poly<Scalar>> reader) {
    List<Poly<Scalar>> components =
        field.components().stream().map(p -> algebra.read(p, reader)).toList();
    return plan.finish(ClosedForm.of(algebra.atoms(), components, plan.mode));
  }
}
