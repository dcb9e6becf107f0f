package org.lieavg.benchmark;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One problem: what a user of lieavg gets with the defaults on, and what that is compared with. */
final class Race {
  static final double NO_GOAL = Double.NaN;

  /**
   * The goal is the least wanted of its time over ours.
   *
   * @param peer whether it competes for the headline, and is not a variant of our own run
   */
  record Rival(Entrant entrant, boolean peer, double goal) {}

  final String name;
  final Entrant ours;
  final List<Rival> rivals = new ArrayList<>();

  /** What our run needs first and does not count; null if it counts everything. */
  @Nullable Entrant setUp;

  Race(String name, Entrant ours) {
    this.name = name;
    this.ours = ours;
  }

  Race peer(Entrant peer, double goal) {
    rivals.add(new Rival(peer, true, goal));
    return this;
  }

  Race variant(Entrant variant, double goal) {
    rivals.add(new Rival(variant, false, goal));
    return this;
  }

  Race setUp(String label, Job job) {
    setUp = new Entrant(label, "", Double.NaN, job);
    return this;
  }

  /** Ours comes first. */
  List<Entrant> entrants() {
    List<Entrant> all = new ArrayList<>(List.of(ours));
    rivals.forEach(rival -> all.add(rival.entrant));
    if (setUp != null) {
      all.add(setUp);
    }
    return all;
  }
}
