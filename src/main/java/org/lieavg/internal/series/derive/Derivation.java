package org.lieavg.internal.series.derive;

import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.series.triangle.LieEquations;
import org.lieavg.internal.symbolic.time.Grid;
import org.lieavg.internal.symbolic.time.PiecewiseQuadrature;
import org.lieavg.internal.symbolic.time.Quadrature;
import org.lieavg.internal.symbolic.time.Wave;
import org.lieavg.internal.symbolic.time.Waves;

/** Lie's equations for a separated field, solved on a grid fine enough for every integrand. */
public record Derivation(
    Grid grid, FieldAlgebra<Wave> algebra, LieEquations<Field<Wave>> equations) {

  /** With more states than this, equal waves are likely and worth looking for. */
  private static final int FEW_STATES = 8;

  /** The separation's cycle must be 1. */
  public static Derivation of(Separation separation, Truncation truncation) {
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
          return new Derivation(grid, algebra, equations);
        });
  }
}
