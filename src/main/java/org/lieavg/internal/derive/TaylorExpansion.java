package org.lieavg.internal.derive;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.algebra.Poly;
import org.lieavg.internal.compile.Program;
import org.lieavg.internal.compile.Sparsity;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.series.Correctors;
import org.lieavg.internal.series.Field;
import org.lieavg.internal.time.Grid;
import org.lieavg.internal.time.TimeParts;
import org.lieavg.internal.time.Wave;
import org.lieavg.internal.time.Waves;

/**
 * The expansion of any smooth field, by {@link Jets} at each point where it is needed. Slower than
 * a {@link SeparatedExpansion}, but nothing is multiplied out and every parameter stays open.
 */
final class TaylorExpansion implements Expansion {
  /** Outputs, each a sum of the replay's results times the given powers of t. */
  private record Recording(Tape.Replay replay, Program inputs, int[][] powers) {}

  private record RecordedJacobian(Sparsity sparsity, Recording entries) {}

  /** Beyond this many halvings an integrand has a pole at this state. */
  private static final int MAX_REFINEMENTS = 30;

  private static final int MAX_NODES = 100_000;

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
                    n.isSwitch() && n.hasTime() && n.symbols().stream().anyMatch(states::contains));
    Jets jets = new Jets(form, truncation, truncation.depth());
    List<Field<Integer>> generator = jets.equations.generator(truncation.correctors());
    field = record(jets, jets.equations.averaged().components());
    // An operation is replayed at some hundred nodes, where a term is evaluated once.
    size = 100L * jets.tape.size();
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
              List<Map<Integer, Poly<Integer>>> rows =
                  deeper.algebra.jacobian(deeper.equations.averaged());
              return new RecordedJacobian(
                  new Sparsity(rows), record(deeper, Sparsity.entries(rows)));
            });
  }

  private Supplier<Recording> lazy(Jets jets, Supplier<List<Poly<Integer>>> outputs) {
    return Suppliers.memoize(
        () -> {
          synchronized (jets) {
            return record(jets, outputs.get());
          }
        });
  }

  private Recording record(Jets jets, List<Poly<Integer>> outputs) {
    List<Map<Integer, Integer>> values = jets.atPoint(outputs);
    Tape.Replay replay = jets.tape.replay(Sparsity.entries(values));
    int[][] powers =
        values.stream()
            .map(v -> v.keySet().stream().mapToInt(k -> k).toArray())
            .toArray(int[][]::new);
    return new Recording(replay, new Program(replay.inputs(), form.states(), parameters), powers);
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
  public Bound bind(Definition model) {
    return new AtParameters(model);
  }

  private final class AtParameters implements Bound {
    private final double[] values;
    private final double period;
    private final List<Expr> rates;

    /** Refined as states demand, and kept for the next one. */
    private Grid grid;

    AtParameters(Definition model) {
      values = model.values();
      period = model.period();
      Map<String, Expr> phase = Map.of("t", Exprs.multiply(Expr.number(period), Expr.TIME));
      rates =
          form.rates().stream()
              .map(rate -> Evaluator.fold(rate.substitute(phase), model.parameters()))
              .toList();
      grid = Grid.of(TimeParts.of(rates), 0, 1, truncation.depth());
    }

    @Override
    public int dimension() {
      return form.states().size();
    }

    @Override
    public void rates(double t, double[] z, double[] out) {
      evaluate(field, 0, z, out);
    }

    @Override
    public double fieldCost() {
      return cost(field);
    }

    @Override
    public double pullbackCost() {
      return cost(pullback.get());
    }

    private double cost(Recording recording) {
      return (double) grid.size() * (recording.inputs.operations() + recording.replay.operations());
    }

    /** A kink that moves with the state adds to the derivative, which only differences see. */
    @Override
    public @Nullable Jacobian jacobian() {
      return movingKinks
          ? null
          : jacobian
              .get()
              .sparsity
              .with((t, z, out) -> evaluate(jacobian.get().entries, 0, z, out));
    }

    @Override
    public double[] term(int k, double[] z) {
      double[] all = new double[terms.get().powers.length];
      evaluate(terms.get(), 0, z, all);
      return Arrays.copyOfRange(all, (k - 1) * z.length, k * z.length);
    }

    @Override
    public VectorFunction pullback(double t) {
      return nearIdentity(pullback.get());
    }

    @Override
    public VectorFunction inverse(double t) {
      return nearIdentity(inverse.get());
    }

    private VectorFunction nearIdentity(Recording series) {
      return (t, z, out) -> {
        evaluate(series, t, z, out);
        for (int i = 0; i < z.length; i++) {
          out[i] += z[i];
        }
      };
    }

    private void evaluate(Recording recording, double t, double[] z, double[] out) {
      Grid trial = movingKinks ? gridAt(z) : grid;
      for (int tries = 0;
          trial != null && tries < MAX_REFINEMENTS && trial.size() < grid.size() + MAX_NODES;
          tries++) {
        Interrupts.check();
        Waves ring = new Waves(trial, false);
        List<Wave> results = recording.replay.run(ring, sample(recording.inputs, trial, z));
        if (ring.isResolved()) {
          grid = movingKinks ? grid : trial;
          Grid.Point phase = trial.atPhaseOf(t, period);
          for (int i = 0, k = 0; i < recording.powers.length; i++) {
            out[i] = 0;
            for (int power : recording.powers[i]) {
              out[i] += results.get(k++).at(phase) * Math.pow(t, power);
            }
          }
          return;
        }
        trial = ring.finer();
      }
      Arrays.fill(out, Double.NaN);
    }

    /** The grid cut at the kinks of this state; null outside the model's domain. */
    private @Nullable Grid gridAt(double[] z) {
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

    private double[][] sample(Program inputs, Grid on, double[] z) {
      VectorFunction function = inputs.bind(values);
      double[] phases = on.nodes();
      double[][] samples = new double[inputs.size()][phases.length];
      double[] column = new double[inputs.size()];
      for (int j = 0; j < phases.length; j++) {
        function.apply(period * phases[j], z, column);
        for (int i = 0; i < column.length; i++) {
          samples[i][j] = column[i];
        }
      }
      return samples;
    }
  }
}
