package org.lieavg.internal.solving.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.Step;

/**
 * The recent probes of a run. If its solution goes round a cycle, of the slow forcing or of its
 * own, they become the {@link CycleProbe}s of the next rounds, and are made again only when needed.
 */
final class ProbedCycle {
  /** These bound the memory. */
  private static final int MOST_STATIONS = 128;

  private static final int MOST_NUMBERS = 1 << 20;

  /** Fewer probes than this do not resolve a cycle. */
  private static final int FEWEST_STATIONS = 4;

  /** The gap that closes the cycle lies between these shares of the stride that was wanted. */
  private static final double SHORTEST_GAP = 0.3;

  static final double LONGEST_GAP = 1.3;

  /** A section is given up if the solution has not returned to it within so many probes. */
  private static final int PATIENCE = 3;

  /**
   * The share of its amplitude by which a kick that is used again may be out of date. On a free
   * cycle the stations can slip along it, which spoils the near cancellation of its kicks.
   */
  private static final double STALE_FORCED = 0.02;

  private static final double STALE_FREE = 0.002;

  private final Ode system;
  private final SlowForcing slow;
  private final List<Integer> clocks;
  private final int capacity;

  /** In the order of their last passes, so that the first is due next. */
  private final List<CycleProbe> stations = new ArrayList<>();

  private @Nullable ReturnTime returns;
  private int waited;
  private double[] swings = {};
  private double[] amplitudes = {};

  /** The stations still to be probed. A whole round is, so that its kicks cancel as they should. */
  private int renewals;

  /**
   * @param samples the states that a probe holds
   */
  ProbedCycle(Ode system, SlowForcing slow, List<Integer> clocks, int samples) {
    this.system = system;
    this.slow = slow;
    this.clocks = clocks;
    capacity = Math.min(MOST_STATIONS, MOST_NUMBERS / (2 * samples * system.dimension()));
  }

  void clear() {
    stations.clear();
    returns = null;
  }

  int size() {
    return stations.size();
  }

  /** Sees every step of the run. */
  void watch(Step step) {
    if (returns != null) {
      returns.watch(step);
    }
  }

  private double length() {
    return slow.size() > 0 ? slow.cycle() : returns == null ? Double.NaN : returns.length();
  }

  private double[] features(double t, double[] z) {
    double[] features = Arrays.copyOf(z, z.length + slow.size());
    for (int i = 0; i < clocks.size(); i++) {
      features[clocks.get(i)] = 0;
    }
    for (int k = 0; k < slow.size(); k++) {
      features[z.length + k] = slow.value(k, t);
    }
    return features;
  }

  /** Adds a probe that was made while no cycle was known. */
  void add(ProbedPeriod probed, double[] lag) {
    if (capacity <= FEWEST_STATIONS || slow.size() > 0 && !Double.isFinite(slow.cycle())) {
      return;
    } else if (stations.size() == capacity) {
      stations.remove(0);
    }
    stations.add(
        new CycleProbe(probed.t(), features(probed.t(), probed.path()[0]), probed.copy(), lag));
    boolean seeks = slow.size() == 0 && stations.size() > FEWEST_STATIONS;
    if (seeks && (returns == null || ++waited > PATIENCE)) {
      seekReturn();
    }
  }

  /** Lays a section through the station that follows the earlier one nearest to the last. */
  private void seekReturn() {
    measureSwings();
    double[] here = stations.get(stations.size() - 1).features;
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < stations.size() - FEWEST_STATIONS; j++) {
      double[] there = stations.get(j).features;
      double distance = 0;
      for (int k = 0; k < here.length; k++) {
        distance += swings[k] > 0 ? Math.abs(here[k] - there[k]) / swings[k] : 0;
      }
      nearest = distance <= least ? j : nearest;
      least = Math.min(least, distance);
    }
    CycleProbe ahead = stations.get(nearest + 1);
    returns = new ReturnTime(system, ahead.time, ahead.probed.path()[0], swings);
    waited = 0;
  }

  private void measureSwings() {
    double[] low = stations.get(0).features.clone();
    swings = low.clone();
    amplitudes = new double[system.dimension()];
    for (CycleProbe station : stations) {
      for (int k = 0; k < low.length; k++) {
        double value = station.features[k];
        low[k] = value < low[k] ? value : low[k];
        swings[k] = value > swings[k] ? value : swings[k];
      }
      for (int i = 0; i < amplitudes.length; i++) {
        amplitudes[i] = Math.max(amplitudes[i], Math.abs(station.probed.kick()[i]));
      }
    }
    Arrays.setAll(swings, k -> swings[k] - low[k]);
  }

  /** Whether the probe that is wanted a stride after t can be the second pass of a station. */
  boolean closes(double t, double stride) {
    double length = length();
    for (int j = 0; j <= stations.size() - FEWEST_STATIONS; j++) {
      double gap = stations.get(j).time + length - t;
      if (gap > LONGEST_GAP * stride) {
        return false;
      } else if (gap >= SHORTEST_GAP * stride) {
        stations.subList(0, j).clear();
        measureSwings();
        renewals = 0;
        return true;
      }
    }
    return false;
  }

  /** The time of the next pass, once the cycle has closed. */
  double due() {
    return stations.get(0).time + length();
  }

  /** Passes the next station, at which the run is at z. Null if it has to be probed again. */
  @Nullable CycleProbe pass(double t, double[] z) {
    if (renewals == 0 && !stations.get(0).covers(features(t, z), swings)) {
      renewals = stations.size();
    }
    return renewals == 0 ? turn(t) : null;
  }

  /**
   * Passes the next station with a new probe.
   *
   * @param harmless the error that each state's kicks may have
   */
  void renew(double t, ProbedPeriod probed, IntToDoubleFunction harmless) {
    double stale = slow.size() > 0 ? STALE_FORCED : STALE_FREE;
    turn(t)
        .renew(
            features(t, probed.path()[0]),
            probed.copy(),
            i -> stale * amplitudes[i] + harmless.applyAsDouble(i));
    if (--renewals == 0) {
      measureSwings();
    }
  }

  private CycleProbe turn(double t) {
    CycleProbe station = stations.remove(0);
    station.time = t;
    stations.add(station);
    return station;
  }
}
