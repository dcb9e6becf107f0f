package org.lieavg.internal.files.xpp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Equations;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Where XPPAUT computes otherwise: a 0/0 without a limit other than 0, and mod by a negative
 * number. Only the operations that meet such a case with the file's own values are rewritten, since
 * the others are easier to read and to average as they stand.
 */
final class XppArithmetic {
  /** Added to a denominator, it makes 0/0 zero and changes no other quotient of a real model. */
  private static final Expr TINY = Expr.number(1e-100);

  /** As the condition of if(MARK, e, k), it labels e with k through the writing out of names. */
  private static final Expr MARK = Expr.number(0x1.5p-1000);

  /** How far from the start a quotient is tried again; no round number. */
  private static final double ELSEWHERE = 0.618;

  private final Draft draft;
  private final Definition model;

  private XppArithmetic(Draft draft) {
    this.draft = draft;
    this.model = draft.resolve();
  }

  /**
   * A file's draft with XPPAUT's arithmetic.
   *
   * @param ownMod whether mod is meant as in lieavg, as in the files that its first release wrote
   */
  static Draft read(Draft draft, boolean ownMod) {
    try {
      Draft next = draft;
      if (has(draft, e -> e.op() == Op.QUOTIENT && Double.isNaN(Exprs.literal(e.arg(1))))) {
        next = new XppArithmetic(next).withZeroOverZero();
      }
      if (hasOpenMod(draft)) {
        XppArithmetic file = new XppArithmetic(next);
        next =
            ownMod
                ? file.replaced(
                    file::mayDiffer,
                    e -> e,
                    "%s has the sign of its second argument, as when lieavg wrote this file. XPPAUT"
                        + " differs if that is negative; write the file again to suit both.")
                : file.replaced(file::mayDiffer, XppArithmetic::remainder, "");
      }
      return next;
    } catch (InputException e) {
      // Options may yet mend the model. If they do not, resolving it again reports the fault.
      return draft;
    }
  }

  /** A model's draft with only such mods as mean the same to XPPAUT. */
  static Draft written(Draft draft) {
    if (!hasOpenMod(draft)) {
      return draft;
    }
    XppArithmetic own = new XppArithmetic(draft);
    return own.replaced(
        own::mayDiffer,
        e ->
            Exprs.subtract(
                e.arg(0),
                Exprs.multiply(e.arg(1), Expr.call(Fn.FLOOR, Exprs.divide(e.arg(0), e.arg(1))))),
        "");
  }

  /** Whether some mod has a second argument that is not a positive number. */
  static boolean hasOpenMod(Draft draft) {
    return has(draft, e -> e.is(Fn.MOD) && !(Exprs.literal(e.arg(1)) > 0));
  }

  private static boolean has(Draft draft, Predicate<Expr> test) {
    return nodes(draft.entries().stream().flatMap(e -> e.formulas().stream())).anyMatch(test);
  }

  private boolean mayDiffer(Expr e) {
    return e.is(Fn.MOD) && !(Evaluator.value(e.arg(1), model.parameters()) > 0);
  }

  /** XPPAUT takes the remainder with the sign of x, and adds p if that is negative. */
  private static Expr remainder(Expr mod) {
    Expr x = mod.arg(0);
    Expr p = mod.arg(1);
    Expr rest = Expr.call(Fn.MOD, x, Expr.call(Fn.ABS, p));
    Expr bothNegative = Expr.call(Fn.LESS, Expr.call(Fn.MAX, x, p), Expr.ZERO);
    Expr wraps = Expr.call(Fn.AND, bothNegative, Expr.call(Fn.GREATER, rest, Expr.ZERO));
    return Exprs.add(rest, Expr.call(Fn.IF, wraps, Exprs.add(p, p), Expr.ZERO));
  }

  private Draft withZeroOverZero() {
    Map<String, Double> start = new HashMap<>(model.parameters());
    start.put("t", model.start());
    model
        .equations()
        .initial()
        .forEach((state, e) -> start.put(state, Evaluator.value(e, model.parameters())));
    if (formulas(model).noneMatch(e -> Double.isNaN(Evaluator.value(e, start)))) {
      return draft;
    }
    // A quotient such as t/p with p = 0 is 0/0 only at the start, and a true fault ever after.
    Map<String, Double> later = new HashMap<>(start);
    later.put("t", model.start() + ELSEWHERE);
    for (int i = 0; i < model.states().size(); i++) {
      if (Exprs.literal(model.equations().rates().get(i)) != 0
          || !model.equations().jumps().isEmpty()) {
        later.merge(model.states().get(i), ELSEWHERE / (i + 1), Double::sum);
      }
    }
    return replaced(
        e ->
            e.op() == Op.QUOTIENT
                && !Double.isInfinite(Evaluator.value(e, later))
                && Evaluator.value(e.arg(1), start) == 0
                && Evaluator.value(e.arg(0), start) == 0
                && !(Math.abs(Program.value(e, model.states(), start)) > 0),
        e -> Expr.binary(Op.QUOTIENT, e.arg(0), Exprs.add(e.arg(1), TINY)),
        "%s is 0/0 at the start, and counts as 0 there, as in XPPAUT.");
  }

  /** Rewrites the operations that pass the test in some use, once their names are written out. */
  private Draft replaced(Predicate<Expr> test, UnaryOperator<Expr> rule, String warning) {
    if (nodes(formulas(model)).noneMatch(test)) {
      return draft;
    }
    Draft labelled = visited((entry, e, k) -> Expr.call(Fn.IF, MARK, e, Expr.number(k)));
    Set<Integer> found = new HashSet<>();
    nodes(formulas(labelled.resolve()))
        .filter(e -> e.is(Fn.IF) && e.arg(0).equals(MARK) && test.test(e.arg(1)))
        .forEach(e -> found.add((int) e.arg(2).value()));
    List<Entry> warnings = new ArrayList<>();
    Draft next =
        visited(
            (entry, e, k) -> {
              if (found.contains(k) && !warning.isEmpty()) {
                warnings.add(Entry.warning(warning.formatted(Printer.brief(e)), entry.origin()));
              }
              return found.contains(k) ? rule.apply(e) : e;
            });
    return next.with(warnings);
  }

  private interface Visitor {
    Expr visit(Entry entry, Expr operation, int number);
  }

  /** The draft with each quotient and mod replaced; they are numbered alike at every call. */
  private Draft visited(Visitor visitor) {
    int[] count = {0};
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : draft.entries()) {
      UnaryOperator<Expr> rule =
          e -> e.op() == Op.QUOTIENT || e.is(Fn.MOD) ? visitor.visit(entry, e, count[0]++) : e;
      entries.add(entry.map(formula -> formula.rewrite(rule)));
    }
    return Draft.named(draft.name()).with(entries);
  }

  private static Stream<Expr> formulas(Definition model) {
    Equations all = model.equations();
    return Stream.of(
            all.rates().stream(),
            all.outputs().values().stream(),
            all.initial().values().stream(),
            all.jumps().stream().flatMap(jump -> jump.formulas().stream()))
        .flatMap(formulas -> formulas);
  }

  private static Stream<Expr> nodes(Stream<Expr> formulas) {
    return formulas.flatMap(formula -> formula.nodes().stream());
  }
}
