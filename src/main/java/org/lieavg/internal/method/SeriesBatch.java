package org.lieavg.internal.method;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.estimate.ErrorTally;
import org.lieavg.internal.estimate.ForcedLanes;
import org.lieavg.internal.estimate.ForcedLanes.Samples;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Outcome;
import org.lieavg.internal.run.Propagator;
import org.lieavg.internal.run.Rows;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.StateErrors;
import org.lieavg.internal.run.Variables;

/**
 * Short pullbacks whose errors are measured against {@link ForcedLanes}, which costs less than an
 * estimate for each. The rows are those of a single run. A member whose error is suspiciously
 * large, or that the common steps do not resolve, is judged as a single run is. For one thread.
 */
public final class SeriesBatch {
  /** The fewest steps in a period, in the order in which they are tried. */
  private static final int[] DENSITIES = {4, 16, 64};

  /** The true solution's own error may be this share of the error that it is to show. */
  private static final double RESOLVED = 0.1;

  private final ForcedLanes lanes;
  private final List<double[]> parameters = new ArrayList<>();
  private final List<double[]> starts = new ArrayList<>();
  private final Map<Integer, Samples> solved = new HashMap<>();

  public SeriesBatch(ForcedLanes lanes) {
    this.lanes = lanes;
  }

  /** Adds a member that is at x at t, and returns its way to run. All are added before any runs. */
  public Propagator add(SeriesMethod method, double t, double[] x) {
    starts.add(Variables.toStandard(method.model(), t, x));
    parameters.add(method.model().values());
    return new Lane(method, starts.size() - 1);
  }

  private Samples truth(int density) {
    return solved.computeIfAbsent(
        density,
        key ->
            lanes.solve(
                parameters.toArray(double[][]::new), starts.toArray(double[][]::new), density));
  }

  private final class Lane implements Propagator {
    private final SeriesMethod method;
    private final int index;

    Lane(SeriesMethod method, int index) {
      this.method = method;
      this.index = index;
    }

    @Override
    public Definition model() {
      return method.model();
    }

    @Override
    public Outcome propagate(Run run, Rows rows) {
      SeriesRun series = new SeriesRun(method, run);
      Path path = new Path(series, starts.get(index).length);
      Outcome outcome = series.pullback(rows, path);
      for (int density : DENSITIES) {
        Comparison comparison = new Comparison(model(), run, path, truth(density), index);
        if (comparison.isResolved()) {
          StateErrors errors = comparison.errors(series.convergentDefect());
          if (errors != null) {
            return outcome.estimated(errors);
          }
          break;
        }
      }
      return method.propagate(run, (t, x) -> {});
    }
  }

  /** The averaged solution and its pullback at the samples, one after another. */
  private final class Path implements StepSink {
    final double[] averaged;
    final double[] pulled;
    private final SeriesRun series;
    private final @Nullable VectorFunction[] maps = new VectorFunction[lanes.phases() + 1];
    private final double[] z;
    private final double[] y;
    private int filled;

    Path(SeriesRun series, int n) {
      this.series = series;
      averaged = new double[n * lanes.size()];
      pulled = new double[averaged.length];
      z = new double[n];
      y = new double[n];
    }

    @Override
    public boolean accept(Step step) {
      for (; filled < lanes.size() && lanes.time(filled) <= step.end(); filled++) {
        double t = lanes.time(filled);
        VectorFunction map = maps[lanes.phase(filled)];
        if (map == null) {
          map = series.pullbackAt(t);
          maps[lanes.phase(filled)] = map;
        }
        step.at(t, z);
        map.apply(t, z, y);
        for (int i = 0; i < z.length; i++) {
          averaged[filled * z.length + i] = z[i];
          pulled[filled * z.length + i] = y[i];
        }
      }
      return true;
    }
  }

  /** One member's pullback against its true solution. */
  private final class Comparison {
    private final Definition model;
    private final ErrorTally tally;

    // The largest over the states that are averaged, each as a share of its size.
    private double gap;
    private double swing;
    private boolean resolved = true;

    Comparison(Definition model, Run run, Path path, Samples truth, int lane) {
      this.model = model;
      double tolerance = run.integrator().adapts() ? run.effectiveTolerance() : 0;
      tally = new ErrorTally(run.scales(), tolerance);
      int n = truth.errors().length;
      VectorFunction toUser = Variables.toUser(model);
      double[] forced = new double[n];
      double[] pulled = new double[n];
      double[] wanted = new double[n];
      double[] given = new double[n];
      double[] sizes = new double[n];
      double[] offs = new double[n];
      double[] reaches = new double[n];
      boolean framed = model.change() != null;
      tally.add(run.from(), run.from());
      for (int s = 0; s < lanes.size(); s++) {
        double[][] sample = truth.states()[s];
        for (int i = 0; i < n; i++) {
          double x = sample[i][lane];
          forced[i] = x;
          pulled[i] = path.pulled[s * n + i];
          raise(sizes, i, x);
          raise(offs, i, x - pulled[i]);
          raise(reaches, i, x - path.averaged[s * n + i]);
        }
        if (framed) {
          toUser.apply(lanes.time(s), forced, wanted);
          toUser.apply(lanes.time(s), pulled, given);
        }
        tally.add(framed ? wanted : forced, framed ? given : pulled);
      }
      for (int i = 0; i < n; i++) {
        double size = Math.max(Double.MIN_NORMAL, sizes[i]);
        resolved &=
            truth.errors()[i][lane] <= RESOLVED * (offs[i] + tolerance * size)
                && size < Double.POSITIVE_INFINITY;
        gap = Math.max(gap, offs[i] / size);
        swing = Math.max(swing, reaches[i] / size);
      }
    }

    /** NaN stays. Seldom storing is several times faster than Math.max. */
    private static void raise(double[] largest, int i, double value) {
      if (!(Math.abs(value) <= largest[i])) {
        largest[i] = Math.max(largest[i], Math.abs(value));
      }
    }

    boolean isResolved() {
      return resolved;
    }

    /** Null if they need explaining, or exceed the given share of the oscillation. */
    @Nullable StateErrors errors(double share) {
      return gap <= share * swing && tally.doubt(model.states()).isEmpty() ? tally.result() : null;
    }
  }
}
