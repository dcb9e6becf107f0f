package org.lieavg.internal.files.measurements;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The names of months, whole or cut short. The JDK's take a tenth of a second to load. */
final class MonthNames {
  /** English, German, French, Spanish, Italian, Portuguese and Dutch. */
  private static final List<String> NAMES =
      List.of(
          "january januar jänner janvier enero gennaio janeiro januari",
          "february februar février fevrier febrero febbraio fevereiro februari",
          "march märz maerz mrz mars marzo março maart mrt",
          "april avril abril aprile",
          "may mai mayo maggio maio mei",
          "june juni juin junio giugno junho",
          "july juli juillet julio luglio julho",
          "august août aout agosto augustus",
          "september septembre septiembre settembre setembro",
          "october oktober octobre octubre ottobre outubro",
          "november novembre noviembre novembro",
          "december dezember décembre decembre diciembre dicembre dezembro");

  private static final int LONGEST = 11;
  private static final Map<String, Integer> MONTHS = new HashMap<>();

  static {
    for (int month = 1; month <= 12; month++) {
      for (String name : NAMES.get(month - 1).split(" ")) {
        for (int end = Math.min(4, name.length()); end >= 3; end--) {
          Integer other = MONTHS.putIfAbsent(name.substring(0, end), month);
          if (other != null && other != month) {
            MONTHS.put(name.substring(0, end), 0);
          }
        }
        MONTHS.put(name, month);
      }
    }
  }

  private MonthNames() {}

  /** The month's number from 1; 0 for another word. */
  static int number(String word) {
    return word.length() > LONGEST
        ? 0
        : MONTHS.getOrDefault(word.toLowerCase(Locale.ROOT).replace(".", ""), 0);
  }
}
