package org.lieavg.internal.files.kpp;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.files.SourceLine.key;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.files.kpp.KppCode.Statement;
import org.lieavg.internal.files.kpp.KppSpecies.Species;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;

/** The variables of KPP's inline code, as its assignments leave them. Their names ignore case. */
final class KppVariables {
  private static final Pattern CONCENTRATION =
      Pattern.compile("(?i)(?:c|y|var|fix)\\(indf?_(\\w++)\\)");

  /** Operations in one variable, with its earlier values written out. */
  private static final int MAX_SIZE = 100_000;

  static final Expr FACTOR = Expr.symbol("CFACTOR");

  private final KppSpecies species;
  private final String language;

  /** The keys of the variables that are declared, of those that are integers, and of indices. */
  private final Set<String> declared = new HashSet<>();

  private final Set<String> integers = new HashSet<>();
  private final Set<String> indices = new HashSet<>();

  /**
   * The keys of those that the initialisation or a comment sets, which users may want to change.
   */
  final Set<String> initialised = new HashSet<>();

  final List<Entry> warnings = new ArrayList<>();

  /** By key: the variables that plain assignments define, with their names as written. */
  final Map<String, Entry> assigned = new LinkedHashMap<>();

  /** By key: where code that is not run sets a variable, or a species as C(ind_X). */
  final Map<String, String> unknowable = new HashMap<>();

  KppVariables(KppSpecies species, String language) {
    this.species = species;
    this.language = language;
  }

  /** CFACTOR. It is a parameter unless it is 1, when it leaves no trace in the formulas. */
  Expr factor() {
    return species.factor() == 1 ? Expr.ONE : FACTOR;
  }

  /** Whether the code has a variable of this key, which then hides a fixed species. */
  boolean has(String key) {
    return declared.contains(key) || assigned.containsKey(key) || unknowable.containsKey(key);
  }

  void declare(KppCode.Declared variable) {
    declared.add(key(variable.name()));
    if (variable.whole()) {
      integers.add(key(variable.name()));
    }
  }

  /** The values that global variables are declared with. */
  void setGlobals(List<Statement> statements) {
    for (Statement statement : statements) {
      if (!statement.target().isEmpty()) {
        assign(statement, once(statement));
      }
    }
  }

  /** A statement of the initialisation, which KPP runs once and in order. */
  void initialise(Statement statement) {
    String target = target(statement);
    Matcher concentration = CONCENTRATION.matcher(target);
    Expr value = once(statement);
    if (key(target).equals("sun")) {
      warnings.add(
          statement
              .line()
              .warning(
                  "this value of SUN is passed over, as KPP works SUN out anew at each step. To fix"
                      + " it, write {lieavg: SUN = 0.5} or --set SUN=0.5."));
    } else if (value != null && concentration.matches()) {
      species.get(statement.line(), concentration.group(1)).value = Exprs.divide(value, factor());
    } else {
      initialised.add(key(flat(target)));
      assign(statement, value);
    }
  }

  /**
   * The statements that KPP runs in order before it works out the rates, so that they hold at every
   * moment. One that reads a variable before they set it depends on the steps, and is passed over.
   */
  void update(List<Statement> statements) {
    Set<String> stale = new HashSet<>();
    statements.forEach(statement -> stale.add(key(flat(target(statement)))));
    for (Statement statement : statements) {
      Expr value = formula(statement);
      Matcher concentration = CONCENTRATION.matcher(target(statement));
      Species one = concentration.matches() ? species.find(concentration.group(1)) : null;
      if (value != null && value.symbols().stream().anyMatch(name -> stale.contains(key(name)))) {
        passOver(statement);
      } else if (value != null && one != null && one.fixed) {
        one.value = Exprs.divide(value, factor());
      } else {
        assign(statement, value);
      }
      stale.remove(key(flat(target(statement))));
    }
  }

  private static String target(Statement statement) {
    return statement.target().replace('[', '(').replace(']', ')').replace(" ", "");
  }

  /** Gives a variable its next value, which is null if it is not known. */
  private void assign(Statement statement, @Nullable Expr formula) {
    SourceLine line = statement.line();
    String target = target(statement);
    if (key(target).equals("cfactor")) {
      throw line.error("CFACTOR is set in inline code. Give it under #INITVALUES instead.");
    } else if (formula == null || target.matches("(?i)(?:c|var|fix|rconst)(?:\\(.*)?|y\\(ind.*")) {
      passOver(statement);
      return;
    }
    String name = element(target);
    Expr value = formula;
    String lost = unknowable.remove(key(name));
    Entry earlier = assigned.remove(key(name));
    if (lost != null) {
      // What has used the unknown value is unknown too.
      assigned.forEach((key, entry) -> markIfUsing(key, entry.formula(), name, lost));
      markIfUsing(key(name), value, name, lost);
    } else if (earlier != null) {
      // Whatever has used the variable so far keeps the value that it had.
      assigned.replaceAll((key, entry) -> entry.with(replaced(entry.formula(), earlier)));
      species.all().forEach(s -> s.value = s.value == null ? null : replaced(s.value, earlier));
      value = replaced(value, earlier);
    }
    if (value.size() > MAX_SIZE) {
      throw line.error(name + " has more than " + MAX_SIZE + " operations. Assign it less often.");
    }
    value = integers.contains(key(target.split("\\(")[0])) ? KppFormulas.truncated(value) : value;
    assigned.put(key(name), Entry.of(Kind.QUANTITY, name, value, line.origin()));
  }

  private void markIfUsing(String key, Expr formula, String name, String origin) {
    if (formula.symbols().stream().anyMatch(name::equalsIgnoreCase)) {
      unknowable.put(key, origin);
    }
  }

  /** As {@link #flat}. Where the element takes its index's name, the index's value is dropped. */
  private String element(String written) {
    String key = key(flat(written));
    if (written.contains("(") && integers.contains(key) && indices.add(key)) {
      assigned.remove(key);
    }
    return flat(written);
  }

  private static Expr replaced(Expr formula, Entry variable) {
    return formula.rewrite(
        e ->
            e.op() == Op.SYMBOL && e.name().equalsIgnoreCase(variable.name())
                ? variable.formula()
                : e);
  }

  /** The value of an assignment at the start; null if it is no formula that keeps that value. */
  private @Nullable Expr once(Statement statement) {
    Expr value = formula(statement);
    if (value == null) {
      return null;
    }
    value =
        value.rewrite(
            e -> {
              Species one = concentration(statement.line(), e);
              return one != null ? Exprs.multiply(factor(), species.value(one)) : e;
            });
    return value.symbols().stream().anyMatch(name -> name.matches("(?i)time|sun")) ? null : value;
  }

  /** What a plain assignment assigns; null for another statement, or if it cannot be read. */
  private @Nullable Expr formula(Statement statement) {
    try {
      return statement.plain()
          ? parse(statement.line(), statement.target(), statement.value())
          : null;
    } catch (InputException e) {
      return null;
    }
  }

  /** A statement that is not run: what it sets is unknown, whatever else defines it. */
  void passOver(Statement statement) {
    String target = target(statement);
    Matcher concentration = CONCENTRATION.matcher(target);
    Species one = concentration.matches() ? species.find(concentration.group(1)) : null;
    if (one != null && one.fixed) {
      unknowable.put("(" + key(one.name) + ")", statement.line().origin());
    } else if (target.isEmpty()
        || target.matches("(?i)(?:c|var|fix|rconst)(?:\\(.*)?|y\\(ind.*|tstart")) {
      warnings.add(
          statement
              .line()
              .warning(quote(statement.line().text()) + " is passed over: code is not run."));
    } else {
      unknowable.put(key(flat(target)), statement.line().origin());
    }
  }

  /** An assignment in a comment for lieavg, which holds at every moment and overrides any other. */
  void define(Statement statement) {
    SourceLine line = statement.line();
    if (!statement.plain()) {
      throw line.error("cannot read " + quote(line.text()) + ". Write NAME = formula.");
    }
    String target = statement.target().replace(" ", "");
    Expr value = parse(line, "the formula for " + target, statement.value());
    Matcher concentration = CONCENTRATION.matcher(target);
    if (concentration.matches()) {
      Species one = species.get(line, concentration.group(1));
      one.value = Exprs.divide(value, factor());
      unknowable.remove("(" + key(one.name) + ")");
    } else {
      unknowable.remove(key(element(target)));
      initialised.add(key(flat(target)));
      assigned.put(key(flat(target)), Entry.of(Kind.QUANTITY, flat(target), value, line.origin()));
    }
  }

  /** An element of an array as a name: J(4) is J_4, and J(J_NO2) is J_NO2. */
  private static String flat(String element) {
    String[] parts = element.split("[()]", -1);
    String index = parts.length < 2 ? "" : parts[1].replaceAll("\\W", "_");
    return index.isEmpty()
        ? parts[0]
        : key(index).startsWith(key(parts[0]) + "_") ? index : parts[0] + "_" + index;
  }

  Expr parse(SourceLine line, String what, String text) {
    return KppFormulas.parse(
            line, what, text, language, name -> integers.contains(key(name)), warnings::add)
        .rewrite(e -> isElement(line, e) ? Expr.symbol(element(e.toString())) : e);
  }

  /** Whether a call is rather an element of an array: its argument is an index, and no quantity. */
  private boolean isElement(SourceLine line, Expr e) {
    if (e.op() != Op.APPLY
        || e.args().size() != 1
        || concentration(line, e) != null
        || KppRateLaws.named(e.name()) != null
        || key(e.name()).equals("rconst")) {
      return false;
    }
    Expr index = e.arg(0);
    return index.op() == Op.NUMBER && index.value() == Math.rint(index.value())
        || index.op() == Op.SYMBOL
            && !index.name().matches("(?i)temp|sun|time|cfactor")
            && (!assigned.containsKey(key(index.name()))
                || flat(e.toString()).equals(index.name()));
  }

  @Nullable Species concentration(SourceLine line, Expr e) {
    boolean indexed = e.op() == Op.APPLY && e.args().size() == 1 && e.arg(0).op() == Op.SYMBOL;
    Matcher match = CONCENTRATION.matcher(indexed ? e.toString() : "");
    return match.matches() ? species.get(line, match.group(1)) : null;
  }

  /** The value of a variable from those assigned before it. */
  double number(Entry variable) {
    Map<String, Double> values = new HashMap<>();
    assigned.forEach(
        (key, entry) -> {
          boolean calls = entry.formula().nodes().stream().anyMatch(e -> e.op() == Op.APPLY);
          values.put(
              key,
              calls
                  ? Double.NaN
                  : Evaluator.value(
                      entry.formula(),
                      (String name) -> values.getOrDefault(key(name), Double.NaN)));
        });
    double value = values.getOrDefault(key(variable.name()), Double.NaN);
    if (!Double.isFinite(value)) {
      throw variable.error(variable.name() + " does not come to a number. Give it one.");
    }
    return value;
  }
}
