package org.lieavg.internal.files.kpp;

import static org.lieavg.internal.files.SourceLine.key;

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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.files.kpp.KppSpecies.Species;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * The names that KPP's rates use: variables of the inline code, built-in laws, concentrations, and
 * those that are left for the user to supply. They ignore case, and are apart from the species.
 */
final class KppNames {
  /** What only KPP's own driver and integrator read. */
  private static final Pattern DRIVER =
      Pattern.compile("tstart|tend|dt|[ar]tols?(?:_.*)?|step(?:min|max|start)|[ir]cntrl.*");

  private final KppSpecies species;
  private final KppVariables variables;

  /** By key: the name in the model of each variable that is needed. */
  private final Map<String, String> spellings = new HashMap<>();

  private final Set<String> taken = new HashSet<>(Set.of("t", "pi", KppVariables.FACTOR.name()));
  private final Map<String, Entry> definitions = new LinkedHashMap<>();

  /** By name in the model: the rate that first needed it. */
  private final Map<String, String> users = new HashMap<>();

  private final Deque<Entry> waiting = new ArrayDeque<>();
  private final List<Expr> constants = new ArrayList<>();

  KppNames(KppSpecies species, KppVariables variables) {
    this.species = species;
    this.variables = variables;
  }

  /** The rate constant of the next reaction, in molecules as the file has it. */
  Expr rate(SourceLine line, String what, String text) {
    Expr rate = linked(line, what, variables.parse(line, what, text), List.of());
    constants.add(rate);
    return rate;
  }

  /** The formula in the model's names; what it uses is queued to be defined. */
  private Expr linked(SourceLine line, String user, Expr formula, List<String> arguments) {
    Expr direct =
        formula.rewrite(
            e -> {
              Species one = variables.concentration(line, e);
              if (one != null) {
                one.reacts = true;
                return Exprs.multiply(variables.factor(), Expr.symbol("#" + one.name));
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
    boolean own = variables.has(key);
    Species twin = species.find(name);
    if (key.equals("time") || key.equals("cfactor") || key.equals("pi") && !own) {
      return key.equals("time") ? Expr.TIME : key.equals("pi") ? Expr.PI : variables.factor();
    } else if (!own && twin != null && twin.fixed && !key.matches("temp|sun")) {
      twin.reacts = true;
      return Exprs.multiply(variables.factor(), Expr.symbol(twin.name));
    }
    return Expr.symbol(spelling(line, user, name, 0));
  }

  private String spelling(SourceLine line, String user, String name, int arity) {
    String key = key(name);
    String known = spellings.get(key);
    if (known != null) {
      return known;
    }
    Entry entry = variables.assigned.getOrDefault(key, KppRateLaws.named(name));
    String written =
        key.matches("temp|sun")
            ? key.toUpperCase(Locale.ROOT)
            : entry == null ? name : entry.name();
    String free =
        Names.free(written, candidate -> taken.contains(candidate) || isSpecies(candidate));
    spellings.put(key, free);
    taken.add(free);
    if (entry == null || variables.unknowable.containsKey(key)) {
      String call = free + (arity == 0 ? "" : "(...)");
      definitions.put(
          free, undefined(free, call, user, variables.unknowable.get(key), line.origin()));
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
    variables.assigned.forEach(
        (key, entry) -> {
          if (isNumber(entry.formula())
              && variables.initialised.contains(key)
              && !DRIVER.matcher(key).matches()
              && !variables.unknowable.containsKey(key)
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
      entries.add(
          Entry.of(Kind.PARAMETER, KppVariables.FACTOR.name(), Expr.number(species.factor()), ""));
    }
    entries.addAll(definitions.values());
    Entry start = variables.assigned.get("tstart");
    if (start != null) {
      entries.add(Entry.of(Kind.START, "t", Expr.number(variables.number(start)), start.origin()));
    }
    entries.addAll(variables.warnings);
    return entries;
  }

  private void add(Species one, Expr value, List<Entry> entries) {
    String code = variables.unknowable.get("(" + key(one.name) + ")");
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
}
