package org.lieavg.internal.derive;

import java.util.List;
import org.lieavg.internal.Progress;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.series.Field;
import org.lieavg.internal.series.FieldAlgebra;
import org.lieavg.internal.series.LieEquations;
import org.lieavg.internal.time.Grid;
import org.lieavg.internal.time.Wave;
import org.lieavg.internal.time.Waves;

/** Lie's equations for a separated field, solved on a grid fine enough for every integrand. */
public record Derivation(
    Grid grid, FieldAlgebra<Wave> algebra, LieEquations<Field<Wave>> equations) {

  /** The separation's cycle must be 1. */
  public static Derivation of(Separation separation, Truncation truncation) {
    List<Expr> factors = separation.timeFactors();
    Grid grid = Grid.of(factors, 0, 1, truncation.depth());
    try (Progress progress = Progress.start("Deriving order " + truncation.order())) {
      while (true) {
        Waves ring = new Waves(grid, separation.normal().atoms().states().size() > 8);
        FieldAlgebra<Wave> algebra = separation.algebra(ring);
        LieEquations<Field<Wave>> equations =
            new LieEquations<>(
                algebra,
                separation.field(ring, factor -> Wave.of(ring.grid().sample(factor))),
                truncation.order(),
                truncation.stroboscopic());
        for (int k = 1; k <= truncation.depth() && ring.isResolved(); k++) {
          equations.term(k);
          equations.generator(Math.min(k, truncation.correctors()));
          progress.advance(Math.pow(2, k - truncation.depth()));
        }
        if (ring.isResolved()) {
          return new Derivation(grid, algebra, equations);
        }
        grid = ring.finer();
      }
    }
  }
}
