package org.lieavg.benchmark;

import org.lieavg.benchmark.Search.Choice;

/** One problem, solved by lieavg and by each peer at its best settings. */
final class Race {
  private static final double NO_GOAL = Double.NaN;
  private static final String CPP = "C++ at -O3";

  private final Problem problem;
  private final Tables tables;
  private final Solution reference;
  private final Search search;
  private double plain = Double.NaN;
  private double estimated = Double.NaN;
  private double fastestPeer = Double.POSITIVE_INFINITY;

  Race(Problem problem, Tables tables) {
    this.problem = problem;
    this.tables = tables;
    // The reference owes nothing to lieavg, and is itself checked against a looser one.
    reference = CommonsMath.solve(problem, "DOP853", 1e-13);
    double doubt = CommonsMath.solve(problem, "DOP853", 1e-12).supError(reference);
    Main.require(doubt < problem.bound / 20, "The reference is only good to " + doubt);
    search = new Search(problem, reference);
  }

  void run() {
    switch (problem) {
      case PAPER -> paper();
      case STIFF -> {
        estimated = time(Contender.ACCURACY, fixed(Contender.ACCURACY, "adaptive", problem.bound));
        against(Contender.DIRECT, NO_GOAL);
        against(Contender.COMMONS, NO_GOAL);
      }
      default -> matched();
    }
  }

  /** The paper fixes both steps, so here alone the errors differ. */
  private void paper() {
    Choice ours = fixed(Contender.PULLBACK, Contender.EULER, 0.1);
    pullback(ours);
    for (Contender peer : new Contender[] {Contender.DIRECT, Contender.RK4}) {
      compare(peer.label + ", step 0.01", time(peer, fixed(peer, Contender.FIXED, 0.01)), 4);
    }
    setUp(ours);
  }

  private void matched() {
    Choice ours = search.best(Contender.PULLBACK);
    pullback(ours);
    boolean century = problem == Problem.CENTURY;
    against(Contender.COMMONS, century ? 50 : NO_GOAL);
    against(Contender.RK4, century ? 5 : NO_GOAL);
    if (century || problem == Problem.KAPITZA) {
      Choice best = search.best(Programs.CPP_METHODS, method -> Programs.cpp(problem, method));
      double seconds = Programs.cppSeconds(problem, best.method(), best.knob(), 1.2);
      tables.run(problem.label(), CPP, settings(best), best.error(), seconds);
      compare(CPP, seconds, century ? 5 : NO_GOAL);
    }
    if (problem == Problem.KAPITZA) {
      compare("the fastest of those", fastestPeer, 300);
    }
    setUp(ours);
  }

  private Choice fixed(Contender contender, String method, double knob) {
    double error = contender.prepare(problem, method).apply(knob).get().supError(reference);
    Main.require(error <= problem.bound, contender.label + " has the error " + error);
    return new Choice(method, knob, error, 0);
  }

  private void pullback(Choice choice) {
    plain = time(Contender.PULLBACK, choice);
    estimated =
        time(Contender.ESTIMATED, fixed(Contender.ESTIMATED, choice.method(), choice.knob()));
  }

  private void against(Contender peer, double goal) {
    compare(peer.label, time(peer, search.best(peer)), goal);
  }

  private void compare(String peer, double seconds, double goal) {
    fastestPeer = Math.min(fastestPeer, seconds);
    tables.ratio(problem.label(), peer, seconds / plain, seconds / estimated, goal);
  }

  private double time(Contender contender, Choice choice) {
    String job = Jobs.name("run", problem, contender, choice.method(), choice.knob());
    double seconds = choice.seconds() > 0.3 ? Timed.slow(job) : Timed.warm(job);
    tables.run(problem.label(), contender.label, settings(choice), choice.error(), seconds);
    return seconds;
  }

  private static String settings(Choice choice) {
    if (Double.isNaN(choice.knob())) {
      return choice.method() + " steps a day";
    }
    boolean step =
        choice.method().equals(Contender.FIXED) || choice.method().equals(Contender.EULER);
    return choice.method() + (step ? ", step " : ", tolerance ") + Tables.small(choice.knob());
  }

  private void setUp(Choice ours) {
    int order = Contender.order(ours.method());
    String job = Jobs.name("compile", problem, order);
    double cold = Timed.cold(job);
    double warm = Timed.warm(job);
    double first = Timed.cold(Jobs.name("first", problem, ours.method(), ours.knob()));
    double savedPerTime = (fastestPeer - plain) / problem.until;
    String horizon =
        savedPerTime > 0
            ? Tables.rounded((first - plain) / savedPerTime)
                + "; "
                + Tables.rounded(warm / savedPerTime)
            : "never";
    tables.setUp(problem.label() + ", order " + order, cold, first, warm, horizon);
  }
}
