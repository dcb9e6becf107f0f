package org.lieavg.internal.io;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.io.OdeNames.key;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Expr.Op;
import org.lieavg.internal.expression.Exprs;
import org.lieavg.internal.io.KppCode.Statement;
import org.lieavg.internal.io.KppSpecies.Species;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;

/**
 * The names that KPP's rates use: variables of the inline code, built-in laws, concentrations, and
 * those that are left for the user to supply. They ignore case, and are apart from the species.
 */
final class KppNames {
  private static final Pattern CONCENTRATION =
      Pattern.compile("(?i)(?:c|var|fix)\\(indf?_(\\w++)\\)");

  /** What only KPP's own driver and integrator read. */
  private static final Pattern DRIVER =
      Pattern.compile("tstart|tend|dt|[ar]tols?(?:_.*)?|step(?:min|max|start)|[ir]cntrl.*");

  /** Operations in one variable, with its earlier values written out. */
  private static final int MAX_SIZE = 100_000;

  private static final Expr FACTOR = Expr.symbol("CFACTOR");

  private final KppSpecies species;
  private final boolean integers;
  private final List<Entry> warnings = new ArrayList<>();

  /** By key: the variables that plain assignments define, with their names as written. */
  private final Map<String, Entry> assigned = new LinkedHashMap<>();

  /** By key: where code that is not run sets a variable, or a species as C(ind_X). */
  private final Map<String, String> unknowable = new HashMap<>();

  /** By key: the name in the model of each variable that is needed. */
  private final Map<String, String> spellings = new HashMap<>();

  private final Set<String> taken = new HashSet<>(Set.of("t", "pi", FACTOR.name()));
  private final Map<String, Entry> definitions = new LinkedHashMap<>();

  /** By name in the model: the rate that first needed it. */
  private final Map<String, String> users = new HashMap<>();

  private final Deque<Entry> waiting = new ArrayDeque<>();
  private final List<Expr> constants = new ArrayList<>();

  KppNames(KppSpecies species, boolean integers) {
    this.species = species;
    this.integers = integers;
  }

  /** CFACTOR. It is a parameter unless it is 1, when it leaves no trace in the formulas. */
  Expr factor() {
    return species.factor() == 1 ? Expr.ONE : FACTOR;
  }

  /** A statement of the initialisation, which KPP runs once and in order. */
  void initialise(Statement statement) {
    SourceLine line = statement.line();
    String target = statement.target().replace('[', '(').replace(']', ')').replace(" ", "");
    Matcher concentration = CONCENTRATION.matcher(target);
    if (key(target).equals("cfactor")) {
      throw line.error("CFACTOR is set in inline code. Give it under #INITVALUES instead.");
    }
    Expr value = statement.plain() ? once(statement) : null;
    if (value == null) {
      passOver(statement);
    } else if (concentration.matches()) {
      species.get(line, concentration.group(1)).value = Exprs.divide(value, factor());
    } else if (target.matches("(?i)(?:c|var|fix)(?:\\(.*)?")) {
      passOver(statement);
    } else {
      String name = flat(target);
      Entry earlier = assigned.remove(key(name));
      if (earlier != null) {
        // Whatever has used the variable so far keeps the value that it had.
        assigned.replaceAll((key, entry) -> entry.with(replaced(entry.formula(), earlier)));
        species.all().forEach(s -> s.value = s.value == null ? null : replaced(s.value, earlier));
        value = replaced(value, earlier);
      }
      if (value.size() > MAX_SIZE) {
        throw line.error(
            name + " has more than " + MAX_SIZE + " operations. Assign it less often.");
      }
      unknowable.remove(key(name));
      assigned.put(key(name), Entry.of(Kind.QUANTITY, name, value, line.origin()));
    }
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
    Expr value;
    try {
      value = parse(statement.line(), statement.target(), statement.value());
    } catch (InputException e) {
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

  /** A statement that is not run: what it sets is unknown, whatever else defines it. */
  void passOver(Statement statement) {
    String target = statement.target().replace('[', '(').replace(']', ')').replace(" ", "");
    Matcher concentration = CONCENTRATION.matcher(target);
    Species one = concentration.matches() ? species.find(concentration.group(1)) : null;
    if (one != null && one.fixed) {
      unknowable.put("(" + key(one.name) + ")", statement.line().origin());
    } else if (target.isEmpty() || target.matches("(?i)(?:c|var|fix|rconst)(?:\\(.*)?|tstart")) {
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
      unknowable.remove(key(flat(target)));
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

  private Expr parse(SourceLine line, String what, String text) {
    return KppFormulas.parse(line, what, text, integers, warnings::add)
        .rewrite(e -> isElement(line, e) ? Expr.symbol(flat(e.toString())) : e);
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

  private @Nullable Species concentration(SourceLine line, Expr e) {
    boolean indexed = e.op() == Op.APPLY && e.args().size() == 1 && e.arg(0).op() == Op.SYMBOL;
    Matcher match = CONCENTRATION.matcher(indexed ? e.toString() : "");
    return match.matches() ? species.get(line, match.group(1)) : null;
  }

  /** The rate constant of the next reaction, in molecules as the file has it. */
  Expr rate(SourceLine line, String what, String text) {
    Expr rate = linked(line, what, parse(line, what, text), List.of());
    constants.add(rate);
    return rate;
  }

  /** The formula in the model's names; what it uses is queued to be defined. */
  private Expr linked(SourceLine line, String user, Expr formula, List<String> arguments) {
    Expr direct =
        formula.rewrite(
            e -> {
              Species one = concentration(line, e);
              if (one != null) {
                one.reacts = true;
                return Exprs.multiply(factor(), Expr.symbol("#" + one.name));
              }
              return e;
            });
    return direct.rewrite(
        e -> {
          if (e.op() != Op.SYMBOL && e.op() != Op.APPLY
              || e.op() == Op.SYMBOL && arguments.contains(e.name())) {
            return e;
          } else if (e.name().startsWith("#")) {
            return Expr.symbol(e.name().substring(1));
          } else if (e.op() == Op.SYMBOL) {
            return variable(line, user, e.name());
          } else if (key(e.name()).equals("rconst")) {
            double n = Exprs.literal(e.arg(0));
            if (!(n >= 1 && n <= constants.size())) {
              throw line.error(user + " uses " + e + ", which is not that of an earlier reaction.");
            }
            return constants.get((int) n - 1);
          }
          return Expr.apply(spelling(line, user, e.name(), e.args().size()), e.args());
        });
  }

  private Expr variable(SourceLine line, String user, String name) {
    String key = key(name);
    boolean own = assigned.containsKey(key) || unknowable.containsKey(key);
    Species twin = species.find(name);
    if (key.equals("time") || key.equals("cfactor") || key.equals("pi") && !own) {
      return key.equals("time") ? Expr.TIME : key.equals("pi") ? Expr.PI : factor();
    } else if (!own && twin != null && twin.fixed && !key.matches("temp|sun")) {
      twin.reacts = true;
      return Exprs.multiply(factor(), Expr.symbol(twin.name));
    }
    return Expr.symbol(spelling(line, user, name, 0));
  }

  private String spelling(SourceLine line, String user, String name, int arity) {
    String key = key(name);
    String known = spellings.get(key);
    if (known != null) {
      return known;
    }
    Entry entry = assigned.getOrDefault(key, KppRateLaws.named(name));
    String written =
        key.matches("temp|sun")
            ? key.toUpperCase(Locale.ROOT)
            : entry == null ? name : entry.name();
    String free =
        Names.free(written, candidate -> taken.contains(candidate) || isSpecies(candidate));
    spellings.put(key, free);
    taken.add(free);
    if (entry == null || unknowable.containsKey(key)) {
      String call = free + (arity == 0 ? "" : "(...)");
      definitions.put(free, undefined(free, call, user, unknowable.get(key), line.origin()));
    } else {
      waiting.add(
          new Entry(
              entry.kind(),
              free,
              entry.arguments(),
              entry.formula(),
              null,
              entry.origin().isEmpty() ? line.origin() : entry.origin()));
      users.put(free, user);
    }
    return free;
  }

  /** A species that takes no part gives its name up to a variable, since KPP drops it anyway. */
  private boolean isSpecies(String name) {
    Species twin = species.find(name);
    return twin != null && twin.reacts && twin.name.equals(name);
  }

  private static Entry undefined(
      String name, String shown, String user, @Nullable String code, String origin) {
    String why =
        code == null
            ? "which the files do not define"
            : "which is set at " + code + " by code that is not run";
    return new Entry(
        Kind.UNDEFINED,
        name,
        List.of(user + " needs " + shown + ", " + why),
        Expr.ZERO,
        null,
        origin);
  }

  /** The species with their values, the start, and all that they and the rates use. */
  List<Entry> entries() {
    Map<Species, Expr> values = new LinkedHashMap<>();
    for (Species one : species.all()) {
      SourceLine line = new SourceLine(one.origin, "");
      values.put(one, linked(line, "the value of " + one.name, species.value(one), List.of()));
    }
    assigned.forEach(
        (key, entry) -> {
          if (isNumber(entry.formula())
              && !DRIVER.matcher(key).matches()
              && !unknowable.containsKey(key)
              && species.find(key) == null) {
            spelling(new SourceLine(entry.origin(), ""), "", entry.name(), 0);
          }
        });
    while (!waiting.isEmpty()) {
      Entry entry = waiting.remove();
      SourceLine line = new SourceLine(entry.origin(), "");
      Expr formula =
          linked(line, users.getOrDefault(entry.name(), ""), entry.formula(), entry.arguments());
      definitions.put(
          entry.name(),
          entry.kind() == Kind.QUANTITY
              ? given(entry.name(), formula, entry.origin())
              : entry.with(formula));
    }
    List<Entry> entries = new ArrayList<>();
    values.forEach((one, value) -> add(one, value, entries));
    if (species.factor() != 1) {
      entries.add(Entry.of(Kind.PARAMETER, FACTOR.name(), Expr.number(species.factor()), ""));
    }
    entries.addAll(definitions.values());
    Entry start = assigned.get("tstart");
    if (start != null) {
      entries.add(Entry.of(Kind.START, "t", Expr.number(number(start)), start.origin()));
    }
    entries.addAll(warnings);
    return entries;
  }

  private void add(Species one, Expr value, List<Entry> entries) {
    String code = unknowable.get("(" + key(one.name) + ")");
    if (taken.contains(one.name)) {
      if (one.reacts) {
        throw new SourceLine(one.origin, "")
            .error(one.name + " names both a species and a variable of the rates. Rename one.");
      }
    } else if (!one.fixed) {
      entries.add(Entry.of(Kind.EQUATION, one.name, Expr.ZERO, one.origin));
      entries.add(Entry.of(Kind.INITIAL, one.name, value, one.origin));
    } else if (code != null && one.reacts) {
      entries.add(
          undefined(one.name, "the fixed species " + one.name, "a reaction", code, one.origin));
    } else {
      entries.add(given(one.name, value, one.origin));
      if (one.reacts && !species.hasValue(one)) {
        entries.add(
            new Entry(
                Kind.WARNING,
                one.name,
                List.of("the fixed species " + one.name + " has no value, so it is 0, as in KPP."),
                Expr.ZERO,
                null,
                one.origin));
      }
    }
  }

  /** A number is a parameter, so that it can be changed and swept. */
  private static Entry given(String name, Expr formula, String origin) {
    return isNumber(formula)
        ? Entry.of(Kind.PARAMETER, name, Expr.number(Evaluator.value(formula, Map.of())), origin)
        : Entry.of(Kind.QUANTITY, name, formula, origin);
  }

  private static boolean isNumber(Expr e) {
    return e.nodes().stream().noneMatch(node -> node.op() == Op.APPLY || node.op() == Op.SYMBOL)
        && Double.isFinite(Evaluator.value(e, Map.of()));
  }

  /** The value of a variable from those assigned before it. */
  private double number(Entry variable) {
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
