package org.lieavg.internal.series.derive;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.series.derive.Tape.Element;
import org.lieavg.internal.series.triangle.Correctors;
import org.lieavg.internal.series.triangle.Field;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.compile.Sparsity;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.time.FourierQuadrature;
import org.lieavg.internal.symbolic.time.Grid;
import org.lieavg.internal.symbolic.time.PiecewiseQuadrature;
import org.lieavg.internal.symbolic.time.Quadrature;
import org.lieavg.internal.symbolic.time.Switch;
import org.lieavg.internal.symbolic.time.TimeParts;

/**
 * The expansion of any smooth field, by {@link Jets} at each point where it is needed. Slower than
 * a {@link SeparatedExpansion}, but nothing is multiplied out and every parameter stays open.
 */
final class TaylorExpansion implements Expansion {
  /** Outputs, each a sum of the replay's results times the given powers of t. */
  private record Recording(Replay replay, int[][] powers) {}

  private record RecordedJacobian(Sparsity sparsity, Recording entries) {}

  /** Beyond this many halvings an integrand has a pole at this state. */
  private static final int MAX_REFINEMENTS = 30;

  /** The bounds on the error of an integral. Beyond the second a whole harmonic could be missed. */
  private static final double TIGHTEST = 1e-12;

  private static final double LOOSEST = 1e-5;

  /** An integral is judged by the last harmonics that it keeps, and errs by far less than those. */
  private static final double CAUTION = 10;

  private static final int MAX_NODES = 100_000;

  /** The operations that it takes to find a state's kinks, for each node of the formulas. */
  private static final int KINK_SEARCH = 10_000;

  private final StandardForm form;
  private final Truncation truncation;
  private final List<String> parameters;
  private final boolean movingKinks;
  private final long size;
  private final Recording field;
  private final Supplier<Recording> terms;
  private final Supplier<Recording> pullback;
  private final Supplier<Recording> inverse;
  private final Supplier<RecordedJacobian> jacobian;

  TaylorExpansion(StandardForm form, Truncation truncation, List<String> parameters) {
    this.form = form;
    this.truncation = truncation;
    this.parameters = parameters;
    Set<String> states = Set.copyOf(form.states());
    movingKinks =
        form.rates().stream()
            .flatMap(rate -> rate.nodes().stream())
            .anyMatch(
                n ->
                    Switch.kinks(
                        n, e -> e.hasTime() && e.symbols().stream().anyMatch(states::contains)));
    Jets jets = new Jets(form, truncation, truncation.depth());
    List<Field<Element>> generator = jets.equations.generator(truncation.correctors());
    field = record(jets, jets.equations.averaged().components());
    // An operation is replayed at some hundred nodes, where a term is evaluated once.
    size = 100L * jets.tape.operations().size();
    terms =
        lazy(
            jets,
            () ->
                IntStream.rangeClosed(1, truncation.order())
                    .boxed()
                    .flatMap(k -> jets.equations.term(k).components().stream())
                    .toList());
    pullback =
        lazy(
            jets,
            () ->
                Correctors.total(jets.algebra, Correctors.direct(jets.algebra, generator))
                    .components());
    inverse =
        lazy(
            jets,
            () ->
                Correctors.total(jets.algebra, Correctors.inverse(jets.algebra, generator))
                    .components());
    jacobian =
        Suppliers.memoize(
            () -> {
              Jets deeper = new Jets(form, truncation, truncation.order() + 1);
              List<Map<Integer, Poly<Element>>> rows =
                  deeper.algebra.jacobian(deeper.equations.averaged());
              return new RecordedJacobian(
                  new Sparsity(rows), record(deeper, Sparsity.entries(rows)));
            });
  }

  private Supplier<Recording> lazy(Jets jets, Supplier<List<Poly<Element>>> outputs) {
    return Suppliers.memoize(
        () -> {
          synchronized (jets) {
            return record(jets, outputs.get());
          }
        });
  }

  private Recording record(Jets jets, List<Poly<Element>> outputs) {
    List<Map<Integer, Element>> values = jets.atPoint(outputs);
    Replay replay = new Replay(jets.tape, Sparsity.entries(values), form.states(), parameters);
    int[][] powers =
        values.stream()
            .map(v -> v.keySet().stream().mapToInt(k -> k).toArray())
            .toArray(int[][]::new);
    return new Recording(replay, powers);
  }

  @Override
  public Set<String> open() {
    return Set.copyOf(parameters);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Bound bind(Definition model, double tolerance) {
    return new AtParameters(model, Math.max(TIGHTEST, Math.min(LOOSEST, CAUTION * tolerance)));
  }

  private final class AtParameters implements Bound {
    private final double[] values;
    private final double period;
    private final double tolerance;
    private final List<Expr> rates;
    private final Replay.Phase anyPhase = new Replay.Phase(0);
    private final Grid coarsest;
    private final Evaluation averaged = new Evaluation(field);
    private final Supplier<Evaluation> direct =
        Suppliers.memoize(() -> new Evaluation(pullback.get()));
    private final Supplier<Evaluation> back =
        Suppliers.memoize(() -> new Evaluation(inverse.get()));
    private final Supplier<Evaluation> derivative =
        Suppliers.memoize(() -> new Evaluation(jacobian.get().entries));
    private final Supplier<Evaluation> each = Suppliers.memoize(() -> new Evaluation(terms.get()));

    AtParameters(Definition model, double tolerance) {
      this.tolerance = tolerance;
      values = model.values();
      period = model.period();
      Map<String, Expr> phase = Map.of("t", Exprs.multiply(Expr.number(period), Expr.TIME));
      rates =
          form.rates().stream()
              .map(rate -> Evaluator.fold(rate.substitute(phase), model.parameters()))
              .toList();
      coarsest = Grid.of(TimeParts.of(rates), 0, 1, truncation.depth());
    }

    @Override
    public int dimension() {
      return form.states().size();
    }

    @Override
    public void rates(double t, double[] z, double[] out) {
      averaged.apply(0, z, out);
    }

    @Override
    public double fieldCost() {
      return averaged.cost();
    }

    @Override
    public double pullbackCost() {
      return direct.get().cost();
    }

    @Override
    public boolean isPointwise() {
      return true;
    }

    /** A kink that moves with the state adds to the derivative, which only differences see. */
    @Override
    public @Nullable Jacobian jacobian() {
      return movingKinks ? null : jacobian.get().sparsity.with(derivative.get());
    }

    @Override
    public double[] term(int k, double[] z) {
      double[] all = new double[terms.get().powers.length];
      each.get().apply(0, z, all);
      return Arrays.copyOfRange(all, (k - 1) * z.length, k * z.length);
    }

    @Override
    public VectorFunction pullback(double t) {
      return nearIdentity(direct.get(), t);
    }

    @Override
    public VectorFunction inverse(double t) {
      return nearIdentity(back.get(), t);
    }

    private VectorFunction nearIdentity(Evaluation series, double time) {
      Replay.Phase phase = new Replay.Phase(time / period - Math.floor(time / period));
      return (t, z, out) -> {
        series.apply(phase, t, z, out);
        for (int i = 0; i < z.length; i++) {
          out[i] += z[i];
        }
      };
    }

    /** The grid cut at the kinks of this state; null outside the model's domain. */
    private @Nullable Grid gridAt(double[] z) {
      Work.charge(KINK_SEARCH * rates.stream().mapToDouble(Expr::size).sum());
      Map<String, Double> state = new HashMap<>();
      for (int i = 0; i < z.length; i++) {
        state.put(form.states().get(i), z[i]);
      }
      List<Expr> frozen =
          rates.stream().map(rate -> Evaluator.fold(rate, state)).filter(Expr::hasTime).toList();
      try {
        return Arrays.stream(z).allMatch(Double::isFinite) ? Grid.of(frozen, 0, 1, 1) : null;
      } catch (InputException e) {
        return null;
      }
    }

    /** One recording's outputs. Its nodes are refined as states demand, and kept for the next. */
    private final class Evaluation implements VectorFunction {
      private final Recording recording;
      private final double[] results;
      private final double[] last = new double[dimension()];
      private boolean known;
      private boolean started;
      private @Nullable FourierQuadrature even;
      private @Nullable PiecewiseQuadrature pieces;
      private Replay.@Nullable OnNodes replay;

      Evaluation(Recording recording) {
        this.recording = recording;
        results = new double[Arrays.stream(recording.powers).mapToInt(p -> p.length).sum()];
      }

      @Override
      public void apply(double t, double[] z, double[] out) {
        apply(anyPhase, t, z, out);
      }

      void apply(Replay.Phase phase, double t, double[] z, double[] out) {
        if (!known || !Arrays.equals(z, 0, last.length, last, 0, last.length)) {
          known = false;
          System.arraycopy(z, 0, last, 0, last.length);
          known = run(last);
        }
        if (known && replay != null) {
          replay.read(phase, results);
        } else {
          Arrays.fill(results, Double.NaN);
        }
        for (int i = 0, k = 0; i < recording.powers.length; i++) {
          out[i] = 0;
          for (int power : recording.powers[i]) {
            out[i] += power == 0 ? results[k++] : results[k++] * Math.pow(t, power);
          }
        }
      }

      /** On even nodes while they serve, and else on pieces. False at a pole. */
      private boolean run(double[] z) {
        if (!started) {
          even = FourierQuadrature.of(rates, coarsest);
          started = true;
        }
        FourierQuadrature smooth =
            even == null ? null : resolve(even, FourierQuadrature.MAX_NODES, z);
        if (smooth != null) {
          even = smooth;
          return true;
        }
        Grid grid = movingKinks ? gridAt(z) : coarsest;
        if (grid == null) {
          return false;
        }
        PiecewiseQuadrature first =
            movingKinks || pieces == null ? new PiecewiseQuadrature(grid) : pieces;
        PiecewiseQuadrature resolved = resolve(first, first.size() + MAX_NODES, z);
        pieces = resolved == null ? pieces : resolved;
        return resolved != null;
      }

      /** The nodes on which the replay was resolved; null if that takes too many. */
      private <Q extends Quadrature<Q>> @Nullable Q resolve(Q first, int most, double[] z) {
        int[] tries = {0};
        return Quadrature.resolve(
                first,
                nodes -> {
                  if (nodes.size() > most || ++tries[0] > MAX_REFINEMENTS) {
                    return Optional.<Q>empty();
                  } else if (replay == null || replay.quadrature != nodes) {
                    replay = recording.replay.new OnNodes(nodes, values, period, tolerance);
                  }
                  Work.charge(recording.replay.cost(nodes));
                  replay.run(z);
                  return Optional.of(nodes);
                })
            .orElse(null);
      }

      /** At the nodes of the last state, or at the coarsest. */
      double cost() {
        Quadrature<?> smooth = FourierQuadrature.of(rates, coarsest);
        Quadrature<?> nodes =
            replay != null
                ? replay.quadrature
                : smooth != null ? smooth : new PiecewiseQuadrature(coarsest);
        return recording.replay.cost(nodes);
      }
    }
  }
}
