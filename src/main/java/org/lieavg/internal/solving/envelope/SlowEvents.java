package org.lieavg.internal.solving.envelope;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.Variables;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.time.Periods;
import org.lieavg.internal.symbolic.time.Stops;
import org.lieavg.internal.symbolic.time.TimeParts;

/** What slow time is known to bring: kinks, pulses, doses that skip periods, and cycles. */
final class SlowEvents {
  /** A slow cycle holds at least so many steps, lest they all meet it at one phase. */
  private static final int STEPS_PER_CYCLE = 5;

  /** The longest step, in periods. */
  final long longest;

  /** Whether nothing follows slow time, so that all periods have one map. */
  final boolean none;

  private final PeriodGrid grid;
  private final Stops stops;
  private long next = -1;

  SlowEvents(Definition model, Run run, PeriodGrid grid) {
    this.grid = grid;
    List<Expr> parts = new ArrayList<>(ofJumps(model));
    ForcedFlow standard = ForcedFlow.standard(model);
    if (!standard.analysis.clocks.isEmpty()) {
      parts.addAll(
          standard.slowParts(run.start(), Variables.toStandard(model, run.start(), run.from())));
    }
    none =
        !model.form().clock()
            && model.jumps().stream().noneMatch(jump -> beginsLater(jump, model))
            && model.equations().rates().stream()
                .allMatch(rate -> Periods.repeats(rate, grid.period(), model.parameters()));
    stops = new Stops(parts);
    longest = (long) (new Periods(parts, Map.of()).shortest() / grid.period() / STEPS_PER_CYCLE);
  }

  /** Whether a regular jump leaves out the first periods of this run. */
  private boolean beginsLater(Jump jump, Definition model) {
    if (jump.trigger() instanceof Trigger.Regular times) {
      double first = Evaluator.value(times.first(), model.parameters());
      double interval = Evaluator.value(times.interval(), model.parameters());
      return first - interval > grid.start() + grid.margin(Math.abs(first) + interval);
    }
    return false;
  }

  private static List<Expr> ofJumps(Definition model) {
    List<Expr> formulas = new ArrayList<>();
    for (Jump jump : model.jumps()) {
      formulas.addAll(jump.formulas());
      if (jump.trigger() instanceof Trigger.Regular regular) {
        Expr since = Exprs.subtract(Expr.TIME, regular.first());
        formulas.add(Expr.call(Fn.MOD, since, regular.interval()));
        formulas.add(Expr.call(Fn.HEAV, since));
      }
    }
    Map<String, Expr> times = Map.of("t", Expr.symbol("#fast"), "#slow", Expr.TIME);
    return TimeParts.of(
        new Periods(formulas, model.parameters())
            .withClock(model.form().period(), Expr.symbol("#slow")).stream()
                .map(formula -> Evaluator.fold(formula.substitute(times), model.parameters()))
                .toList());
  }

  /** The first period from k on that holds an event or is not whole. Calls must not go back. */
  long next(long k) {
    if (next < k) {
      next = Math.max(k, grid.index(stops.after(grid.time(k), grid.until())));
    }
    return next;
  }
}
