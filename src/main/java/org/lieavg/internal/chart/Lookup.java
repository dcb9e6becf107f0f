package org.lieavg.internal.chart;

import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.Names;

/** Finds a name that a user typed. */
final class Lookup {
  private Lookup() {}

  /** The place of the name, or of the only one that differs from it just in letter case. */
  static int find(String kind, String name, List<String> known) {
    List<String> alike = known.stream().filter(name::equalsIgnoreCase).toList();
    int index = known.indexOf(alike.size() == 1 ? alike.get(0) : name);
    if (index < 0) {
      throw new InputException(
          "There is no " + kind + " '" + name + "' to chart." + Names.suggest(name, known));
    }
    return index;
  }
}
