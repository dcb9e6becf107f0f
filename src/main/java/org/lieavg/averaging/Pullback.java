package org.lieavg.averaging;

import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.method.MethodChoice;
import org.lieavg.internal.solving.method.SeriesMethod;
import org.lieavg.internal.solving.run.Propagator;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.model.Model;

/**
 * Solves a model with long steps. For an averaged system it transforms the initial values,
 * integrates, and pulls the result back (end of section 4 of the paper). For an {@link #accuracy}
 * it also chooses the method. Each call returns a new builder.
 */
public final class Pullback {
  private static final double DEFAULT_ACCURACY = 1e-6;

  private final Definition model;
  private final @Nullable Averaged averaged;
  private final Run run;

  /** NaN if the order is fixed. */
  private final double accuracy;

  private final boolean estimate;
  private final MethodChoice.Wish wish;

  private Pullback(
      Definition model,
      @Nullable Averaged averaged,
      Run run,
      double accuracy,
      boolean estimate,
      MethodChoice.Wish wish) {
    this.wish = wish;
    this.model = model;
    this.averaged = averaged;
    this.run = run;
    this.accuracy = accuracy;
    this.estimate = estimate;
  }

  /** Starts a run at the system's own order. */
  public static Pullback of(AveragedSystem system) {
    Averaged averaged = Internals.of(system);
    return new Pullback(
        averaged.model(), averaged, Run.DEFAULT, Double.NaN, true, MethodChoice.Wish.CHEAPEST);
  }

  /** Starts a run whose method is chosen for an {@link #accuracy}, by default 1e-6. */
  public static Pullback of(Model model) {
    return new Pullback(
        Internals.of(model), null, Run.DEFAULT, DEFAULT_ACCURACY, true, MethodChoice.Wish.CHEAPEST);
  }

  /**
   * Chooses the cheapest of the series, the envelope and the direct solver for which, over the
   * whole run, the error of every state stays below this bound times the state's largest size, and
   * also below the bound itself, taken as absolute below 1 and relative above. The {@link Report}
   * says what ran and why. If nothing keeps the bound, {@link Report#missedAccuracy} is true.
   */
  public Pullback accuracy(double bound) {
    return new Pullback(
        model,
        averaged,
        run,
        Run.small("The accuracy", bound, MethodChoice.FINEST),
        estimate,
        wish);
  }

  /**
   * Names the method that is to keep the {@link #accuracy}, which is 1e-6 unless given: "series",
   * "envelope" or "direct".
   */
  public Pullback method(String name) {
    double bound = Double.isNaN(accuracy) ? DEFAULT_ACCURACY : accuracy;
    return new Pullback(model, averaged, run, bound, estimate, MethodChoice.Wish.named(name));
  }

  /**
   * Whether a run of fixed order estimates its error and warns of divergence; by default it does.
   * An {@link #accuracy} always needs the estimate.
   */
  public Pullback estimate(boolean wanted) {
    return new Pullback(model, averaged, run, accuracy, wanted, wish);
  }

  /** The time at which the run starts from its initial values; by default the model's own, or 0. */
  public Pullback start(double t) {
    return with(run.start(t));
  }

  /** The model's states at the start; by default its initial values. */
  public Pullback from(double... x) {
    return with(run.from(model, x));
  }

  /** The end of the run, which must come after its start. */
  public Pullback until(double t) {
    return with(run.until(t));
  }

  /**
   * The time between outputs; the end of the run is always one. By default there are 32 in a
   * period, and in a very long run only some of the periods have them.
   */
  public Pullback every(double dt) {
    return with(run.every(dt));
  }

  /** Rows at these rising times and no others, in place of {@link #until} and {@link #every}. */
  public Pullback at(double... times) {
    return with(run.at(times));
  }

  /**
   * The integrator's tolerance for one step, relative to each state's own size; by default 1e-10.
   */
  public Pullback tolerance(double tolerance) {
    return with(run.tolerance(tolerance));
  }

  /** The integrator; by default {@link Integrator#adaptive}. */
  public Pullback integrator(Integrator integrator) {
    return with(run.integrator(Internals.of(integrator)));
  }

  private Pullback with(Run next) {
    return new Pullback(model, averaged, next, accuracy, estimate, wish);
  }

  /**
   * Solves, and keeps every row.
   *
   * @throws ComputationException if the solution blows up or leaves the model's domain
   */
  public Trajectory solve() {
    return Trajectory.of(propagator(), run);
  }

  /** Solves in constant memory, handing on each row as it comes. */
  public Report stream(RowConsumer consumer) {
    return new Report(propagator().propagate(run.resolved(model), consumer::accept));
  }

  /**
   * Makes this run at every order from 1 to the given one, and compares each with the direct one.
   */
  public Convergence convergence(int highestOrder) {
    return new Convergence(model, run, new Truncation(highestOrder, highestOrder, stroboscopic()));
  }

  private boolean stroboscopic() {
    return averaged != null && averaged.truncation().stroboscopic();
  }

  private Propagator propagator() {
    return averaged != null && Double.isNaN(accuracy)
        ? new SeriesMethod(averaged, estimate)
        : new MethodChoice(model, stroboscopic(), accuracy, wish);
  }

  @Override
  public String toString() {
    return "Pullback of " + model.name() + "; call solve()";
  }
}
