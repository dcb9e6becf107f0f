package org.lieavg.internal.files.xpp;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.symbolic.expression.Fn;

/** Names that XPPAUT accepts: ASCII, at most ten characters, distinct in any case, not its own. */
final class XppNames {
  private static final int MAX_LENGTH = 10;
  private static final String RESERVED =
      "sin|cos|tan|asin|acos|atan|atan2|sinh|cosh|tanh|exp|ln|log|log10|sqrt|abs|heav|sign|flr|mod"
          + "|max|min|erf|erfc|if|then|else|not|t|pi|delay|del_shft|shift|ishift|ran|normal|poisson"
          + "|bessel[ijy]|lgamma|hom_bcs|sum|of|set|start|end|nxxqq|mouse_v?[xy]|arg\\d+";

  private final Map<String, String> names = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();
  private int counter;

  /** Names that can stay as they are get the first choice. */
  XppNames(Collection<String> originals) {
    for (String name : originals) {
      if (!names.containsKey(name) && name.matches("[A-Za-z]\\w*") && claim(name)) {
        names.put(name, name);
      }
    }
  }

  static boolean isReserved(String lowerCase) {
    return lowerCase.matches(RESERVED);
  }

  String of(String original) {
    return original.equals("t") || original.equals("pi")
        ? original
        : names.computeIfAbsent(original, this::fresh);
  }

  /** A new name that resembles the given one. */
  String fresh(String like) {
    String ascii = Normalizer.normalize(like, Normalizer.Form.NFKD).replaceAll("\\W", "");
    String stem = ascii.matches("[A-Za-z].*") ? ascii : "q" + ascii;
    String name = stem.substring(0, Math.min(stem.length(), MAX_LENGTH));
    while (!claim(name)) {
      String suffix = "_" + ++counter;
      name = stem.substring(0, Math.min(stem.length(), MAX_LENGTH - suffix.length())) + suffix;
    }
    return name;
  }

  /** The original names that had to change, with what they became. */
  Map<String, String> changed() {
    Map<String, String> changed = new LinkedHashMap<>(names);
    changed.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
    return changed;
  }

  private boolean claim(String name) {
    String key = SourceLine.key(name);
    return name.length() <= MAX_LENGTH
        && !isReserved(key)
        && Fn.named(key) == null
        && taken.add(key);
  }
}
