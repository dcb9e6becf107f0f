package org.lieavg.benchmark;

import static org.lieavg.benchmark.Race.NO_GOAL;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Integrator;
import org.lieavg.averaging.Pullback;
import org.lieavg.benchmark.Problem.Leg;
import org.lieavg.benchmark.Search.Choice;
import org.lieavg.benchmark.Search.Method;

/** A problem with two states, against peers on equations that are written by hand. */
final class PlanarCase {
  private static final String PULLBACK = "Pullback";
  private static final String PLAIN = "the same without the estimate";
  private static final String COMMONS = "commons-math3";
  private static final String RK4 = "hand-written RK4";
  private static final String CPP = "C++";

  private static final List<String> CPP_METHODS =
      List.of(
          "odeint-bulirsch-stoer",
          "odeint-fehlberg78",
          "odeint-dopri5",
          "odeint-cash-karp54",
          "cvode-adams",
          "cvode-bdf");

  /** Orders in the sequence in which they are likely to win. */
  private static final List<Integer> ORDERS = List.of(4, 3, 5, 6, 2);

  private final Problem problem;
  private final Solution reference;
  private final Search search;

  PlanarCase(Problem problem) {
    this.problem = problem;
    // The reference owes nothing to lieavg, and is itself checked against a looser one.
    reference = CommonsMath.solve(problem, "DOP853", 1e-13);
    search = new Search(reference, new double[] {1, 1}, problem.bound);
    double doubt = search.error(CommonsMath.solve(problem, "DOP853", 1e-12));
    Main.require(doubt < problem.bound / 20, "The reference is only good to " + doubt);
  }

  Race race() {
    return switch (problem) {
      case PAPER -> paper();
      case CENTURY -> matched(NO_GOAL).peer(commons(), NO_GOAL).peer(rk4(), 8).peer(cpp(), NO_GOAL);
      case KAPITZA -> matched(0.5).peer(commons(), NO_GOAL).peer(rk4(), NO_GOAL).peer(cpp(), 250);
      case SHORT, REACTOR -> matched(NO_GOAL).peer(commons(), NO_GOAL).peer(rk4(), NO_GOAL);
      case STIFF -> stiff();
    };
  }

  /** The paper fixes both steps, so here alone the errors differ. */
  private Race paper() {
    Problem p = problem;
    Job direct = () -> direct(p).integrator(Integrator.rungeKutta(0.01))::solve;
    String settings = "order 1, Euler, step 0.1";
    return new Race(p.label(), search.given(PULLBACK, settings, byEuler(p, true)))
        .variant(search.given(PLAIN, settings, byEuler(p, false)), NO_GOAL)
        .peer(search.given("Direct", "RK4, step 0.01", direct), NO_GOAL)
        .peer(search.given(RK4, "step 0.01", byRk4(p, HandWritten.steps(p.legs(), 0.01))), NO_GOAL)
        .setUp("deriving", DerivingCase.compiling(p, 1));
  }

  /** The goal is for the run without the estimate. */
  private Race matched(double goal) {
    Problem p = problem;
    List<Method> methods =
        ORDERS.stream()
            .map(
                order ->
                    Method.adaptive(
                        "order " + order,
                        p.bound,
                        tolerance -> bySeries(p, order, tolerance, true)))
            .toList();
    Choice best = search.best(methods);
    int order = ORDERS.get(methods.indexOf(best.method()));
    Entrant ours = best.as(PULLBACK);
    return new Race(p.label(), ours)
        .variant(search.given(PLAIN, ours.settings(), bySeries(p, order, best.knob(), false)), goal)
        .variant(byAccuracy(), NO_GOAL)
        .setUp("deriving", DerivingCase.compiling(p, order));
  }

  private Race stiff() {
    Span span = problem.span();
    return new Race(problem.label(), byAccuracy())
        .peer(FieldCase.cheapestDirect(span, problem.bound, search), NO_GOAL)
        .peer(commons(), NO_GOAL)
        .peer(new Cvode(span, reference).best(search, 1e-5), NO_GOAL);
  }

  private static Direct direct(Problem p) {
    return Direct.of(p.model()).until(p.until).every(p.every);
  }

  private static Pullback pullback(Problem p, int order, boolean estimate) {
    return Pullback.of(Averaging.of(p.model()).order(order).build())
        .until(p.until)
        .every(p.every)
        .estimate(estimate);
  }

  private static Job byEuler(Problem p, boolean estimate) {
    return () -> pullback(p, 1, estimate).integrator(Integrator.euler(0.1))::solve;
  }

  private static Job bySeries(Problem p, int order, double tolerance, boolean estimate) {
    return () -> pullback(p, order, estimate).tolerance(tolerance)::solve;
  }

  private static Job byRk4(Problem p, int[] steps) {
    return () -> {
      List<Leg> legs = p.legs();
      return () -> HandWritten.solve(p, legs, steps);
    };
  }

  /**
   * At the pendulum's tolerances only the first two, of order 8 or more, have a chance. Where
   * stability sets the step, only those with few stages have.
   */
  private List<String> candidates(List<String> methods) {
    return switch (problem) {
      case KAPITZA -> methods.subList(0, 2);
      case STIFF -> List.of("Higham-Hall", "DP54");
      default -> methods;
    };
  }

  private Method adaptive(String name, DoubleFunction<Job> job) {
    return problem == Problem.KAPITZA
        ? Method.near(name, 4e-10, job)
        : Method.adaptive(name, problem.bound, job);
  }

  /** An accuracy is relative above 1, and the bound is absolute. */
  private Entrant byAccuracy() {
    double largest = Math.max(1, Doubles.max(reference.sizes(2)));
    return FieldCase.byAccuracy(problem.span(), problem.bound / largest, search);
  }

  private Entrant commons() {
    Problem p = problem;
    List<Method> methods =
        candidates(CommonsMath.METHODS).stream()
            .map(
                name ->
                    adaptive(name, tolerance -> () -> () -> CommonsMath.solve(p, name, tolerance)))
            .toList();
    return search.best(methods).as(COMMONS);
  }

  private Entrant cpp() {
    List<Method> methods =
        candidates(CPP_METHODS).stream()
            .map(
                name ->
                    adaptive(
                        name,
                        tolerance ->
                            Programs.solver(
                                problem.rows(),
                                Programs.FOLDER + "peers",
                                problem.label(),
                                name,
                                "" + tolerance)))
            .toList();
    return search.best(methods).as(CPP);
  }

  private Entrant rk4() {
    List<Leg> legs = problem.legs();
    double first = problem == Problem.KAPITZA ? 1.2e-5 : 0.1;
    Method method =
        new Method("step", first, 1.3, 1, step -> byRk4(problem, HandWritten.steps(legs, step)));
    Choice even = search.best(List.of(method));
    if (legs.size() == 1) {
      return even.as(RK4);
    }
    int[] steps = thinned(HandWritten.steps(legs, even.knob()));
    return search.given(RK4, Ints.join("+", steps) + " steps a day", byRk4(problem, steps));
  }

  /** Takes steps out of the legs one by one, where they matter least, while the bound holds. */
  private int[] thinned(int[] steps) {
    int[] best = steps;
    double least = problem.bound;
    for (int k : IntStream.range(0, steps.length).filter(leg -> steps[leg] > 1).toArray()) {
      int[] fewer = steps.clone();
      fewer[k]--;
      double error = search.error(HandWritten.solve(problem, problem.legs(), fewer));
      best = error <= least ? fewer : best;
      least = Math.min(least, error);
    }
    return best == steps ? steps : thinned(best);
  }
}
