package org.lieavg.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** A run that every contender makes: the same start, output times and bound on the sup error. */
enum Problem {
  PAPER("chemistry", 15, 0.01, 2e-2),
  CENTURY("chemistry-seasons", 36500, 1, 1e-4),
  KAPITZA("kapitza", 100, 0.1, 1e-5),
  SHORT("chemistry", 3, 0.25, 1e-4),
  REACTOR("reactor", 50, 0.1, 1e-4),
  STIFF("chemistry", 30, 0.25, 1e-4);

  /** A stretch with no kink inside it, by its times within a cycle and a phase on it. */
  record Leg(double from, double to, double phase, boolean endsInOutput) {}

  private final String file;
  final double until;
  final double every;
  final double bound;

  Problem(String file, double until, double every, double bound) {
    this.file = file;
    this.until = until;
    this.every = every;
    this.bound = bound;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  Model model() {
    Model model = OdeFile.read("src/test/resources/reference/models/" + file + ".ode");
    return switch (this) {
      case KAPITZA -> model.with("w", 1e4).with("a", 2e-4);
      case STIFF ->
          model.toBuilder()
              .equation("o3", "1e4*(-s2 + z1(t)*co*o3 - (1 + z1(t))*o3 + (z2 + s2)/o3)")
              .build();
      default -> model;
    };
  }

  Span span() {
    return new Span(label(), this::model, until, rows());
  }

  Planar equations() {
    return switch (this) {
      case KAPITZA -> new Planar.Kapitza();
      case REACTOR -> new Planar.Reactor();
      default -> new Planar.Chemistry(this == CENTURY ? 0.2 : 0, this == STIFF ? 1e4 : 1);
    };
  }

  double[] start() {
    return switch (this) {
      case KAPITZA -> new double[] {2.8, 0};
      case REACTOR -> new double[] {0.8, 1.2};
      default -> new double[] {1.3, 0.45};
    };
  }

  int rows() {
    return (int) Math.round(until / every) + 1;
  }

  /** The time after which the legs repeat. */
  double cycle() {
    return equations().kinks().length == 0 ? every : 1;
  }

  /** One cycle, cut at every kink and every output time. */
  List<Leg> legs() {
    TreeSet<Double> outputs = new TreeSet<>();
    long count = Math.round(cycle() / every);
    for (int k = 1; k <= count; k++) {
      outputs.add(cycle() * k / count);
    }
    TreeSet<Double> ends = new TreeSet<>(outputs);
    for (double kink : equations().kinks()) {
      ends.add(kink);
    }
    List<Leg> legs = new ArrayList<>();
    double from = 0;
    for (double to : ends) {
      legs.add(new Leg(from, to, (from + to) / 2, outputs.contains(to)));
      from = to;
    }
    return legs;
  }
}
