package org.lieavg.internal.estimate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.lieavg.internal.integrate.Jacobian;
import org.lieavg.internal.integrate.Ode;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.run.Run;
import org.lieavg.internal.run.StateErrors;

/**
 * Carries errors of one tolerance along the steps of a direct run, by the implicit midpoint rule on
 * the variational equations. That is rough, so a large growth is only a suspicion, which a second
 * run at another tolerance must confirm. For that the watch keeps some of the steps' ends.
 */
public final class AmplificationWatch implements StepSink {
  /** Up to this many states, solving with the Jacobian costs a small part of a step. */
  public static final int MAX_STATES = 8;

  /** Errors grow this much only by instability; a spike or a slow shear gives less. */
  private static final double SUSPECT = 1e5;

  /** So short a run has no time to lose its digits, and is spared compiling the Jacobian. */
  private static final int UNWATCHED = 32;

  /** Chaos shows within a window of so many steps, and slow growth within the first few of them. */
  private static final int WINDOW = 1024;

  private static final int FIRST_WINDOWS = 4;

  /**
   * After those only one window in so many is watched, each afresh, so that long runs pay little.
   */
  private static final int SPARSE = 16;

  /** Beyond this h·λ the midpoint rule hardly damps, and backward Euler takes over. */
  private static final double STIFF = 4;

  private static final int CHECKPOINTS = 64;

  private record Checkpoint(double time, double[] state) {}

  private final Ode system;
  private final boolean[] proportional;
  private final LinearisedError carried;
  private final double[] before;
  private final double[] middle;
  private final double[] sizes;
  private final double[] local;
  private final double[] entries;
  private final double[][] matrix;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final double until;
  private long steps;
  private long stride = 1;
  private boolean suspects;

  public AmplificationWatch(Definition model, Ode system, Run run) {
    int n = system.dimension();
    this.system = system;
    until = run.until();
    proportional = ProportionalStates.of(model, model.states(), model.equations().rates());
    carried = new LinearisedError(n);
    before = run.from().clone();
    middle = new double[n];
    sizes = Arrays.stream(run.scales()).map(scale -> scale > 0 ? scale : 0).toArray();
    local = new double[n];
    entries = new double[n * n];
    matrix = new double[n][n + 1];
  }

  @Override
  public boolean accept(Step step) {
    double[] x = step.last();
    if ((++steps & (stride - 1)) == 0 || step.end() == until) {
      keep(step);
    }
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(x[i]);
      sizes[i] = size > sizes[i] ? size : sizes[i];
      middle[i] = (before[i] + x[i]) / 2;
      before[i] = x[i];
    }
    long window = steps / WINDOW;
    if (steps % (SPARSE * WINDOW) == 0) {
      Arrays.fill(carried.error(), 0);
    }
    if (steps > UNWATCHED && !suspects && (window < FIRST_WINDOWS || window % SPARSE == 0)) {
      for (int i = 0; i < x.length; i++) {
        // Signs that follow no pattern of the solution, so that these errors do not add up.
        local[i] = ((steps * 0x9E3779B97F4A7C15L << 3 * i) < 0 ? -1 : 1) * size(i);
      }
      carried.step(error -> propagate(step, error), local);
      for (int i = 0; i < x.length; i++) {
        suspects |= size(i) > Double.MIN_NORMAL && Math.abs(carried.error()[i]) > SUSPECT * size(i);
      }
    }
    return true;
  }

  /** A population is solved to its own digits however low it falls. */
  private double size(int i) {
    return proportional[i] ? Math.abs(before[i]) : sizes[i];
  }

  private void keep(Step step) {
    if (checkpoints.size() == CHECKPOINTS) {
      for (int k = CHECKPOINTS - 2; k >= 0; k -= 2) {
        checkpoints.remove(k);
      }
      stride *= 2;
    }
    checkpoints.add(new Checkpoint(step.end(), step.last().clone()));
  }

  /** e ← (I − θhJ)⁻¹(I + (1 − θ)hJ)·e, which is ((I − θhJ)⁻¹·e − (1 − θ)e)/θ. */
  private void propagate(Step step, double[] error) {
    int n = error.length;
    double h = step.end() - step.start();
    Jacobian jacobian = Jacobian.of(system);
    int[] rows = jacobian.rows();
    int[] columns = jacobian.columns();
    jacobian.values(step.start() + h / 2, middle, entries);
    double theta = 0.5;
    for (int k = 0; k < rows.length; k++) {
      theta = rows[k] == columns[k] && h * entries[k] < -STIFF ? 1 : theta;
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        matrix[i][j] = i == j ? 1 : 0;
      }
      matrix[i][n] = error[i];
    }
    for (int k = 0; k < rows.length; k++) {
      matrix[rows[k]][columns[k]] -= theta * h * entries[k];
    }
    // Gauss-Jordan on the diagonal, which near the identity needs no search and ignores units.
    for (int k = 0; k < n; k++) {
      double inverse = 1 / matrix[k][k];
      for (int i = 0; i < n; i++) {
        double factor = matrix[i][k] * inverse;
        for (int j = k + 1; j <= n && i != k; j++) {
          matrix[i][j] -= factor * matrix[k][j];
        }
      }
    }
    for (int i = 0; i < n; i++) {
      double next = (matrix[i][n] / matrix[i][i] - (1 - theta) * error[i]) / theta;
      error[i] = Double.isFinite(next) ? next : 0;
    }
  }

  public boolean suspects() {
    return suspects;
  }

  public long steps() {
    return steps;
  }

  /**
   * How far another run of the same model, which feeds the given sink, lies from the watched one.
   */
  public StateErrors against(Consumer<StepSink> other) {
    double[] changes = new double[sizes.length];
    double[] x = new double[sizes.length];
    Deque<Checkpoint> ahead = new ArrayDeque<>(checkpoints);
    other.accept(
        step -> {
          while (!ahead.isEmpty() && ahead.element().time() <= step.end()) {
            Checkpoint here = ahead.remove();
            step.at(here.time(), x);
            Arrays.setAll(changes, i -> Math.max(changes[i], Math.abs(x[i] - here.state()[i])));
          }
          return true;
        });
    return new StateErrors(changes, sizes, Double.NaN);
  }
}
