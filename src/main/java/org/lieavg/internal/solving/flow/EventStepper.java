package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.internal.numerics.integrate.Breakdown;
import org.lieavg.internal.numerics.integrate.Step;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.solving.flow.ChatterDetector.Verdict;
import org.lieavg.internal.solving.flow.GuardScan.Finding;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.Stops;

/**
 * Ends a step at each event, and starts afresh beyond it. An event is a time that is known
 * beforehand (a stop or a dose), or a guard that changes its level (a switch, the condition of a
 * reset or a section, or the end of sliding). A jump at the start of an advance has already
 * happened. A step that passed over a pulse is taken again, up to the pulse's peak.
 */
final class EventStepper implements Stepper, StepSink {
  /** A crossing within this share of a step leaves the solution where it was. */
  private static final double STALL = 1e-6;

  /**
   * After this many in a row, no one branch leads on, and a step is taken on the formulas whole.
   */
  private static final int MOST_STALLS = 4;

  /** A burst of chatter is stepped over for so many times its own length, or so many steps. */
  private static final double BLURRED_TIME = 100;

  private static final int BLURRED_STEPS = 2000;

  /**
   * A step from one crossing that meets another within this share of itself is too long to resolve
   * the guard, and the next is SHORTENING times shorter.
   */
  private static final double EARLY = 1e-3;

  private static final double SHORTENING = 10;

  /** A breakdown within this share of t after a switch is due to that. */
  private static final double PILED = 1e-12;

  private final Stepper inner;
  private final PiecewiseOde ode;
  private final SmoothInterval piece;
  private final Stops stops;
  private final GuardFunctions guards;
  private final VectorFunction formulas;
  private final GuardScan scan;
  private final FlowStep step;
  private final double[] state;
  private final Function<double[], boolean[]> kept;
  private final @Nullable ForcedFlow flow;
  private final @Nullable ModeSelector modes;
  private final @Nullable JumpApplier jumps;
  private final DeepTroughs troughs;
  private StepSink sink = StepSink.NONE;
  private Finding finding = Finding.NOTHING;

  /** The switch that the last step crossed, or -1. */
  private int switched = -1;

  /** Whether the last step ended elsewhere than the integrator's, in the state kept here. */
  private boolean interrupted;

  /** So many more steps, up to a time, ignore the switches. */
  private int wholeSteps;

  private double wholeUntil;
  private double lastSwitch = Double.NaN;
  private int lastSwitched;
  private double stepLength;
  private double span;
  private int stalls;
  private boolean wanted;

  /**
   * @param kept the states that stay non-negative from a start
   * @param flow the forced system, or null for an averaged one, which has no jumps and no branches
   */
  EventStepper(
      Stepper inner,
      PiecewiseOde ode,
      Stops stops,
      GuardFunctions guards,
      double[] parameters,
      Function<double[], boolean[]> kept,
      @Nullable ForcedFlow flow) {
    this.kept = kept;
    this.inner = inner;
    this.ode = ode;
    this.stops = stops;
    this.guards = guards;
    this.flow = flow;
    int n = ode.dimension();
    piece = ode.piece;
    piece.cycle = stops.shortestCycle();
    step = new FlowStep(piece, ode.sizes(), n);
    state = new double[n];
    modes =
        flow == null || guards.ofStates == 0
            ? null
            : new ModeSelector(flow.dynamics.hybrid(List.of()), guards, parameters, n);
    formulas = modes != null ? modes::watch : guards.bind(parameters);
    scan = new GuardScan(guards, this::watch, piece, n);
    step.grips = scan.grips;
    jumps = flow == null || flow.analysis.jumps.isEmpty() ? null : new JumpApplier(flow, scan);
    troughs = new DeepTroughs(flow, ode, step);
  }

  private void watch(double t, double[] x, double[] out) {
    formulas.apply(t, x, out);
    if (wholeSteps > 0) {
      Arrays.fill(out, 0, guards.ofStates, 0);
    }
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink receiver) {
    sink = receiver;
    wanted = true;
    span = t1 - t0;
    step.nonNegative = kept.apply(x);
    if (flow != null) {
      ode.clip(flow.analysis.singular, step.nonNegative);
    }
    if (modes != null) {
      modes.reset();
    }
    if (jumps != null) {
      jumps.reset();
    }
    ChatterDetector chatter = new ChatterDetector(t0, span);
    double t = t0;
    while (t < t1 && wanted) {
      double end = stops.after(t, jumps == null ? t1 : jumps.next(t, t1));
      double margin =
          stops.isEmpty() ? 0 : Math.min(stops.margin(Math.max(-t, Math.abs(end))), (end - t) / 2);
      piece.low = jumps != null && jumps.hasConditions() ? justAfter(t) : t + margin;
      piece.high = Math.max(piece.low, end - margin);
      t = across(t, x, end, chatter);
    }
    step.clip(x);
    return t;
  }

  /**
   * When conditions are read at a known time. One that turns true at the end of a period, to
   * rounding, then acts in that period and not in the next, however the two are solved.
   */
  private double justAfter(double t) {
    return t + stops.resolution(t) + JumpApplier.ROUNDING * span;
  }

  /** Crosses the piece between two known times. */
  private double across(double t0, double[] x, double t1, ChatterDetector chatter) {
    stalls = 0;
    wholeSteps = 0;
    switched = -1;

    double t = t0;
    double limit = t1;
    while (t < t1 && wanted) {
      double from = switched >= 0 ? t : Double.NaN;
      begin(t, x);
      double blurredFrom = wholeSteps > 1 ? t : Double.NaN;
      try {
        t = inner.advance(t, x, limit, this);
      } catch (Breakdown stuck) {
        // Switches that come ever faster end in steps too short for the digits of t.
        boolean piled =
            stuck.kind() == Breakdown.Kind.STEP_UNDERFLOW
                && stuck.time() - lastSwitch < PILED * Math.abs(t);
        throw wholeSteps > 1 || piled ? chatters(stuck.time(), true) : stuck;
      }
      chatter.skip(t > blurredFrom ? t - blurredFrom : 0);
      if (interrupted) {
        t = finding == Finding.PEAK ? step.start() : step.end();
        System.arraycopy(state, 0, x, 0, x.length);
      }
      limit = finding == Finding.PEAK ? scan.time : t < limit ? limit : t1;
      if (finding != Finding.CROSSING) {
        continue;
      } else if (switched >= 0 && step.start() == from && t - from < EARLY * stepLength) {
        limit = Math.min(limit, t + stepLength / SHORTENING);
      }
      Verdict verdict = chatter.cross(t, stalls > 0);
      if (verdict == Verdict.ENDLESS) {
        throw chatters(t, chatter.stalls() || flow == null);
      } else if (verdict == Verdict.BURST && switched >= 0) {
        // A steep term such as √max(0, h − h₀) can hold its guard within rounding of 0 for a
        // moment, where the crossings mean nothing.
        wholeSteps = BLURRED_STEPS;
        limit = Math.min(t1, t + BLURRED_TIME * chatter.burstLength());
        wholeUntil = limit;

      } else if (stalls >= MOST_STALLS) {
        wholeSteps = 1;
      }
    }
    return t;
  }

  private void begin(double t, double[] x) {
    if (modes != null) {
      step.mode =
          modes.select(piece.inside(t), x, switched >= 0 && step.resets.isEmpty() ? stepLength : 0);
      wholeSteps = step.mode.sliding().isEmpty() ? wholeSteps : 0;
      ode.hold(wholeSteps > 0 ? null : step.mode);
      scan.follow(step.mode);
    }
    ode.blur(wholeSteps > 1 || !step.mode.sliding().isEmpty());
    scan.start(piece.inside(t), x);
  }

  @Override
  public boolean accept(Step whole) {
    finding = guards.size() == 0 ? Finding.NOTHING : scan.scan(whole);
    boolean crossed = finding == Finding.CROSSING;
    step.cut(whole, crossed ? scan.time : whole.end());
    stepLength = whole.end() - whole.start();
    interrupted = finding != Finding.NOTHING;
    switched = -1;
    if (finding == Finding.PEAK) {
      whole.at(whole.start(), state);
      leave(whole.start());
      return false;
    }
    double t = troughs.follow();
    if (t < step.end()) {
      finding = Finding.NOTHING;
      crossed = false;
      interrupted = true;
      step.cut(whole, t);
      whole.at(t, state);
    } else {
      System.arraycopy(crossed ? scan.state : whole.last(), 0, state, 0, state.length);
    }
    if (crossed) {
      int k = scan.changed(t, state);
      switched = k < guards.ofStates ? Math.max(0, k) : -1;
    }
    if (switched >= 0) {
      lastSwitch = t;
      lastSwitched = switched;
    }
    boolean early = t - whole.start() < Math.max(STALL * stepLength, 16 * Math.ulp(t));
    stalls = switched >= 0 && early ? stalls + 1 : 0;
    leave(t);
    double margin = 0;
    if (jumps != null && (crossed || t >= piece.high)) {
      step.beyond = t >= piece.high ? justAfter(t) : step.beyond;
      margin = jumps.apply(step, state);
    }
    interrupted |= !step.resets.isEmpty();
    interrupted |= troughs.exchange(state);
    step.arrive(state, margin);
    wanted = sink.accept(step);
    boolean wasWhole = wholeSteps > 0;
    wholeSteps = wasWhole && t < wholeUntil ? wholeSteps - 1 : 0;
    return wanted && !interrupted && wasWhole == wholeSteps > 0;
  }

  private void leave(double t) {
    if (modes != null) {
      modes.leave(piece.inside(t), state);
    }
  }

  private ComputationException chatters(double t, boolean stalled) {
    if (jumps != null && !step.resets.isEmpty()) {
      return jumps.pileUp(step.resets.get(0).jump(), t);
    }
    String where = Printer.brief(guards.switches.get(lastSwitched).guard());
    String when = Printer.rounded(t, 6);
    return new ComputationException(
        stalled
            ? "The solution chatters where %s switches, at t = %s: it switches ever faster, or slides in a way that the two sides do not decide. %s"
                .formatted(
                    where,
                    when,
                    flow == null
                        ? "Ask for an accuracy instead of an order."
                        : "Smooth the jump (with tanh, say).")
            : "At t = %s, %s switches so often that the run would take over %s switches, which is the limit. Shorten the run, or ask for an accuracy."
                .formatted(when, where, Printer.rounded(ChatterDetector.MOST, 1)));
  }
}
