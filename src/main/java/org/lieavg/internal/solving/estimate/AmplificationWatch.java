package org.lieavg.internal.solving.estimate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;

/**
 * Carries errors of one tolerance along the steps of a direct run, by the implicit midpoint rule on
 * the variational equations, or for many states by their Taylor series. That is rough, so a large
 * growth is only a suspicion, which a second run at another tolerance must confirm. For that the
 * watch keeps some of the steps' ends.
 */
public final class AmplificationWatch implements StepSink {
  /** Up to this many states, solving with the Jacobian costs a small part of a step. */
  private static final int FEW_STATES = 8;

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

  /** The Taylor series has three terms; a last one above this share of the error is unstable. */
  private static final int TERMS = 3;

  private static final double UNSTABLE = 0.8;

  /** After so many such steps in a row a large model is stiff, and the window is not watched. */
  private static final int STIFF_STEPS = 8;

  /** The share of the states by which they are moved for a difference quotient. */
  private static final double NUDGE = 1e-7;

  private static final int CHECKPOINTS = 64;

  private record Checkpoint(double time, double[] state) {}

  private final ForcedFlow system;
  private final boolean[] proportional;
  private final LinearisedError carried;
  private final double[] before;
  private final double[] middle;
  private final double[] sizes;
  private final double[] local;
  private final double[] entries;
  private final double[][] matrix;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final SplittableRandom signs = new SplittableRandom(0);
  private final Run run;
  private long steps;
  private long stride = 1;
  private int stiffSteps;
  private boolean suspects;

  public AmplificationWatch(Definition model, Run run) {
    system = ForcedFlow.of(model);
    int n = system.dimension();
    this.run = run;
    proportional = ProportionalStates.of(model, model.states(), model.equations().rates());
    carried = new LinearisedError(n);
    before = run.from().clone();
    middle = new double[n];
    sizes = Arrays.stream(run.scales()).map(scale -> scale > 0 ? scale : 0).toArray();
    local = new double[n];
    entries = new double[n <= FEW_STATES ? n * n : 0];
    matrix = new double[n <= FEW_STATES ? n : 0][n + 1];
  }

  @Override
  public boolean accept(Step step) {
    double[] x = step.last();
    if ((++steps & (stride - 1)) == 0 || step.end() == run.until()) {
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
    stiffSteps = steps % WINDOW == 0 ? 0 : stiffSteps;
    boolean due = steps > UNWATCHED && (window < FIRST_WINDOWS || window % SPARSE == 0);
    if (due && !suspects && stiffSteps < STIFF_STEPS) {
      for (int i = 0; i < x.length; i++) {
        // Signs that follow no pattern of the solution, so that these errors do not add up.
        local[i] = (signs.nextBoolean() ? -1 : 1) * size(i);
      }
      carried.step(x.length <= FEW_STATES ? e -> solve(step, e) : e -> expand(step, e), local);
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
  private void solve(Step step, double[] error) {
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

  /** e ← Σₖ (hJ)ᵏ·e/k!, with J·v by differences. A stiff step leaves e as it is. */
  private void expand(Step step, double[] error) {
    int n = error.length;
    double h = step.end() - step.start();
    double[] here = new double[n];
    double[] there = new double[n];
    double[] moved = new double[n];
    double[] term = error.clone();
    double[] sum = error.clone();
    system.rates(step.start() + h / 2, middle, here);
    for (int k = 1; k <= TERMS && share(term) > 0; k++) {
      double nudge = NUDGE / share(term);
      Arrays.setAll(moved, i -> middle[i] + nudge * term[i]);
      system.rates(step.start() + h / 2, moved, there);
      for (int i = 0; i < n; i++) {
        term[i] = h / k * (there[i] - here[i]) / nudge;
        sum[i] += term[i];
      }
    }
    stiffSteps = share(term) <= UNSTABLE * share(error) ? 0 : stiffSteps + 1;
    if (stiffSteps == 0) {
      System.arraycopy(sum, 0, error, 0, n);
    }
  }

  private double share(double[] v) {
    double largest = 0;
    for (int i = 0; i < v.length; i++) {
      largest = Math.max(largest, size(i) > Double.MIN_NORMAL ? Math.abs(v[i]) / size(i) : 0);
    }
    return largest;
  }

  public boolean suspects() {
    return suspects;
  }

  public long steps() {
    return steps;
  }

  /**
   * How far another run of the same model, which feeds the given sink, lies from the watched one.
   * States that are only rounding do not count.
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
    boolean[] cancelled = Cancellation.of(system, run, before, sizes);
    Arrays.setAll(changes, i -> cancelled[i] ? 0 : changes[i]);
    return new StateErrors(changes, sizes, Double.NaN);
  }
}
