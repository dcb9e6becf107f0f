package org.lieavg.internal.solving.orbit;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Trigger;

/**
 * Equal segments of some whole periods of a model. One segment serves unless the orbit is strongly
 * unstable: then a guess would leave it long before the period is over.
 *
 * @param matrixFree whether the monodromy matrix is used by its products alone, in one segment
 */
public record ShootingGrid(Definition model, int periods, int segments, boolean matrixFree) {
  /** Above this many states, products with the monodromy matrix cost less than its columns. */
  private static final int MOST_STATES_IN_FULL = 32;

  private static final int MOST_SEGMENTS = 64;
  private static final int MOST_UNKNOWNS = 256;

  /** The golden section of the period, where no usual forcing has an event. */
  public static final double QUIET_PHASE = 0.3819660113;

  /** One period in one segment. */
  static ShootingGrid of(Definition model) {
    return new ShootingGrid(model, 1, 1, model.states().size() > MOST_STATES_IN_FULL);
  }

  /** With enough segments that a mode which grows by e^growth in all grows by e in each. */
  ShootingGrid forGrowth(double growth) {
    int most = matrixFree ? 1 : Math.min(MOST_SEGMENTS, MOST_UNKNOWNS / dimension());
    int count = (int) Math.max(1, Math.min(most, Math.ceil(growth)));
    return new ShootingGrid(model, periods, count, matrixFree);
  }

  ShootingGrid over(int count) {
    return new ShootingGrid(model, count, segments, matrixFree);
  }

  ShootingGrid in(Definition other) {
    return new ShootingGrid(other, periods, segments, matrixFree);
  }

  int dimension() {
    return model.states().size();
  }

  /** The orbit's period. */
  public double length() {
    return periods * model.period();
  }

  /**
   * Whether the segments start after the model's start time. A condition such as sin t = 0 may be
   * met just then, and the period map would have a jump at the orbit.
   */
  boolean offset() {
    return model.jumps().stream().anyMatch(jump -> jump.trigger() instanceof Trigger.Crossing);
  }

  /** The start of a segment, or the end of the last. It is the same for any count of periods. */
  double time(int segment) {
    double origin = model.start() + (offset() ? QUIET_PHASE * model.period() : 0);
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
