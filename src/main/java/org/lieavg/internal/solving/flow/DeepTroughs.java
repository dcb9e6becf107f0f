package org.lieavg.internal.solving.flow;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.numerics.integrate.Tolerance;
import org.lieavg.internal.numerics.linear.Vectors;

/**
 * Carries populations through troughs deeper than doubles reach. States that feed only one another
 * are set to 0 there, so that they hold up no step, and their logarithms are solved alongside. When
 * those rise again the states are put back. For one thread.
 */
final class DeepTroughs {
  /** A state is taken out below this size, while it still has all its digits. */
  private static final double DEEP = 1e-250;

  /** It is put back between these logarithms. */
  private static final double SHALLOW = Math.log(DEEP) + 20;

  private static final double SHALLOWEST = SHALLOW + 100;

  /** The rates are linear in states of this size, whose ratios are kept down to e^LEAST_RATIO. */
  private static final double SEED = 1e-150;

  private static final double LEAST_RATIO = -300;

  /** The logarithms are near −1000, so this leaves a step about 1e-10 of the states. */
  private static final double TOLERANCE = 1e-13;

  /** Null for an averaged system, which has no jumps. */
  private final @Nullable ForcedFlow flow;

  private final Ode ode;
  private final FlowStep step;
  private final List<Trough> troughs = new ArrayList<>();

  /** The time that the logarithms have reached. */
  private double time = Double.NaN;

  DeepTroughs(@Nullable ForcedFlow flow, Ode ode, FlowStep step) {
    this.flow = flow;
    this.ode = ode;
    this.step = step;
  }

  /** Follows the logarithms along the step; returns its end, or the time at which states return. */
  double follow() {
    if (troughs.isEmpty()) {
      return step.end();
    } else if (step.start() != time) {
      troughs.clear();
    }
    double end = step.end();
    for (Trough trough : troughs) {
      end = trough.advance(end);
    }
    for (Trough trough : troughs) {
      trough.logarithms = trough.reached == end ? trough.trial : trough.at(end);
    }
    return end;
  }

  /** At the end of the step and after its jumps, takes states out of x or puts them back. */
  boolean exchange(double[] x) {
    time = step.end();
    boolean changed = false;
    for (int k = troughs.size() - 1; k >= 0; k--) {
      Trough trough = troughs.get(k);
      step.resets.forEach(trough::jump);
      boolean fed = Arrays.stream(trough.members).anyMatch(i -> x[i] != 0);
      if (fed || Doubles.max(trough.logarithms) > SHALLOW) {
        troughs.remove(k);
        if (!fed) {
          trough.restore(x);
          step.restored = true;
          changed = true;
        }
      }
    }
    for (int i = 0; i < x.length; i++) {
      if (isSinking(i, x)) {
        return sink(x) | changed;
      }
    }
    return changed;
  }

  private boolean isSinking(int i, double[] x) {
    return x[i] < DEEP
        && x[i] > 0
        && step.nonNegative[i]
        && step.sizes.scale(i) < StateSizes.SMALL * step.sizes.of(i);
  }

  /** Takes out the most of the sinking states that would stay at 0, and that nothing would miss. */
  private boolean sink(double[] x) {
    double[] rates = new double[x.length];
    double[] without = new double[x.length];
    ode.rates(time, x, rates);
    int[] members = IntStream.range(0, x.length).filter(i -> isSinking(i, x)).toArray();
    while (members.length > 0) {
      double[] empty = x.clone();
      Arrays.stream(members).forEach(i -> empty[i] = 0);
      ode.rates(time, empty, without);
      int[] closed = Arrays.stream(members).filter(i -> without[i] == 0).toArray();
      if (closed.length == members.length) {
        if (!(Vectors.largest(Vectors.plus(rates, -1, without)) < SEED)) {
          return false;
        }
        troughs.add(
            new Trough(members, Arrays.stream(members).mapToDouble(i -> Math.log(x[i])).toArray()));
        System.arraycopy(empty, 0, x, 0, x.length);
        return true;
      }
      members = closed;
    }
    return false;
  }

  /** (ln xᵢ)' = fᵢ/xᵢ for states that sank together. */
  private final class Trough implements Ode {
    final int[] members;
    double[] logarithms;

    /** The last advance, which may have gone beyond the end of the step as it is then cut. */
    double[] trial = {};

    double reached;
    private final double[] x = new double[ode.dimension()];
    private final double[] image = new double[x.length];
    private final Stepper stepper;

    Trough(int[] members, double[] logarithms) {
      this.members = members;
      this.logarithms = logarithms;
      stepper = Steppers.automatic(this, Tolerance.of(TOLERANCE), step.piece.cycle);
    }

    @Override
    public int dimension() {
      return members.length;
    }

    /** Puts the states into x in their true ratios; returns the logarithm of the scale. */
    private double seed(double[] logs) {
      double top = Doubles.max(logs);
      for (int m = 0; m < members.length; m++) {
        x[members[m]] = SEED * Math.exp(Math.max(LEAST_RATIO, logs[m] - top));
      }
      return top - Math.log(SEED);
    }

    @Override
    public void rates(double t, double[] logs, double[] out) {
      double inside = step.within(t, x);
      seed(logs);
      ode.rates(inside, x, image);
      Arrays.setAll(out, m -> image[members[m]] / x[members[m]]);
    }

    /** Goes on to the end, or to a time at which the highest state is due to be put back. */
    double advance(double end) {
      double[] logs = logarithms.clone();
      trial = logs.clone();
      stepper.advance(
          step.start(),
          logs,
          end,
          own -> {
            double early = own.start();
            reached = own.end();
            own.at(reached, trial);
            for (double late = reached;
                Doubles.max(trial) > SHALLOWEST
                    || reached < own.end() && Doubles.max(trial) <= SHALLOW; ) {
              early = Doubles.max(trial) > SHALLOW ? early : reached;
              late = Doubles.max(trial) > SHALLOW ? reached : late;
              reached = (early + late) / 2;
              own.at(reached, trial);
              if (reached == early || reached == late) {
                break;
              }
            }
            return Doubles.max(trial) <= SHALLOW;
          });
      return reached;
    }

    double[] at(double t) {
      double[] logs = logarithms.clone();
      stepper.advance(step.start(), logs, t, StepSink.NONE);
      return logs;
    }

    void jump(FlowStep.Reset reset) {
      System.arraycopy(reset.before(), 0, x, 0, x.length);
      double scale = seed(logarithms);
      Objects.requireNonNull(flow).jump(reset.jump(), time, x);
      Arrays.setAll(
          logarithms, m -> x[members[m]] > 0 ? scale + Math.log(x[members[m]]) : -Float.MAX_VALUE);
    }

    /** Those that are still too deep go on as a trough of their own. */
    void restore(double[] state) {
      int[] deep =
          IntStream.range(0, members.length)
              .filter(m -> logarithms[m] < Math.log(StateSizes.LEAST))
              .toArray();
      for (int m = 0; m < members.length; m++) {
        state[members[m]] = Ints.contains(deep, m) ? 0 : Math.exp(logarithms[m]);
      }
      if (deep.length > 0) {
        troughs.add(
            new Trough(
                Arrays.stream(deep).map(m -> members[m]).toArray(),
                Arrays.stream(deep).mapToDouble(m -> logarithms[m]).toArray()));
      }
    }
  }
}
