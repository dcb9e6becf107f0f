package org.lieavg.internal.chart;

import java.util.List;
import org.lieavg.InputException;

/** Looks up a name that a user typed. */
final class Names {
  private static final int LISTED = 12;

  private Names() {}

  /** The place of the name, or of the only one that differs from it just in letter case. */
  static int find(String kind, String name, List<String> known) {
    List<String> alike = known.stream().filter(name::equalsIgnoreCase).toList();
    int index = known.indexOf(alike.size() == 1 ? alike.get(0) : name);
    if (index < 0) {
      throw new InputException(
          "There is no " + kind + " '" + name + "' to chart. Choose from " + some(known) + ".");
    }
    return index;
  }

  static String some(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(LISTED, names.size())))
        + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
  }
}
