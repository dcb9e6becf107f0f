package org.lieavg.internal.flow;

import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.internal.compile.VectorFunction;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.integrate.Step;
import org.lieavg.internal.integrate.StepSink;
import org.lieavg.internal.integrate.Stepper;
import org.lieavg.internal.time.Switch;

/** Ends a step where a state first crosses a kink or jump, and starts afresh on the other side. */
final class Crossings implements Stepper {
  /** Points of each step at which the guards are read, to see a crossing that is soon undone. */
  private static final int CHECKS = 4;

  /** This many crossings must take the run forward by more than CHATTER of its length. */
  private static final int BATCH = 2000;

  private static final double CHATTER = 1e-5;

  private final Stepper inner;
  private final List<Switch> switches;
  private final VectorFunction guards;
  private final double[] values;
  private final double[] levels;
  private final double[] state;
  private double cut;
  private boolean wanted;

  Crossings(Stepper inner, List<Switch> switches, VectorFunction guards, int dimension) {
    this.inner = inner;
    this.switches = switches;
    this.guards = guards;
    values = new double[switches.size()];
    levels = new double[values.length];
    state = new double[dimension];
  }

  @Override
  public double advance(double t0, double[] x, double t1, StepSink sink) {
    double t = t0;
    double batchStart = t0;
    wanted = true;
    for (long count = 1; t < t1 && wanted; count++) {
      guards.apply(t, x, values);
      for (int k = 0; k < levels.length; k++) {
        levels[k] = switches.get(k).level(values[k]);
      }
      cut = Double.NaN;
      t = inner.advance(t, x, t1, step -> deliver(step, sink));
      if (!Double.isNaN(cut)) {
        t = cut;
        System.arraycopy(state, 0, x, 0, x.length);
        if (count % BATCH == 0 && t - batchStart < CHATTER * (t1 - t0)) {
          throw new ComputationException(
              "The solution slides along the jump where "
                  + Printer.brief(switches.get(changed(t)).guard())
                  + " switches, at t = "
                  + Printer.rounded(t, 6)
                  + ": both sides push it back. Smooth the jump (with tanh, say).");
        }
        batchStart = count % BATCH == 0 ? t : batchStart;
      }
    }
    return t;
  }

  /** The first switch that is on another branch at the state held, or -1. */
  private int changed(double t) {
    guards.apply(t, state, values);
    for (int k = 0; k < levels.length; k++) {
      if (Double.compare(levels[k], switches.get(k).level(values[k])) != 0) {
        return k;
      }
    }
    return -1;
  }

  private boolean crossed(Step step, double t) {
    step.at(t, state);
    return changed(t) >= 0;
  }

  private boolean deliver(Step step, StepSink sink) {
    double before = step.start();
    for (int i = 1; i <= CHECKS; i++) {
      double after =
          i == CHECKS ? step.end() : step.start() + (step.end() - step.start()) * i / CHECKS;
      if (crossed(step, after)) {
        for (int halvings = 0; halvings < 50; halvings++) {
          double middle = (before + after) / 2;
          if (middle > before && crossed(step, middle)) {
            after = middle;
          } else {
            before = middle < after ? middle : before;
          }
        }
        cut = after;
        step.at(cut, state);
        wanted = sink.accept(new Shortened(step, cut, state));
        return false;
      }
      before = after;
    }
    wanted = sink.accept(step);
    return wanted;
  }

  private record Shortened(Step whole, double end, double[] last) implements Step {
    @Override
    public double start() {
      return whole.start();
    }

    @Override
    public void at(double t, double[] out) {
      whole.at(t, out);
    }
  }
}
