package org.lieavg.benchmark;

import com.google.common.primitives.Ints;
import com.google.common.util.concurrent.SimpleTimeLimiter;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.TimeLimiter;
import com.google.common.util.concurrent.UncheckedExecutionException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds a contender's best settings: each method as loose as the bound allows, then the fastest.
 */
final class Search {
  /** A setting that meets the bound, with its sup error and a rough time. */
  record Choice(String method, double knob, double error, double seconds) {}

  /** One method of a contender. */
  interface Method {
    /** Null if the run takes longer than the limit in seconds; FAILED if it breaks down. */
    @Nullable Solution solve(double knob, double limit);

    double seconds(double knob);
  }

  static final Solution FAILED = state -> new double[0];

  private static final double FIRST_LIMIT = 10;
  private static final double SLACK = 0.2;
  private static final double TIGHTEST = 1e-13;
  private static final double TIMING = 0.25;
  private static final int BISECTIONS = 4;
  private static final TimeLimiter LIMITER =
      SimpleTimeLimiter.create(
          Executors.newCachedThreadPool(new ThreadFactoryBuilder().setDaemon(true).build()));

  private final Problem problem;
  private final Solution reference;

  Search(Problem problem, Solution reference) {
    this.problem = problem;
    this.reference = reference;
  }

  Choice best(Contender contender) {
    Function<String, Method> methods = method -> inThisJvm(contender.prepare(problem, method));
    if (contender == Contender.PULLBACK) {
      // A new order starts with code to compile, and no tolerance makes up for too low an order.
      return best(contender.methods(), methods, 2, problem.bound / 1000);
    }
    Choice best = best(contender.methods(), methods);
    return contender == Contender.RK4 && problem.legs().size() > 1 ? thinned(best) : best;
  }

  /** Takes steps out of RK4's legs one by one, where they matter least, while the bound holds. */
  private Choice thinned(Choice even) {
    List<Problem.Leg> legs = problem.legs();
    int[] steps = HandWritten.steps(legs, even.knob);
    double error = even.error;
    while (true) {
      int[] best = steps;
      double least = problem.bound;
      for (int k = 0; k < steps.length; k++) {
        int[] fewer = steps.clone();
        if (--fewer[k] > 0) {
          double trial = HandWritten.solve(problem, legs, fewer).supError(reference);
          best = trial <= least ? fewer : best;
          least = Math.min(least, trial);
        }
      }
      if (best == steps) {
        return new Choice(Ints.join("+", steps), Double.NaN, error, even.seconds);
      }
      steps = best;
      error = least;
    }
  }

  Choice best(List<String> names, Function<String, Method> methods) {
    return best(names, methods, SLACK, TIGHTEST);
  }

  private Choice best(
      List<String> names, Function<String, Method> methods, double slack, double tightest) {
    Choice best = null;
    for (String name : names) {
      // A method is dropped once a run shows that it cannot win, with room for a cold start.
      double limit = best == null ? FIRST_LIMIT : 1.2 * best.seconds + slack;
      Choice choice = loosest(name, methods.apply(name), limit, tightest);
      System.err.println(
          "  " + (choice == null ? name + ": too slow, or never within the bound" : choice));
      best = choice != null && (best == null || choice.seconds < best.seconds) ? choice : best;
    }
    if (best == null) {
      throw new IllegalStateException("None of " + names + " meets the bound of " + problem);
    }
    return best;
  }

  private @Nullable Choice loosest(String name, Method method, double limit, double tightest) {
    boolean step = name.equals(Contender.FIXED);
    double factor = step ? 2 : 10;
    double knob =
        step ? Math.min(problem.cycle(), problem.model().period()) : problem.loosestTolerance();
    double failing = knob;
    double error;
    while ((error = error(method, knob, limit)) > problem.bound) {
      failing = knob;
      knob /= factor;
      if (knob < tightest) {
        return null;
      }
    }
    if (Double.isNaN(error) && failing == knob) {
      return null;
    }
    // A run that was too slow may still have been tighter than it needed to be.
    Choice found = Double.isNaN(error) ? null : new Choice(name, knob, error, 0);
    for (int i = 0; i < (found == null ? 1 : BISECTIONS) && failing > knob; i++) {
      double middle = Math.sqrt(knob * failing);
      error = error(method, middle, limit);
      if (error <= problem.bound) {
        knob = middle;
        found = new Choice(name, knob, error, 0);
      } else {
        failing = middle;
      }
    }
    return found == null ? null : new Choice(name, knob, found.error, method.seconds(knob));
  }

  /** NaN if the run was too slow. */
  private double error(Method method, double knob, double limit) {
    Solution solution = method.solve(knob, limit);
    if (solution == null) {
      return Double.NaN;
    }
    return solution == FAILED ? Double.POSITIVE_INFINITY : solution.supError(reference);
  }

  private static Method inThisJvm(DoubleFunction<Supplier<Solution>> runs) {
    return new Method() {
      @Override
      public @Nullable Solution solve(double knob, double limit) {
        try {
          return LIMITER.callUninterruptiblyWithTimeout(
              runs.apply(knob)::get, Duration.ofMillis((long) (1e3 * limit)));
        } catch (TimeoutException e) {
          return null;
        } catch (ExecutionException | UncheckedExecutionException e) {
          // Too loose a setting can blow up.
          return FAILED;
        }
      }

      @Override
      public double seconds(double knob) {
        Supplier<Solution> run = runs.apply(knob);
        double fastest = Double.POSITIVE_INFINITY;
        for (double spent = 0; spent < TIMING; ) {
          long start = System.nanoTime();
          run.get();
          double seconds = (System.nanoTime() - start) / 1e9;
          fastest = Math.min(fastest, seconds);
          spent += seconds;
        }
        return fastest;
      }
    };
  }
}
