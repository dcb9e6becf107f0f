package org.lieavg.internal.solving.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.Step;

/**
 * A step of the flow: the part of an integrator's step up to the first event, and what happened
 * there. The state at its end is the one after any jump.
 */
public final class FlowStep implements Step {
  /** This share of a step before a crossing, the guard is still on its old side. */
  private static final double JUST_BEFORE = 1e-12;

  /**
   * A jump that was applied to a state.
   *
   * @param induced whether another jump set it off
   * @param held null unless the jumps run in rounds
   */
  record Reset(int jump, double[] before, boolean induced, @Nullable HeldStates held) {}

  Mode mode = Mode.SMOOTH;

  /** In the order in which they were applied. */
  final List<Reset> resets = new ArrayList<>();

  /** Whether states came back from {@link DeepTroughs} at its end. */
  boolean restored;

  /** The time at which the conditions of the jumps were read. */
  double beyond;

  /** The states that the equations keep from turning negative. Where they are, 0 is nearer. */
  boolean[] nonNegative = {};

  /** As in {@link GuardScan#grips}. */
  double[] grips = {};

  final SmoothInterval piece;

  /** Those of the integrator, as they were at the start of the step. */
  final StateSizes sizes;

  private final double[] last;
  private @Nullable Step whole;
  private double end;

  /** The time from which the last state is reported. */
  double from;

  private double latest;

  FlowStep(SmoothInterval piece, StateSizes sizes, int dimension) {
    this.sizes = sizes;
    this.piece = piece;
    last = new double[dimension];
  }

  /** How firmly switch k has held the solution: below 0 once it lets go, and NaN if it is free. */
  public double grip(int k) {
    return k < grips.length ? grips[k] : Double.NaN;
  }

  /** Stands for an integrator's step up to a time. */
  void cut(Step step, double t) {
    whole = step;
    end = t;
    from = t;
    beyond = piece.inside(t);
    latest =
        t == step.end()
            ? t
            : Math.max(
                step.start(), t - JUST_BEFORE * (step.end() - step.start()) - 4 * Math.ulp(t));
    resets.clear();
    restored = false;
  }

  /** Ends in this state, which is reported from a margin before the end. */
  void arrive(double[] x, double margin) {
    System.arraycopy(x, 0, last, 0, last.length);
    clip(last);
    from = end - margin;
  }

  void clip(double[] x) {
    for (int i = 0; i < nonNegative.length; i++) {
      x[i] = x[i] <= 0 && nonNegative[i] ? 0 : x[i];
    }
  }

  /** The point nearest to a time that is clear of the events at both ends; returns its time. */
  double within(double t, double[] out) {
    double inside = t < latest ? t : latest;
    whole().at(inside, out);
    clip(out);
    return piece.inside(inside);
  }

  private Step whole() {
    return Objects.requireNonNull(whole);
  }

  @Override
  public double start() {
    return whole().start();
  }

  @Override
  public double end() {
    return end;
  }

  @Override
  public double[] last() {
    return last;
  }

  @Override
  public void at(double t, double[] out) {
    if (t >= from) {
      System.arraycopy(last, 0, out, 0, last.length);
    } else {
      whole().at(t, out);
      clip(out);
    }
  }

  @Override
  public boolean isImplicit() {
    return whole().isImplicit();
  }

  @Override
  public void carry(double t, double[] variation) {
    whole().carry(t, variation);
  }
}
