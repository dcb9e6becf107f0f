package org.lieavg.internal.series.derive;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.series.triangle.Correctors;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.series.triangle.FieldAlgebra;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The expansion of a field that separates: derived once, and each part compiled when first used.
 */
final class SeparatedExpansion<C> implements Expansion {
  private record CompiledJacobian(Sparsity sparsity, PolyProgram entries) {}

  /** Terms so many times their sum round it by 1e-11, and the multiplied-out form is given up. */
  private static final double MOST = 1e-11 / Math.ulp(1.0);

  /** If Z and W₀ cancel by less than this factor, the correctors made from them are not checked. */
  private static final double SUSPECT = 30;

  /** The share of each state by which a second point lies beside the first, at most. */
  private static final double BESIDE = 0.05;

  /** For what does not depend on the phase; it is one at which no usual corrector vanishes. */
  private static final double ANY_PHASE = 0.382;

  private final Expr cycle;
  private final Set<String> open;
  private final List<String> parameters;
  private final Derivation<C> derivation;
  private final FieldAlgebra<C> algebra;
  private final int dimension;
  private final long size;
  private final PolyProgram field;
  private final Supplier<PolyProgram> terms;
  private final Supplier<PolyProgram> first;
  private final Supplier<PolyProgram> pullback;
  private final Supplier<PolyProgram> inverse;
  private final Supplier<CompiledJacobian> jacobian;

  SeparatedExpansion(
      Derivation<C> derivation,
      Expr cycle,
      Set<String> open,
      Truncation truncation,
      List<String> parameters) {
    this.cycle = cycle;
    this.open = open;
    this.parameters = parameters;
    this.derivation = derivation;
    algebra = derivation.algebra();
    dimension = algebra.atoms().states().size();
    List<Field<C>> each =
        IntStream.rangeClosed(1, truncation.order())
            .mapToObj(derivation.equations()::term)
            .toList();
    List<Field<C>> generator = derivation.equations().generator(truncation.correctors());
    Field<C> averaged = Correctors.total(algebra, each);
    size = generator.stream().flatMap(w -> w.components().stream()).mapToLong(Poly::size).sum();
    field = compile(averaged.components());
    terms = lazy(() -> compile(each.stream().flatMap(u -> u.components().stream()).toList()));
    first = lazy(() -> nearIdentity(generator.subList(0, Math.min(1, generator.size()))));
    pullback = lazy(() -> nearIdentity(Correctors.direct(algebra, generator)));
    inverse = lazy(() -> nearIdentity(Correctors.inverse(algebra, generator)));
    jacobian =
        lazy(
            () -> {
              List<Map<Integer, Poly<C>>> rows = algebra.jacobian(averaged);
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

  private PolyProgram compile(List<Poly<C>> outputs) {
    return new PolyProgram(
        derivation.grid(),
        algebra.atoms(),
        outputs.stream().map(derivation.waves()).toList(),
        parameters);
  }

  private PolyProgram nearIdentity(List<Field<C>> series) {
    Field<C> sum =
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
  public Bound bind(Definition model, double tolerance) {
    double[] values = model.values();
    double period = Evaluator.value(cycle, model.parameters());
    VectorFunction rates = field.with(values).at(ANY_PHASE);
    return new Bound() {
      private PolyProgram.@Nullable ByPhase correctors;
      private final Supplier<Jacobian> derivative =
          Suppliers.memoize(
              () ->
                  jacobian.get().sparsity.with(jacobian.get().entries.with(values).at(ANY_PHASE)));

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
        return pullback.get().operations();
      }

      @Override
      public Jacobian jacobian() {
        return derivative.get();
      }

      @Override
      public double[] term(int k, double[] z) {
        double[] all = new double[terms.get().size()];
        terms.get().with(values).at(ANY_PHASE).apply(0, z, all);
        return Arrays.copyOfRange(all, (k - 1) * dimension, k * dimension);
      }

      @Override
      public VectorFunction pullback(double t) {
        correctors = correctors != null ? correctors : pullback.get().with(values);
        return correctors.at(phaseOf(t));
      }

      @Override
      public VectorFunction inverse(double t) {
        return inverse.get().with(values).at(phaseOf(t));
      }

      private double phaseOf(double t) {
        return t / period - Math.floor(t / period);
      }

      @Override
      public boolean cancels(double[] z) {
        // The correctors have higher degrees than Z, but are only derived for this if need be.
        return (outweighs(field, z, 1 / period, SUSPECT) || outweighs(first.get(), z, 1, SUSPECT))
            && (outweighs(field, z, 1 / period, MOST) || outweighs(pullback.get(), z, 1, MOST));
      }

      /**
       * Whether the terms of some component are so many times larger than the state in the given
       * unit, and than their sum both at z and beside it: a simple zero is no loss of digits.
       */
      private boolean outweighs(PolyProgram program, double[] z, double unit, double factor) {
        double[] point = new double[dimension];
        double[] terms = new double[dimension];
        Arrays.setAll(point, i -> Math.abs(z[i]));
        program.with(values).magnitudeAt(ANY_PHASE).apply(0, point, terms);
        boolean large = false;
        for (int i = 0; i < dimension; i++) {
          terms[i] =
              Math.abs(terms[i]) > factor * unit * point[i] ? Math.abs(terms[i]) / factor : 0;
          large |= terms[i] > 0;
        }
        if (!large) {
          return false;
        }
        VectorFunction sum = program.with(values).at(ANY_PHASE);
        double[] here = new double[dimension];
        double[] beside = new double[dimension];
        sum.apply(0, z, here);
        Arrays.setAll(point, i -> z[i] * (1 + BESIDE * ((i + 1) * ANY_PHASE % 1)));
        sum.apply(0, point, beside);
        return IntStream.range(0, dimension)
            .anyMatch(i -> terms[i] > Math.abs(here[i]) && !(terms[i] < Math.abs(beside[i])));
      }
    };
  }
}
