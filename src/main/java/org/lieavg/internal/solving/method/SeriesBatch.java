package org.lieavg.internal.solving.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.estimate.ErrorTally;
import org.lieavg.internal.solving.estimate.ForcedLanes;
import org.lieavg.internal.solving.estimate.ForcedLanes.Samples;
import org.lieavg.internal.solving.run.Outcome;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Rows;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.compile.VectorFunction;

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

  /** The running member's averaged solution and its pullback, by the state and the sample. */
  private final double[][] averaged;

  private final double[][] pulled;

  public SeriesBatch(ForcedLanes lanes) {
    this.lanes = lanes;
    averaged = new double[lanes.dimension()][lanes.size()];
    pulled = new double[lanes.dimension()][lanes.size()];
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
      Outcome outcome = series.pullback(rows, new Path(series));
      for (int density : DENSITIES) {
        Comparison comparison = new Comparison(model(), run, truth(density), index);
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

  /** Fills in the averaged solution and its pullback. */
  private final class Path implements StepSink {
    private final SeriesRun series;
    private final @Nullable VectorFunction[] maps = new VectorFunction[lanes.phases() + 1];
    private final double[] z;
    private final double[] y;
    private int filled;

    Path(SeriesRun series) {
      this.series = series;
      z = new double[lanes.dimension()];
      y = new double[z.length];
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
          averaged[i][filled] = z[i];
          pulled[i][filled] = y[i];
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

    Comparison(Definition model, Run run, Samples truth, int lane) {
      this.model = model;
      double tolerance = run.integrator().adapts() ? run.effectiveTolerance() : 0;
      tally = new ErrorTally(run.scales(), tolerance);
      tally.add(run.from(), run.from());
      boolean framed = model.change() != null;
      for (int i = 0; i < pulled.length; i++) {
        double size = Double.MIN_NORMAL;
        double off = 0;
        double reach = 0;
        for (int s = 0; s < lanes.size(); s++) {
          double x = truth.states()[s][i][lane];
          size = larger(size, x);
          off = larger(off, x - pulled[i][s]);
          reach = larger(reach, x - averaged[i][s]);
          if (!framed) {
            tally.add(i, x, pulled[i][s]);
          }
        }
        resolved &=
            truth.errors()[i][lane] <= RESOLVED * (off + tolerance * size)
                && size < Double.POSITIVE_INFINITY;
        gap = Math.max(gap, off / size);
        swing = Math.max(swing, reach / size);
      }
      if (framed) {
        tallyInFrame(truth, lane);
      }
    }

    /** NaN stays, as with Math.max, which is several times slower. */
    private static double larger(double largest, double value) {
      return Math.abs(value) <= largest ? largest : Math.max(largest, Math.abs(value));
    }

    private void tallyInFrame(Samples truth, int lane) {
      VectorFunction toUser = Variables.toUser(model);
      double[] y = new double[pulled.length];
      double[] wanted = new double[y.length];
      double[] given = new double[y.length];
      for (int s = 0; s < lanes.size(); s++) {
        int sample = s;
        Arrays.setAll(y, i -> truth.states()[sample][i][lane]);
        toUser.apply(lanes.time(s), y, wanted);
        Arrays.setAll(y, i -> pulled[i][sample]);
        toUser.apply(lanes.time(s), y, given);
        tally.add(wanted, given);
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
