package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.symbolic.compile.VectorFunction;

/**
 * Chooses the {@link Mode} in which a solution goes on: the branch that each guard selects, or
 * sliding where the fields on both sides point at a surface. For one thread.
 */
final class ModeSelector {
  /** A guard that leaves a surface starts this share of its terms beyond it. */
  private static final double CLEAR = 64 * Math.ulp(1.0);

  /** Values of a guard that agree to this share are the same. */
  private static final double SAME = 1e-9;

  /** The share of a step over which a guard is seen to move on. */
  private static final double AHEAD = 1e-7;

  /** What the scan is shown of a guard that it is to ignore. */
  private static final double IGNORED = 0.5;

  private final HybridSystem system;
  private final GuardFunctions guards;
  private final VectorFunction formulas;
  private final ModeField field;
  private final int count;
  private final int dimension;

  /** Added to each guard, for its drift while it slid, until it is clear of the surface. */
  private final double[] offsets;

  private boolean shifted;

  private final double[] values;
  private final double[] ahead;
  private final double[] rates;

  /** The guards at two points of no special kind. */
  private final Supplier<double[][]> samples = Suppliers.memoize(this::sample);

  private Mode mode = Mode.SMOOTH;

  /** The guards at the end of the last step that slid. */
  private double[] left = {};

  ModeSelector(HybridSystem system, GuardFunctions guards, double[] parameters, int dimension) {
    this.system = system;
    this.guards = guards;
    this.dimension = dimension;
    formulas = guards.bind(parameters);
    field = new ModeField(system, dimension, parameters);
    count = system.ofStates;
    offsets = new double[count];
    values = new double[guards.width()];
    ahead = new double[values.length];
    rates = new double[dimension];
  }

  /** Forgets the last mode, before a solution that has nothing to do with it. */
  void reset() {
    mode = Mode.SMOOTH;
    Arrays.fill(offsets, 0);
  }

  private void evaluate(double t, double[] x, double[] out) {
    formulas.apply(t, x, out);
    for (int k = 0; k < count; k++) {
      out[k] += offsets[k];
    }
  }

  /** The guards as the scan must see them. That of a surface is α(1 − α) while it is slid along. */
  void watch(double t, double[] x, double[] out) {
    evaluate(t, x, out);
    if (!mode.sliding().isEmpty()) {
      field.rates(t, x, rates);
      for (int s = 0; s < field.shares.length; s++) {
        Mode.Surface surface = mode.sliding().get(s);
        for (int k : surface.switches()) {
          out[k] = k == surface.leader() ? field.shares[s] * (1 - field.shares[s]) : IGNORED;
          out[guards.size() + k] = 1;
        }
      }
    }
  }

  /** Notes the point that a step has reached, before any jump there. */
  void leave(double t, double[] x) {
    if (mode.sliding().isEmpty() && !shifted) {
      return;
    }
    evaluate(t, x, values);
    left = values.clone();
    shifted = false;
    for (int k = 0; k < count; k++) {
      // If it were kept, the drifts of all the slides would add up to move the surface.
      boolean clear =
          !mode.slides(k) && Math.abs(values[k] - boundary(k)) > 2 * Math.abs(offsets[k]);
      offsets[k] = clear ? 0 : offsets[k];
      shifted |= offsets[k] != 0;
    }
  }

  /**
   * The mode from a point on.
   *
   * @param crossing the length of the last step if that crossed a switch there, and otherwise 0
   */
  Mode select(double t, double[] x, double crossing) {
    evaluate(t, x, values);
    double[] levels = new double[count];
    Arrays.setAll(levels, k -> system.switches.get(k).level(values[k]));
    List<Mode.Surface> touched = new ArrayList<>();
    for (Mode.Surface surface : mode.sliding()) {
      int k = surface.leader();
      // A jump, or a step in the forcing, may have taken the solution off it.
      if (Math.abs(values[k] - left[k]) <= SAME * values[guards.size() + k]) {
        touched.add(surface);
      }
    }
    Mode next = new Mode(levels, touched);
    boolean evaluated = false;
    for (int k = system.surfaces.nextSetBit(0); k >= 0; k = system.surfaces.nextSetBit(k + 1)) {
      double direction =
          crossing > 0 && !mode.slides(k) && isContinuous(k, levels)
              ? levels[k] - mode.levels()[k]
              : 0;
      boolean on = values[k] == boundary(k);
      if (direction != 0 && !on && !evaluated) {
        field.hold(levels, List.copyOf(touched));
        probe(t, x, AHEAD * crossing);
        evaluated = true;
      }

      boolean opposed = direction != 0 && (on || !(direction * (ahead[k] - values[k]) > 0));
      if ((on || opposed) && !next.slides(k)) {
        touched.add(surface(k));
      }
    }
    if (!touched.isEmpty()) {
      release(t, x, next);
    }
    mode = next;
    field.hold(levels, touched);
    return next;
  }

  /** The guards a moment later in the field that is held, which spares most models their rates. */
  private void probe(double t, double[] x, double moment) {
    field.rates(t, x, rates);
    evaluate(t + moment, Vectors.plus(x, moment, rates), ahead);
  }

  /** Whether guard k came to its level by itself, and not by a jump of a switch within it. */
  private boolean isContinuous(int k, double[] levels) {
    return Arrays.stream(system.inner[k])
        .noneMatch(j -> j < count && levels[j] != mode.levels()[j]);
  }

  /** Takes from a mode's surfaces, one by one, those that do not hold the solution. */
  private void release(double t, double[] x, Mode next) {
    List<Mode.Surface> touched = next.sliding();
    while (!touched.isEmpty()) {
      field.hold(next.levels(), touched);
      field.balance(t, x);
      int worst = 0;
      for (int s = 1; s < touched.size(); s++) {
        worst = excess(s) > excess(worst) ? s : worst;
      }
      if (excess(worst) < 0) {
        return;
      }
      boolean attracts = field.normalJump(worst) < 0 && !Double.isNaN(field.shares[worst]);
      double push = field.normal(touched.get(worst).leader()) + field.normalJump(worst) / 2;
      boolean upper = attracts ? field.shares[worst] > 0.5 : push > 0;
      Mode.Surface surface = touched.remove(worst);
      // A guard at rest on its boundary keeps the value that the formulas give it there.
      if (mode.slides(surface.leader())
          || attracts && values[surface.leader()] != boundary(surface.leader())) {
        depart(surface, upper, next.levels());
      }
    }
  }

  /** How far a surface's share is outside (0, 1); infinite if the surface does not attract. */
  private double excess(int s) {
    double excess = Math.abs(field.shares[s] - 0.5) - 0.5;
    return field.normalJump(s) < 0 && !Double.isNaN(excess) ? excess : Double.POSITIVE_INFINITY;
  }

  /** A solution leaves a surface tangentially, so its guards must be told which side it is on. */
  private void depart(Mode.Surface surface, boolean upper, double[] levels) {
    surface.put(upper, levels, 0);
    for (int m = 0; m < surface.switches().length; m++) {
      int k = surface.switches()[m];
      double side = Math.signum(surface.above()[m] - surface.below()[m]) * (upper ? 1 : -1);
      double wanted = boundary(k) + side * (CLEAR * values[guards.size() + k] + Double.MIN_NORMAL);
      offsets[k] += side * (wanted - values[k]) > 0 ? wanted - values[k] : 0;
      shifted = true;
    }
  }

  /** The value nearest to guard k's at which its level changes. */
  private double boundary(int k) {
    return system.switches.get(k).isSign() ? 0 : Math.rint(values[k]);
  }

  private Mode.Surface surface(int leader) {
    int[] members =
        IntStream.concat(
                IntStream.of(leader),
                IntStream.range(0, count).filter(k -> k != leader && orientation(k, leader) != 0))
            .toArray();
    double[] below = new double[members.length];
    double[] above = new double[members.length];
    for (int m = 0; m < members.length; m++) {
      int k = members[m];
      double half = m == 0 ? 0.5 : orientation(k, leader) / 2;
      below[m] = system.switches.get(k).level(boundary(k) - half);
      above[m] = system.switches.get(k).level(boundary(k) + half);
    }
    return new Mode.Surface(members, below, above);
  }

  /** The sign of the factor between two guards; 0 if they are not one surface. */
  private double orientation(int k, int leader) {
    double[][] at = samples.get();
    double ratio = at[0][k] / at[0][leader];
    boolean signs = system.switches.get(k).isSign();
    boolean alike =
        signs == system.switches.get(leader).isSign() && (signs || Math.abs(ratio) == 1);
    return alike && Math.abs(at[1][k] / at[1][leader] - ratio) < SAME * Math.abs(ratio)
        ? Math.signum(ratio)
        : 0;
  }

  private double[][] sample() {
    SplittableRandom random = new SplittableRandom(0);
    double[][] at = new double[2][values.length];
    for (double[] sample : at) {
      formulas.apply(random.nextDouble(), random.doubles(dimension).toArray(), sample);
    }
    return at;
  }
}
