package org.lieavg.internal.files.kpp;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.files.SourceLine.key;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.Reaction;
import org.lieavg.internal.symbolic.expression.Expr;

/** The species of a KPP mechanism, whose names ignore case, with their initial values. */
final class KppSpecies {
  static final int MAX_SPECIES = 20_000;

  private static final Pattern DECLARATION =
      Pattern.compile("([A-Za-z_]\\w*+)\\s*+(?:=[\\w\\s+]*+)?");
  private static final Pattern VALUE =
      Pattern.compile(
          "(\\w++)\\s*+=\\s*+([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eEdD][-+]?\\d++)?)(?:_\\w++)?");
  private static final Pattern TERM =
      Pattern.compile(
          "\\s*+([-+])?\\s*+(?:((?:\\d++\\.?\\d*+|\\.\\d++)(?:[eEdD][-+]?\\d++)?)\\s*+)?"
              + "([A-Za-z_]\\w*+)\\s*+");

  /** One species. Its value is in the file's unit, and null until it is given one. */
  static final class Species {
    final String name;
    final String origin;
    boolean fixed;
    boolean reacts;
    @Nullable Expr value;

    private Species(String name, String origin, boolean fixed) {
      this.name = name;
      this.origin = origin;
      this.fixed = fixed;
    }
  }

  private final Map<String, Species> all = new LinkedHashMap<>();

  /** CFACTOR, and the values of the species that are given none. */
  private final Map<String, Double> settings = new HashMap<>();

  Collection<Species> all() {
    return all.values();
  }

  @Nullable Species find(String name) {
    return all.get(key(name));
  }

  Species get(SourceLine line, String name) {
    Species species = find(name);
    if (species == null) {
      throw line.error(
          "the species %s is not declared under #DEFVAR or #DEFFIX.%s"
              .formatted(
                  quote(name),
                  all.isEmpty()
                      ? " Read the file that includes both the species and the equations."
                      : Names.suggest(name, all().stream().map(each -> each.name).toList())));
    }
    return species;
  }

  void declare(SourceLine line, boolean fixed) {
    Matcher declaration = DECLARATION.matcher(line.text());
    if (line.text().matches("(?i)= *IGNORE")) {
      // Older exports of the Master Chemical Mechanism begin with a species that has no name.
      return;
    } else if (!declaration.matches()) {
      throw line.error(
          "cannot read "
              + quote(line.text())
              + ". Write O3 = 3O; or O3 = IGNORE; with the semicolon.");
    }
    String name = declaration.group(1);
    if (isDummy(name)) {
      return;
    }
    // A model keeps these two names for itself.
    String free = name.equals("t") || name.equals("pi") ? name + "_" : name;
    Species earlier = all.putIfAbsent(key(name), new Species(free, line.origin(), fixed));
    if (earlier != null) {
      throw line.error(
          "%s is already declared at %s. Remove one, or use #SETVAR or #SETFIX."
              .formatted(name, earlier.origin));
    } else if (all.size() > MAX_SPECIES) {
      throw line.error("the mechanism passes the limit of " + MAX_SPECIES + " species.");
    }
  }

  private static boolean isDummy(String name) {
    return name.equalsIgnoreCase("hv") || name.equalsIgnoreCase("PROD");
  }

  void setFixed(SourceLine line, boolean fixed) {
    String name = key(line.text());
    if (name.matches("(?:all|var|fix)_spec")) {
      all().stream()
          .filter(species -> name.startsWith("all") || species.fixed == name.startsWith("fix"))
          .forEach(species -> species.fixed = fixed);
    } else {
      get(line, line.text()).fixed = fixed;
    }
  }

  void initial(SourceLine line) {
    Matcher given = VALUE.matcher(line.text());
    double value =
        given.matches() ? Double.parseDouble(given.group(2).replaceAll("[dD]", "e")) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw line.error(
          "cannot read "
              + quote(line.text())
              + ". Write O3 = 1.5e-2; with a number and a semicolon.");
    }
    switch (key(given.group(1))) {
      case "all_spec" -> settings.putAll(Map.of("var_spec", value, "fix_spec", value));
      case "var_spec", "fix_spec", "cfactor" -> settings.put(key(given.group(1)), value);
      default -> get(line, given.group(1)).value = Expr.number(value);
    }
    if (!(factor() > 0)) {
      throw line.error("CFACTOR must be positive.");
    }
  }

  /** CFACTOR: the molecules in a unit volume for each unit of the file's values. */
  double factor() {
    return settings.getOrDefault("cfactor", 1.0);
  }

  boolean hasValue(Species species) {
    return species.value != null || settings.containsKey(species.fixed ? "fix_spec" : "var_spec");
  }

  Expr value(Species species) {
    Expr value = species.value;
    return value != null
        ? value
        : Expr.number(settings.getOrDefault(species.fixed ? "fix_spec" : "var_spec", 0.0));
  }

  /** Reads "O3 + hv = O + O2". */
  Reaction reaction(SourceLine line, String equation) {
    String[] sides = equation.split("=", -1);
    if (sides.length != 2) {
      throw line.error(
          "cannot read " + quote(line.text()) + ". Write A + B = 2C : rate; with the semicolon.");
    }
    Map<String, Double> left = side(line, sides[0]);
    Map<String, Double> reactants = declared(line, left);
    if (reactants.values().stream().anyMatch(n -> n < 1 || n != Math.rint(n))) {
      throw line.error(
          "the reactants of " + quote(equation.strip()) + " need whole, positive numbers.");
    }
    boolean light = left.keySet().stream().anyMatch("hv"::equalsIgnoreCase);
    return new Reaction(reactants, declared(line, side(line, sides[1])), light, true);
  }

  private static Map<String, Double> side(SourceLine line, String text) {
    try {
      return Reaction.side(text, TERM);
    } catch (InputException e) {
      throw line.error(String.valueOf(e.getMessage()));
    }
  }

  private Map<String, Double> declared(SourceLine line, Map<String, Double> written) {
    Map<String, Double> amounts = new LinkedHashMap<>();
    written.forEach(
        (name, amount) -> {
          // RR marks a reaction whose rate KPP is to report.
          if (!isDummy(name) && !(name.equalsIgnoreCase("RR") && find(name) == null)) {
            Species species = get(line, name);
            species.reacts = true;
            amounts.merge(species.name, amount, Double::sum);
          }
        });
    return amounts;
  }
}
