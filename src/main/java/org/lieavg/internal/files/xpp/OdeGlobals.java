package org.lieavg.internal.files.xpp;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.files.SourceLine.key;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.EventOrder;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.model.Trigger.Crossing;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Parser;

/** Reads XPPAUT's events, {@code global sign condition {name=formula;...}}, as jumps. */
final class OdeGlobals {
  private static final Pattern GLOBAL =
      Pattern.compile("([-+]?[01]) *+(\\{[^{}]++}|[^{}]++) *+\\{([^{}]*+)} *+;?");

  private OdeGlobals() {}

  /**
   * The jump that the rest of a global line describes, and any warning about it. An event that
   * assigns a name twice becomes two.
   *
   * @param strict whether it acts on leaving zero, and not on reaching it
   * @param own whether lieavg wrote it for a jump of its own, which acts as it did there
   */
  static List<Entry> read(
      SourceLine line, String rest, boolean strict, boolean own, Function<String, Expr> parser) {
    Matcher global = GLOBAL.matcher(rest);
    if (!global.matches()) {
      throw line.error(
          "cannot read "
              + quote(line.text())
              + ". Write global 1 v-30 {v=c;u=u+d}, with 1 for a rise through 0 and -1 for a fall.");
    }
    List<Entry> entries = new ArrayList<>();
    Expr condition = parser.apply(global.group(2).replaceAll("[{}]", ""));
    int sign = Integer.parseInt(global.group(1));
    Trigger trigger = new Crossing(condition, sign, strict && sign != 0);
    EventOrder order = own ? null : EventOrder.of(Set.of());
    Map<String, Expr> assignments = new LinkedHashMap<>();
    for (String change : global.group(3).split(";", -1)) {
      String[] sides = change.split("=", 2);
      String name = key(sides[0].strip());
      if (change.isBlank() || name.equals("out_put") || name.equals("no_interp")) {
        continue;
      } else if (sides.length < 2 || !Parser.isName(name)) {
        throw line.error("cannot read " + quote(change) + ". Write name=formula;name=formula.");
      } else if (name.equals("arret")) {
        entries.add(line.warning("arret is passed over: the run does not stop at this event."));
        continue;
      }
      Expr value = parser.apply(sides[1]);
      if (own) {
        // A name stands for its latest value.
        value =
            value.rewrite(
                e -> e.op() == Op.SYMBOL ? assignments.getOrDefault(key(e.name()), e) : e);
      } else if (assignments.containsKey(name)) {
        entries.add(Entry.of(new Jump(trigger, assignments, order), line.origin()));
        assignments.clear();
      }
      assignments.put(name, value);
    }
    if (!assignments.isEmpty()) {
      entries.add(Entry.of(new Jump(trigger, assignments, order), line.origin()));
    }
    return entries;
  }

  /**
   * Undoes how a regular jump is written: a state of its own holds the next time, and the jump adds
   * the interval to it.
   *
   * @param firsts the times of each such state's jump, given its interval
   */
  static List<Entry> withoutTimers(
      List<Entry> entries, Map<String, Function<Expr, Trigger>> firsts) {
    List<Entry> kept = new ArrayList<>();
    for (Entry entry : entries) {
      Jump jump = entry.jump();
      String timer =
          jump == null
              ? key(entry.name())
              : jump.assignments().keySet().stream()
                  .filter(firsts::containsKey)
                  .findAny()
                  .orElse("");
      Function<Expr, Trigger> times = firsts.get(timer);
      if (times == null) {
        kept.add(entry);
      } else if (jump != null) {
        Map<String, Expr> assignments = new LinkedHashMap<>(jump.assignments());
        List<Expr> terms = Exprs.terms(Objects.requireNonNull(assignments.remove(timer)));
        if (terms.size() < 2 || !key(terms.get(0).name()).equals(timer)) {
          throw entry.error(
              "%s is a timer, to be moved on as %1$s=%1$s+interval. Do so, or delete its '%s timer' line."
                  .formatted(timer, OdeLines.DIRECTIVE));
        }
        kept.add(
            Entry.of(
                new Jump(
                    times.apply(Expr.sum(terms.subList(1, terms.size()))),
                    assignments,
                    jump.order()),
                entry.origin()));
      }
    }
    return kept;
  }

  /**
   * A parameter that an event changes is a state with the rate 0, listed after the others.
   *
   * @param constants the names of the parameters, numbers and derived parameters
   */
  static List<Entry> withChangedParametersAsStates(List<Entry> entries, Set<String> constants) {
    EventOrder order = EventOrder.of(constants);
    Set<String> changed = new HashSet<>();
    entries.stream()
        .map(Entry::jump)
        .filter(Objects::nonNull)
        .forEach(jump -> changed.addAll(jump.assignments().keySet()));
    List<Entry> kept = new ArrayList<>();
    List<Entry> added = new ArrayList<>();
    for (Entry entry : entries) {
      Jump jump = entry.jump();
      boolean number =
          entry.kind() == Kind.QUANTITY && !Double.isNaN(Exprs.literal(entry.formula()));
      if (changed.contains(entry.name()) && (entry.kind() == Kind.PARAMETER || number)) {
        added.add(Entry.of(Kind.EQUATION, entry.name(), Expr.ZERO, entry.origin()));
        added.add(Entry.of(Kind.INITIAL, entry.name(), entry.formula(), entry.origin()));
      } else if (jump != null && jump.order() != null) {
        kept.add(Entry.of(new Jump(jump.trigger(), jump.assignments(), order), entry.origin()));
      } else {
        kept.add(entry);
      }
    }
    kept.addAll(added);
    return kept;
  }

  /**
   * With the sign 0 XPPAUT acts only where the condition is exactly zero at a step. That is certain
   * at the start, so {@code global 0 t {x=...}} is its way to give initial values by formulas.
   */
  static Draft withStartApplied(Draft draft) {
    if (draft.entries(Kind.JUMP).stream().noneMatch(OdeGlobals::hasNoSign)) {
      return draft;
    }
    Definition model = draft.resolve();
    Map<String, Expr> start = new HashMap<>(model.equations().initial());
    start.put("t", Expr.number(model.start()));
    List<Entry> kept = new ArrayList<>();
    List<Entry> initial = new ArrayList<>();
    int count = 0;
    for (Entry entry : draft.entries()) {
      Jump jump = entry.jump() == null ? null : model.equations().jumps().get(count++);
      if (jump == null || !hasNoSign(entry)) {
        kept.add(entry);
        continue;
      }
      Expr condition = jump.trigger().formulas().get(0);
      boolean now = Evaluator.value(condition.substitute(start), model.parameters()) == 0;
      if (now) {
        Map<String, Expr> values = jump.map(name -> name, e -> e.substitute(start)).assignments();
        values.forEach((state, e) -> initial.add(Entry.of(Kind.INITIAL, state, e, entry.origin())));
        start.putAll(values);
      }
      if (!now || !condition.equals(Expr.TIME)) {
        kept.add(entry);
        kept.add(
            Entry.warning(
                "with the sign 0 this event acts at every passage through 0. XPPAUT acts only where"
                    + " a step lands on 0 exactly.",
                entry.origin()));
      }
    }
    return Draft.named(draft.name()).with(kept).with(initial);
  }

  private static boolean hasNoSign(Entry entry) {
    Jump jump = entry.jump();
    return jump != null && jump.trigger() instanceof Crossing c && c.direction() == 0;
  }
}
