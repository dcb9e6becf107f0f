package org.lieavg.internal.series.derive;

import java.util.List;
import java.util.function.Function;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.series.triangle.LieEquations;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Poly.Term;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.time.Grid;
import org.lieavg.internal.symbolic.time.PieceRing;
import org.lieavg.internal.symbolic.time.PieceRing.Pieces;
import org.lieavg.internal.symbolic.time.PiecewiseQuadrature;
import org.lieavg.internal.symbolic.time.Quadrature;
import org.lieavg.internal.symbolic.time.Wave;
import org.lieavg.internal.symbolic.time.Waves;

/**
 * Lie's equations for a separated field over a ring of functions of the phase.
 *
 * @param waves writes a polynomial over that ring with waves on the grid as its coefficients
 */
public record Derivation<C>(
    Grid grid,
    FieldAlgebra<C> algebra,
    LieEquations<Field<C>> equations,
    Function<Poly<C>, Poly<Wave>> waves) {

  /** With more states than this, equal waves are likely and worth looking for. */
  private static final int FEW_STATES = 8;

  static Derivation<?> of(Separation separation, Truncation truncation) {
    PieceRing ring = separation.pieces();
    return ring == null ? onGrid(separation, truncation) : inPieces(separation, ring, truncation);
  }

  /** With the ends of the pieces open. */
  public static Derivation<Pieces> inPieces(
      Separation separation, PieceRing ring, Truncation truncation) {
    FieldAlgebra<Pieces> algebra = separation.algebra(ring);
    Field<Pieces> field = separation.field(ring, ring::element);
    return closed(
        algebra,
        new LieEquations<>(algebra, field, truncation.order(), truncation.stroboscopic()),
        ring.reader(algebra.atoms(), PolyProgram.PHASE));
  }

  /** Over a ring whose functions are read as atoms, so that every wave is a constant. */
  static <C> Derivation<C> closed(
      FieldAlgebra<C> algebra, LieEquations<Field<C>> equations, Function<C, Poly<Scalar>> reader) {
    return new Derivation<>(
        Grid.of(List.of(), 0, 1, 1),
        algebra,
        equations,
        p ->
            new Poly<>(
                algebra.read(p, reader).terms().stream()
                    .map(
                        t -> new Term<>(t.monomial(), Wave.constant(t.coefficient().doubleValue())))
                    .toList()));
  }

  /** Solved on a grid that is fine enough for every integrand. */
  public static Derivation<Wave> onGrid(Separation separation, Truncation truncation) {
    Grid coarsest = Grid.of(separation.timeFactors(), 0, 1, truncation.depth());
    return Quadrature.resolve(
        new PiecewiseQuadrature(coarsest),
        quadrature -> {
          Grid grid = quadrature.grid();
          Waves ring =
              new Waves(quadrature, separation.normal().atoms().states().size() > FEW_STATES);
          FieldAlgebra<Wave> algebra = separation.algebra(ring);
          Field<Wave> field = separation.field(ring, factor -> Wave.of(grid.sample(factor)));
          LieEquations<Field<Wave>> equations =
              new LieEquations<>(algebra, field, truncation.order(), truncation.stroboscopic());
          equations.solve(truncation.depth(), truncation.correctors(), quadrature::isResolved);
          return new Derivation<>(grid, algebra, equations, Function.identity());
        });
  }
}
