package org.lieavg.internal.solving.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.numerics.integrate.LaneStepper;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.symbolic.compile.LaneProgram;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Stops;
import org.lieavg.internal.symbolic.time.TimeParts;

/**
 * The true solutions of a sweep's members, side by side, in the variables that are averaged. All
 * take the same steps, which end at the kinks and at scattered phases, and depend on no member's
 * values. Immutable.
 */
public final class ForcedLanes {
  /** Beyond so many periods, solving them all costs more than probing a few. */
  private static final int MOST_PERIODS = 128;

  /** These bound the memory of the samples. */
  private static final int MOST_STATES = 32;

  private static final int MOST_KINKS = 44;

  /** Between the first period and the last, each phase is sampled once in so many periods. */
  private static final int PERIODS_PER_SAMPLE = 5;

  /**
   * @param phase the number of the phase at which it ends; {@link #phases} for the end of the run
   */
  private record Stride(double from, double length, double end, int phase, boolean sampled) {}

  /**
   * @param states by the sample, the state and the lane
   * @param errors their own, estimated, by the state and the lane
   */
  public record Samples(double[][][] states, double[][] errors) {}

  private final LaneProgram program;
  private final int dimension;
  private final List<Stride> strides = new ArrayList<>();
  private final double margin;
  private final double period;
  private final int phases;
  private final double[] times;
  private final int[] sampledPhases;

  private ForcedLanes(
      LaneProgram program,
      int dimension,
      double[] mesh,
      double[] kinks,
      double margin,
      double start,
      double until) {
    this.program = program;
    this.dimension = dimension;
    this.margin = margin;
    phases = mesh.length - 1;
    period = mesh[phases] - mesh[0];
    double t = start;
    double from = mesh[0];
    for (int k = 0; t < until; k++) {
      int j = k % phases;
      int turn = k / phases;
      double next = start + turn * period + (mesh[j + 1] - mesh[0]);
      boolean sampled = turn == 0 || next > until - period || (j + turn) % PERIODS_PER_SAMPLE == 0;
      double length = mesh[j + 1] - from;
      if (!(next < until)) {
        strides.add(new Stride(from, Math.min(length, until - t), until, phases, true));
        break;
      } else if (sampled || j + 1 == phases || Arrays.binarySearch(kinks, mesh[j + 1]) >= 0) {
        strides.add(new Stride(from, length, next, j, sampled));
        from = mesh[(j + 1) % phases];
        t = next;
      }
    }
    times = strides.stream().filter(Stride::sampled).mapToDouble(Stride::end).toArray();
    sampledPhases = strides.stream().filter(Stride::sampled).mapToInt(Stride::phase).toArray();
  }

  /** Null if the run is long, the model large, or its kinks may differ from member to member. */
  public static @Nullable ForcedLanes of(Definition model, Run run, Set<String> varied) {
    StandardForm form = model.form();
    double period = model.period();
    double start = run.startOf(model);
    if (!(run.until() - start <= MOST_PERIODS * period)
        || form.clock()
        || form.states().size() > MOST_STATES
        || !ForcedFlow.standard(model).analysis.smooth
        || !Collections.disjoint(form.period().symbols(), varied)
        || form.rates().stream().anyMatch(rate -> shapesForcing(rate, varied))) {
      return null;
    }
    Map<String, Double> shared = new HashMap<>(model.parameters());
    shared.keySet().removeAll(varied);
    Stops stops =
        new Stops(
            TimeParts.of(form.rates().stream().map(rate -> Evaluator.fold(rate, shared)).toList()));
    // The system is periodic, so counting from the first period saves the digits of a late t.
    double first = start - period * Math.floor(start / period);
    double last = first + period;
    double[] kinks =
        DoubleStream.iterate(first, t -> t < last, stops.until(last))
            .limit(MOST_KINKS + 1)
            .toArray();
    DoubleStream spread = SampledPhases.of(period).map(offset -> first + offset);
    double[] mesh = DoubleStream.concat(Arrays.stream(kinks), spread).sorted().distinct().toArray();
    List<String> names = List.copyOf(model.parameters().keySet());
    return kinks.length > MOST_KINKS
        ? null
        : new ForcedLanes(
            new LaneProgram(form.rates(), form.states(), names, varied),
            form.states().size(),
            mesh,
            kinks,
            stops.margin(last),
            start,
            run.until());
  }

  /** Whether a varied parameter is inside a function of t, and so is more than an amplitude. */
  private static boolean shapesForcing(Expr rate, Set<String> varied) {
    return rate.nodes().stream()
        .filter(Expr::hasTime)
        .map(
            node ->
                switch (node.op()) {
                  case CALL, CURVE, POWER -> node;
                  case QUOTIENT -> node.arg(1);
                  default -> Expr.ONE;
                })
        .anyMatch(part -> part.hasTime() && !Collections.disjoint(part.symbols(), varied));
  }

  public int dimension() {
    return dimension;
  }

  /** The number of distinct phases within a period. */
  public int phases() {
    return phases;
  }

  /** The number of samples. The last is at the end of the run. */
  public int size() {
    return times.length;
  }

  public double time(int sample) {
    return times[sample];
  }

  /** The number of a sample's phase; {@link #phases} for the last. */
  public int phase(int sample) {
    return sampledPhases[sample];
  }

  /**
   * @param parameters for each lane
   * @param starts for each lane
   * @param density no step is longer than the period over this
   */
  public Samples solve(double[][] parameters, double[][] starts, int density) {
    double[][] x = new double[dimension][];
    Arrays.setAll(x, i -> Arrays.stream(starts).mapToDouble(start -> start[i]).toArray());
    LaneStepper stepper = new LaneStepper(program.bind(parameters)::apply, x);
    List<double[][]> samples = new ArrayList<>();
    for (Stride stride : strides) {
      Interrupts.check();
      int parts = (int) Math.max(1, Math.ceil(density * stride.length / period));
      double h = stride.length / parts;
      for (int part = 0; part < parts; part++) {
        stepper.step(stride.from + part * h, h, margin);
      }
      if (stride.sampled) {
        samples.add(Arrays.stream(stepper.state).map(double[]::clone).toArray(double[][]::new));
      }
    }
    return new Samples(samples.toArray(double[][][]::new), stepper.error);
  }
}
