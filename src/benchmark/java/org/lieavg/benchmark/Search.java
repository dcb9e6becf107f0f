package org.lieavg.benchmark;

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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds a solver's best settings: each method as loose as the bound allows, then the fastest. */
final class Search {
  /**
   * One method of a solver, whose knob is a tolerance or a step and tightens downwards.
   *
   * @param name ends in what the knob is, as in "DP54, tolerance"
   * @param factor by which the knob is tightened, from the loosest on, until the bound is met
   */
  record Method(
      String name, double loosest, double tightest, double factor, DoubleFunction<Job> job) {
    static Method adaptive(String name, double loosest, DoubleFunction<Job> job) {
      return new Method(
          (name.isEmpty() ? "" : name + ", ") + "tolerance", loosest, TIGHTEST, 10, job);
    }
  }

  /** A setting that meets the bound, with a rough time. */
  record Choice(Method method, double knob, double error, double seconds) {
    Entrant as(String label) {
      return new Entrant(
          label, method.name + " " + Tables.small(knob), error, method.job.apply(knob));
    }
  }

  private static final double TIGHTEST = 1e-13;

  /** The seconds that a run may take, before any method has met the bound. */
  private static final double FIRST_LIMIT = 30;

  /** The seconds that a method is allowed beyond the best so far, for its cold start. */
  private static final double SLACK = 0.4;

  /** The seconds spent on ranking a method. */
  private static final double TIMING = 0.2;

  private static final int BISECTIONS = 4;

  /** A run that takes longer than this many seconds gets half of them. */
  private static final double SLOW = 0.3;

  private static final TimeLimiter LIMITER =
      SimpleTimeLimiter.create(
          Executors.newCachedThreadPool(new ThreadFactoryBuilder().setDaemon(true).build()));

  final double bound;
  private final Solution reference;
  private final double[] units;
  private final boolean mixed;

  /** The error of each state is measured in its own unit. */
  Search(Solution reference, double[] units, double bound) {
    this(reference, units, bound, false);
  }

  private Search(Solution reference, double[] units, double bound, boolean mixed) {
    this.mixed = mixed;
    this.reference = reference;
    this.units = units;
    this.bound = bound;
  }

  /** The same with the whole promise of {@code accuracy}. */
  Search mixed() {
    return new Search(reference, units, bound, true);
  }

  double error(Object result) {
    return Solution.of(result).error(reference, units, mixed);
  }

  /** A job whose settings are given, and which must meet the bound. */
  Entrant given(String label, String settings, Job job) {
    double error = error(Job.time(job.prepare()).value());
    Main.require(error <= bound, label + " has the error " + error);
    return new Entrant(label, settings, error, job);
  }

  /** Methods that are likely to win should come first, since slower ones are then cut short. */
  Choice best(List<Method> methods) {
    Choice best = null;
    for (Method method : methods) {
      Choice choice = loosest(method, best == null ? FIRST_LIMIT : 1.2 * best.seconds + SLACK);
      if (choice != null && methods.size() > 1) {
        choice = retimed(choice);
      }
      System.err.println(
          "  "
              + method.name
              + (choice == null
                  ? ": too slow, or never within the bound"
                  : " %.1e: error %.1e, %.2g s"
                      .formatted(choice.knob, choice.error, choice.seconds)));
      best = choice != null && (best == null || choice.seconds < best.seconds) ? choice : best;
    }
    if (best == null) {
      throw new IllegalStateException(
          "No method meets the bound, " + methods.get(0).name + " first");
    }
    return best;
  }

  private @Nullable Choice loosest(Method method, double limit) {
    double failing = method.loosest;
    double knob = method.loosest;
    Choice found;
    while ((found = trial(method, knob, limit)) != null && found.error > bound) {
      failing = knob;
      knob /= method.factor;
      if (knob < method.tightest) {
        return null;
      }
    }
    // A run that was too slow may still have been tighter than it needed to be.
    for (int i = 0; failing > knob && i < bisections(found); i++) {
      double middle = Math.sqrt(knob * failing);
      Choice trial = trial(method, middle, limit);
      if (trial != null && trial.error <= bound) {
        knob = middle;
        found = trial;
      } else {
        failing = middle;
      }
    }
    return found;
  }

  private static int bisections(@Nullable Choice found) {
    return found == null ? 1 : found.seconds > SLOW ? BISECTIONS / 2 : BISECTIONS;
  }

  /** Null if the run was too slow. */
  private @Nullable Choice trial(Method method, double knob, double limit) {
    Supplier<?> run = method.job.apply(knob).prepare();
    try {
      Job.Timed timed =
          LIMITER.callUninterruptiblyWithTimeout(
              () -> Job.time(run), Duration.ofMillis((long) (1e3 * limit)));
      return new Choice(method, knob, error(timed.value()), timed.seconds());
    } catch (TimeoutException e) {
      return null;
    } catch (ExecutionException | UncheckedExecutionException e) {
      // Too loose a setting can blow up.
      return new Choice(method, knob, Double.POSITIVE_INFINITY, 0);
    }
  }

  private static Choice retimed(Choice choice) {
    Supplier<?> run = choice.method.job.apply(choice.knob).prepare();
    double fastest = choice.seconds;
    long end = System.nanoTime() + (long) (1e9 * TIMING);
    while (choice.seconds < SLOW && System.nanoTime() < end) {
      fastest = Math.min(fastest, Job.time(run).seconds());
    }
    return new Choice(choice.method, choice.knob, choice.error, fastest);
  }
}
