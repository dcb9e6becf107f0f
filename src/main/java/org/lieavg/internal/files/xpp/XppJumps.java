package org.lieavg.internal.files.xpp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Writes jumps as XPPAUT's events. It does not find events on t alone reliably, so a regular jump
 * gets a timer: a state that holds its next time.
 */
final class XppJumps {
  private static final int MAX_ASSIGNMENTS = 19;
  private static final int MAX_LINE = 1000;

  /** With this many characters for each formula, an event fits on one of XPPAUT's lines. */
  private static final int MAX_LENGTH = 36;

  /**
   * XPPAUT misses an event that falls on a step, so timers ring this share of an interval early.
   */
  private static final double EARLY = 1e-9;

  /** The timers' equations and initial values, and the events. */
  final List<String> statements = new ArrayList<>();

  final List<String> directives = new ArrayList<>();

  private final Definition model;
  private final XppNames names;
  private final XppFormulas formulas;
  private final UnaryOperator<Expr> translation;
  private final Function<Expr, String> constant;

  /**
   * @param translation puts a formula into the file's names
   * @param constant writes a formula in the parameters for a comment
   */
  XppJumps(
      Definition model,
      XppNames names,
      XppFormulas formulas,
      UnaryOperator<Expr> translation,
      Function<Expr, String> constant) {
    this.model = model;
    this.names = names;
    this.formulas = formulas;
    this.translation = translation;
    this.constant = constant;
  }

  void add(Jump written, Jump resolved) {
    if (written.assignments().size() > MAX_ASSIGNMENTS) {
      throw new InputException(
          "An event in an .ode file changes at most %s states, and %s has more. Split it."
              .formatted(MAX_ASSIGNMENTS, written.describe()));
    }
    boolean foreign = written.order() != null;
    List<String> changes = new ArrayList<>();
    Set<String> assigned = new HashSet<>();
    written
        .assignments()
        .forEach(
            (state, value) -> {
              // XPPAUT assigns from left to right, but its fixed quantities keep their old values.
              Set<String> read =
                  Objects.requireNonNull(resolved.assignments().get(state)).symbols();
              changes.add(
                  names.of(state)
                      + "="
                      + (foreign
                          ? inline(value)
                          : text(value, read.stream().anyMatch(assigned::contains))));
              assigned.add(state);
            });
    if (written.trigger() instanceof Trigger.Regular times) {
      timed(times, (Trigger.Regular) resolved.trigger(), changes, foreign);
    } else if (written.trigger() instanceof Trigger.Crossing crossing) {
      String condition = foreign ? inline(crossing.condition()) : text(crossing.condition(), false);
      if (crossing.strict()) {
        statements.add(OdeLines.DIRECTIVE + " strict");
      }
      for (int sign : crossing.direction() == 0 ? List.of(1, -1) : List.of(crossing.direction())) {
        event(sign, condition, changes, foreign);
      }
    }
  }

  private void timed(
      Trigger.Regular written, Trigger.Regular resolved, List<String> changes, boolean foreign) {
    double interval = Evaluator.value(resolved.interval(), model.parameters());
    double first = Evaluator.value(resolved.first(), model.parameters());
    double past = Math.max(0, Math.floor((model.start() - first) / interval + 2 * EARLY) + 1);
    String timer = names.fresh("next");
    statements.add(timer + "'=0");
    statements.add("init " + timer + "=" + Printer.number(first + past * interval));
    changes.add("%s=%1$s+(%s)".formatted(timer, text(written.interval(), false)));
    Expr early = Expr.number(Double.parseDouble(Printer.rounded(EARLY * interval, 1)));
    event(
        1,
        XppFormulas.text(Exprs.add(Expr.TIME, early, Exprs.negate(Expr.symbol(timer)))),
        changes,
        foreign);
    directives.add(
        (resolved.atStart() ? "doses " : "timer ")
            + timer
            + " "
            + constant.apply(resolved.first()));
  }

  private void event(int sign, String condition, List<String> changes, boolean foreign) {
    String line = "global %s {%s} {%s}".formatted(sign, condition, String.join(";", changes));
    if (line.length() > MAX_LINE) {
      throw new InputException(
          "The event on %s does not fit on a line of XPPAUT's. Split it."
              .formatted(Names.quote(condition)));
    } else if (foreign) {
      statements.add(OdeLines.DIRECTIVE + " event as in XPPAUT");
    }
    statements.add(line);
  }

  /** In an event that came from XPPAUT, a fixed quantity would mean another value. */
  private String inline(Expr formula) {
    return XppFormulas.text(formulas.lowered(translation.apply(formula)));
  }

  private String text(Expr formula, boolean fixed) {
    Expr translated = translation.apply(formula);
    String text = formulas.print(translated);
    if (!fixed && text.length() <= MAX_LENGTH) {
      return text;
    }
    String name = names.fresh("part");
    formulas.fix(name, translated);
    return name;
  }
}
