package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Trigger;

/**
 * Equal segments of some whole periods of a model. One segment serves unless the orbit is strongly
 * unstable: then a guess would leave it long before the period is over.
 *
 * @param matrixFree whether the monodromy matrix is used by its products alone, in one segment
 * @param phase the share of a period by which the segments start after the model's start time
 * @param collectors states that gain in every period, and the values that they are put back to
 */
public record ShootingGrid(
    Definition model,
    int periods,
    int segments,
    boolean matrixFree,
    double phase,
    Map<Integer, Double> collectors) {
  /** Above this many states, products with the monodromy matrix cost less than its columns. */
  static final int MOST_STATES_IN_FULL = 32;

  private static final int MOST_SEGMENTS = 64;
  private static final int MOST_UNKNOWNS = 256;

  /** The golden section of the period, where no usual forcing has an event. */
  public static final double QUIET_PHASE = 0.3819660113;

  /**
   * One period in one segment. A condition such as sin t = 0 may be met just at the start time, and
   * the period map would then have a jump at the orbit.
   */
  static ShootingGrid of(Definition model) {
    boolean conditional =
        model.jumps().stream().anyMatch(jump -> jump.trigger() instanceof Trigger.Crossing);
    return new ShootingGrid(
        model,
        1,
        1,
        model.states().size() > MOST_STATES_IN_FULL,
        conditional ? QUIET_PHASE : 0,
        Map.of());
  }

  ShootingGrid cutInto(int count) {
    return new ShootingGrid(model, periods, count, matrixFree && count == 1, phase, collectors);
  }

  ShootingGrid shifted() {
    return new ShootingGrid(
        model, periods, segments, matrixFree, (phase + QUIET_PHASE) % 1, collectors);
  }

  ShootingGrid collecting(Map<Integer, Double> values) {
    return new ShootingGrid(model, periods, segments, matrixFree, phase, Map.copyOf(values));
  }

  /** Puts the collectors back at the end of the last segment; in a variation, to 0. */
  double[] closed(int segment, double[] end, boolean variation) {
    if (segment == segments - 1) {
      collectors.forEach((i, value) -> end[i] = variation ? 0 : value);
    }
    return end;
  }

  /** With enough segments that a mode which grows by e^growth in all grows by e in each. */
  ShootingGrid forGrowth(double growth) {
    int most = matrixFree ? 1 : Math.min(MOST_SEGMENTS, MOST_UNKNOWNS / dimension());
    int count = (int) Math.max(1, Math.min(most, Math.ceil(growth)));
    return cutInto(count);
  }

  ShootingGrid over(int count) {
    return new ShootingGrid(model, count, segments, matrixFree, phase, collectors);
  }

  ShootingGrid in(Definition other) {
    return new ShootingGrid(other, periods, segments, matrixFree, phase, collectors);
  }

  int dimension() {
    return model.states().size();
  }

  /** The orbit's period. */
  public double length() {
    return periods * model.period();
  }

  /** The start of a segment, or the end of the last. It is the same for any count of periods. */
  double time(int segment) {
    double origin = model.start() + phase * model.period();
    return origin + (segment == segments ? length() : length() * segment / segments);
  }

  double[] state(double[] unknowns, int segment) {
    return Arrays.copyOfRange(unknowns, segment * dimension(), (segment + 1) * dimension());
  }

  /** A part for each segment, one after another. */
  double[] joined(IntFunction<double[]> part) {
    return IntStream.range(0, segments).mapToObj(part).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The unknowns that lie on a path. */
  double[] along(StatePath path) {
    return joined(k -> path.at(time(k), dimension()));
  }
}
