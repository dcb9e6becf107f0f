package org.lieavg.internal.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * What a reaction takes and gives. Its rate, or rate constant, is the formula of its entry.
 *
 * @param products the yields, which may be fractions or negative
 * @param light whether it was written with hv, which only shows
 * @param massAction whether the formula is to be multiplied by the reactants' concentrations
 */
public record Reaction(
    Map<String, Double> reactants, Map<String, Double> products, boolean light, boolean massAction)
    implements Serializable {

  private static final Pattern TERM =
      Pattern.compile(
          "\\s*+([-+])?\\s*+(?:((?:\\d++\\.?\\d*+|\\.\\d++)(?:e[-+]\\d++)?)\\s*+\\*?\\s*+)?"
              + "([\\p{L}_][\\p{L}\\d_]*+)\\s*+");
  private static final Pattern ARROW = Pattern.compile("-?->|=>|=|→|⟶");

  public Reaction {
    reactants = Collections.unmodifiableMap(new LinkedHashMap<>(reactants));
    products = Collections.unmodifiableMap(new LinkedHashMap<>(products));
  }

  /** Reads "NO2 + hv -> NO + O" or "2 HO2 -> H2O2". Errors start in lower case. */
  public static Reaction parse(String text, boolean massAction) {
    String[] sides = ARROW.split(text, -1);
    if (text.contains("<") || text.contains("⇌")) {
      throw new InputException("a reaction runs one way. Write a reversible one as two.");
    } else if (sides.length != 2) {
      throw new InputException("a reaction needs one arrow. Write it as A + B -> 2 C.");
    }
    Map<String, Double> reactants = side(sides[0], TERM);
    boolean light = reactants.remove("hv") != null | reactants.remove("hν") != null;
    Reaction reaction = new Reaction(reactants, side(sides[1], TERM), light, massAction);
    if (reaction.species().isEmpty() || reactants.values().stream().anyMatch(n -> n <= 0)) {
      throw new InputException("a reaction needs a species, and takes positive amounts only.");
    }
    return reaction;
  }

  /**
   * The amounts on one side of an equation; it is empty if it is blank, 0 or the empty set.
   *
   * @param term matches a sign, a number and a name, as its three groups
   */
  public static Map<String, Double> side(String text, Pattern term) {
    Map<String, Double> amounts = new LinkedHashMap<>();
    Matcher next = term.matcher(text);
    int at = text.strip().matches("0?|∅") ? text.length() : 0;
    while (at < text.length()) {
      boolean read =
          next.region(at, text.length()).lookingAt() && (at == 0 || next.group(1) != null);
      double amount =
          !read || next.group(2) == null
              ? 1
              : Double.parseDouble(next.group(2).replaceAll("[dD]", "e"));
      if (!read || Double.isInfinite(amount)) {
        throw new InputException(
            "cannot read "
                + Names.quote(text.substring(at).strip())
                + ". Write each side as a sum such as NO + 0.5 O2.");
      }
      amounts.merge(next.group(3), "-".equals(next.group(1)) ? -amount : amount, Double::sum);
      at = next.end();
    }
    return amounts;
  }

  public Set<String> species() {
    Set<String> species = new LinkedHashSet<>(reactants.keySet());
    species.addAll(products.keySet());
    return species;
  }

  /** How much of a species is made, less how much is taken, each time that it runs. */
  public double yield(String species) {
    return products.getOrDefault(species, 0.0) - reactants.getOrDefault(species, 0.0);
  }

  /** The rate, given the entry's formula. */
  public Expr rate(Expr formula) {
    Expr rate = formula;
    if (massAction) {
      for (Map.Entry<String, Double> reactant : reactants.entrySet()) {
        rate =
            Exprs.multiply(rate, Exprs.power(Expr.symbol(reactant.getKey()), reactant.getValue()));
      }
    }
    return rate;
  }

  @Override
  public String toString() {
    String left = text(reactants) + (!light ? "" : reactants.isEmpty() ? "hv" : " + hv");
    return (left + " -> " + text(products)).strip();
  }

  private static String text(Map<String, Double> side) {
    return side.entrySet().stream()
        .map(e -> (e.getValue() == 1 ? "" : Printer.rounded(e.getValue(), 12) + " ") + e.getKey())
        .collect(Collectors.joining(" + "))
        .replace("+ -", "- ");
  }
}
