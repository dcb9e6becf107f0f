package org.lieavg.internal.model;

import static org.lieavg.internal.model.samples.Measurements.brief;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.InputException;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.samples.ModelTime;
import org.lieavg.internal.model.samples.Samples;
import org.lieavg.internal.model.samples.UnitOfTime;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/** What concerns all the measurements of a model at once: their calendar, and where records end. */
public final class MeasuredForcings {
  /** The argument of a record is checked at so many times of a run, since it may turn back. */
  private static final int CHECKS = 64;

  private MeasuredForcings() {}

  /** The time of a model with these entries and this period. Its records must share a calendar. */
  static ModelTime time(List<Entry> entries, double period) {
    UnitOfTime unit = null;
    Entry dated = null;
    double epoch = Double.NaN;
    for (Entry entry : entries) {
      Samples samples = entry.samples();
      if (entry.kind() == Kind.UNIT && entry.name().equals("t")) {
        unit = UnitOfTime.named(entry.arguments().get(0));
      } else if (samples != null && !Double.isNaN(samples.epoch())) {
        if (dated != null && Math.abs(samples.epoch() - epoch) > 1e-9) {
          throw entry.error(
              "the records %s and %s put t = 0 on different dates. Give both one, with --origin or asRecord(date)."
                  .formatted(dated.name(), entry.name()));
        }
        dated = entry;
        epoch = samples.epoch();
      }
    }
    return new ModelTime(period, unit, epoch);
  }

  /** Refuses a run that needs a record before its start or past its end. */
  public static void requireCover(Definition model, double from, double to) {
    if (model.hasRecords()) {
      List<Expr> formulas = new ArrayList<>(model.equations().rates());
      formulas.addAll(model.equations().outputs().values());
      model.equations().jumps().forEach(jump -> formulas.addAll(jump.formulas()));
      formulas.stream()
          .flatMap(formula -> formula.nodes().stream())
          .filter(node -> node.op() == Expr.Op.CURVE && node.curve().isBounded())
          .distinct()
          .forEach(call -> requireCover(call, model.parameters(), from, to));
    }
  }

  private static void requireCover(
      Expr call, Map<String, Double> parameters, double from, double to) {
    double start = call.curve().start();
    double end = start + call.curve().span();
    double slack = 1e-12 * (Math.abs(start) + Math.abs(end));
    Map<String, Double> values = new HashMap<>(parameters);
    for (int i = from == to ? 0 : CHECKS; i >= 0; i--) {
      values.put("t", from + (to - from) * i / CHECKS);
      double at = Evaluator.value(call.arg(0), values);
      if (Double.isNaN(at)) {
        throw new InputException(
            "The record %s is read at a time that depends on the states. Use t and parameters only."
                .formatted(Printer.brief(call)));
      } else if (at < start - slack || at > end + slack) {
        throw new InputException(
            "The record %s runs from t = %s to %s, and is needed at %s. Keep within it, or give a longer record."
                .formatted(call.name(), brief(start), Printer.rounded(end, 13), brief(at)));
      }
    }
  }
}
