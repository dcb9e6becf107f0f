package org.lieavg.internal.derive;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lieavg.internal.algebra.Poly;
import org.lieavg.internal.algebra.Scalar;
import org.lieavg.internal.compile.Sparsity;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.Correctors;
import org.lieavg.internal.series.Field;
import org.lieavg.internal.series.FieldAlgebra;
import org.lieavg.internal.time.Grid;
import org.lieavg.internal.time.Wave;

/**
 * The expansion of a field that separates: derived once, and each part compiled when first used.
 */
final class SeparatedExpansion implements Expansion {
  private record CompiledJacobian(Sparsity sparsity, PolyProgram entries) {}

  /** The share of Z that rounding may take before the multiplied-out form is given up. */
  private static final double MAX_ROUNDING = 1e-11;

  /** For what does not depend on the phase; it is one at which no usual corrector vanishes. */
  private static final double ANY_PHASE = 0.382;

  private final Set<String> open;
  private final List<String> parameters;
  private final Grid grid;
  private final FieldAlgebra<Wave> algebra;
  private final int dimension;
  private final long size;
  private final PolyProgram field;
  private final Supplier<PolyProgram> terms;
  private final Supplier<PolyProgram> pullback;
  private final Supplier<PolyProgram> inverse;
  private final Supplier<CompiledJacobian> jacobian;

  SeparatedExpansion(Separation separation, Truncation truncation, List<String> parameters) {
    Derivation derivation = Derivation.of(separation, truncation);
    this.open = separation.open();
    this.parameters = parameters;
    grid = derivation.grid();
    // Not a phase at which a symmetry, or the stroboscopic gauge, makes terms vanish.
    algebra = derivation.algebra();
    dimension = algebra.atoms().states().size();
    List<Field<Wave>> each =
        IntStream.rangeClosed(1, truncation.order())
            .mapToObj(derivation.equations()::term)
            .toList();
    List<Field<Wave>> generator = derivation.equations().generator(truncation.correctors());
    Field<Wave> averaged = Correctors.total(algebra, each);
    size = generator.stream().flatMap(w -> w.components().stream()).mapToLong(Poly::size).sum();
    field = compile(averaged.components());
    terms = lazy(() -> compile(each.stream().flatMap(u -> u.components().stream()).toList()));
    pullback = lazy(() -> nearIdentity(Correctors.direct(algebra, generator)));
    inverse = lazy(() -> nearIdentity(Correctors.inverse(algebra, generator)));
    jacobian =
        lazy(
            () -> {
              List<Map<Integer, Poly<Wave>>> rows = algebra.jacobian(averaged);
              return new CompiledJacobian(new Sparsity(rows), compile(Sparsity.entries(rows)));
            });
  }

  /** The algebra is for one thread at a time. */
  private <T> Supplier<T> lazy(Supplier<T> maker) {
    return Suppliers.memoize(
        () -> {
          synchronized (algebra) {
            return maker.get();
          }
        });
  }

  private PolyProgram compile(List<Poly<Wave>> outputs) {
    return new PolyProgram(grid, algebra.atoms(), outputs, parameters);
  }

  private PolyProgram nearIdentity(List<Field<Wave>> series) {
    Field<Wave> sum =
        algebra
            .sum()
            .add(algebra.identity(), Scalar.ONE)
            .add(Correctors.total(algebra, series), Scalar.ONE)
            .result();
    return compile(sum.components());
  }

  @Override
  public Set<String> open() {
    return open;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Bound bind(Definition model) {
    double[] values = model.values();
    double period = model.period();
    VectorFunction rates = field.bind(values, ANY_PHASE);
    return new Bound() {
      private final Supplier<Jacobian> derivative =
          Suppliers.memoize(
              () -> jacobian.get().sparsity.with(jacobian.get().entries.bind(values, ANY_PHASE)));

      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public void rates(double t, double[] z, double[] out) {
        rates.apply(t, z, out);
      }

      @Override
      public double fieldCost() {
        return field.operations();
      }

      @Override
      public double pullbackCost() {
        return pullback.get().operations() + pullback.get().bindingCost();
      }

      @Override
      public Jacobian jacobian() {
        return derivative.get();
      }

      @Override
      public double[] term(int k, double[] z) {
        double[] all = new double[terms.get().size()];
        terms.get().bind(values, ANY_PHASE).apply(0, z, all);
        return Arrays.copyOfRange(all, (k - 1) * dimension, k * dimension);
      }

      @Override
      public VectorFunction pullback(double t) {
        return pullback.get().bind(values, phaseOf(t));
      }

      @Override
      public VectorFunction inverse(double t) {
        return inverse.get().bind(values, phaseOf(t));
      }

      private double phaseOf(double t) {
        return t / period - Math.floor(t / period);
      }

      @Override
      public boolean cancels(double[] z) {
        double slow = cancellation(field, z, 1 / period);
        // The correctors have higher degrees than Z, but are only compiled for this if need be.
        boolean suspect = slow > 30 || Arrays.stream(z).anyMatch(value -> Math.abs(value) > 10);
        return Math.ulp(1.0) * (suspect ? Math.max(slow, cancellation(pullback.get(), z, 1)) : slow)
            > MAX_ROUNDING;
      }

      /** The size of the terms over that of their sum, or over the state's in the given unit. */
      private double cancellation(PolyProgram program, double[] z, double unit) {
        double[] sum = new double[dimension];
        double[] size = new double[dimension];
        (program == field ? rates : program.bind(values, ANY_PHASE)).apply(0, z, sum);
        program
            .magnitude(values, ANY_PHASE)
            .apply(0, Arrays.stream(z).map(Math::abs).toArray(), size);
        double worst = 0;
        for (int i = 0; i < dimension; i++) {
          double ratio =
              Math.abs(size[i]) / Math.max(Math.abs(sum[i]), Math.max(1, Math.abs(z[i])) * unit);
          worst = ratio > worst ? ratio : worst;
        }
        return worst;
      }
    };
  }
}
