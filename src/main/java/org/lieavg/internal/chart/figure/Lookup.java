package org.lieavg.internal.chart.figure;

import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.Names;

/** Finds a name that a user typed. */
public final class Lookup {
  private Lookup() {}

  /** The place of the name, or of the only one that differs from it just in letter case. */
  public static int find(String kind, String name, List<String> known) {
    int index = known.indexOf(Names.spelled(name, known));
    if (index < 0) {
      throw new InputException(
          "There is no " + kind + " '" + name + "' to chart." + Names.suggest(name, known));
    }
    return index;
  }
}
