package org.lieavg.benchmark;

import com.google.common.primitives.Doubles;
import com.google.common.util.concurrent.SimpleTimeLimiter;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.TimeLimiter;
import com.google.common.util.concurrent.UncheckedExecutionException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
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
   * @param first where the search starts; a good guess shortens it, and changes little else
   * @param factor by which the knob moves until the bound lies between two settings
   * @param order the time of a run goes about as the knob to the power −1/order
   */
  record Method(String name, double first, double factor, double order, DoubleFunction<Job> job) {
    static Method adaptive(String name, double first, DoubleFunction<Job> job) {
      return new Method((name.isEmpty() ? "" : name + ", ") + "tolerance", first, 10, 5, job);
    }

    /** For long runs, whose best tolerance is roughly known. */
    static Method near(String name, double guess, DoubleFunction<Job> job) {
      return new Method(adaptive(name, guess, job).name, guess, 2, 5, job);
    }
  }

  /** A setting that meets the bound, with a rough time. */
  record Choice(Method method, double knob, double error, double seconds) {
    Entrant as(String label) {
      return new Entrant(
          label, method.name + " " + Tables.small(knob), error, method.job.apply(knob));
    }
  }

  private static final double LOOSEST = 0.1;

  /** No knob is tightened further than this share of its first setting. */
  private static final double DEEPEST = 1e-5;

  /** The seconds that a run may take, before any method has met the bound. */
  private static final double FIRST_LIMIT = 30;

  /** A trial may be 1.6 times too slow for being tight, and this many seconds for being cold. */
  private static final double SLACK = 0.4;

  /** The seconds spent on ranking a method. */
  private static final double TIMING = 0.25;

  /** The search ends when a looser setting could save no more than this factor of the time... */
  private static final double FINE = 1.04;

  /** ...or this one, if a run takes more than SLOW seconds. */
  private static final double COARSE = 1.15;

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
    List<Choice> choices = new ArrayList<>();
    double limit = FIRST_LIMIT;
    for (Method method : methods) {
      Choice choice = loosest(method, limit);
      if (choice == null) {
        System.err.println("  " + method.name + ": too slow, or never within the bound");
      } else {
        choices.add(choice);
        limit = Math.min(limit, 1.6 * choice.seconds + SLACK);
      }
    }
    Main.require(
        !choices.isEmpty(), "No method meets the bound, " + methods.get(0).name + " first");
    double[] seconds = retimed(choices);
    for (int k = 0; k < seconds.length; k++) {
      Choice c = choices.get(k);
      System.err.printf(
          "  %s %.1e: error %.1e, %.2g s%n", c.method.name, c.knob, c.error, seconds[k]);
    }
    return choices.get(Doubles.indexOf(seconds, Doubles.min(seconds)));
  }

  private @Nullable Choice loosest(Method method, double limit) {
    double failing = Double.NaN;
    double knob = method.first;
    Choice found;
    while ((found = trial(method, knob, limit)) != null && found.error > bound) {
      failing = knob;
      knob /= method.factor;
      if (knob < DEEPEST * method.first) {
        return null;
      }
    }
    while (found != null && !(Math.pow(failing / knob, 1 / method.order) <= precision(found))) {
      double looser = Double.isNaN(failing) ? knob * method.factor : Math.sqrt(knob * failing);
      if (looser > 1.01 * LOOSEST) {
        break;
      }
      Choice trial = trial(method, looser, Math.min(limit, 2 * found.seconds + SLACK));
      if (trial != null && trial.error <= bound) {
        knob = looser;
        found = trial;
      } else {
        failing = looser;
        // The first trial was cold, and its time must not make the search coarse.
        if (trial != null && Double.isFinite(trial.error) && 10 * trial.seconds < found.seconds) {
          found = new Choice(method, knob, found.error, trial.seconds);
        }
      }
    }
    return found;
  }

  private static double precision(Choice found) {
    return found.seconds > SLOW ? COARSE : FINE;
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

  /** The fastest run of each, in turns: else the later ones would gain from the JIT's work. */
  private static double[] retimed(List<Choice> choices) {
    double[] fastest = choices.stream().mapToDouble(Choice::seconds).toArray();
    if (choices.size() > 1 && Doubles.min(fastest) < SLOW) {
      List<Supplier<?>> runs =
          choices.stream().<Supplier<?>>map(c -> c.method.job.apply(c.knob).prepare()).toList();
      long end = System.nanoTime() + (long) (1e9 * TIMING * runs.size());
      while (System.nanoTime() < end) {
        Arrays.setAll(fastest, k -> Math.min(fastest[k], Job.time(runs.get(k)).seconds()));
      }
    }
    return fastest;
  }
}
