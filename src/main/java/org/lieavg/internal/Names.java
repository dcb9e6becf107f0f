package org.lieavg.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Matches, lists and quotes the names that users type. */
public final class Names {
  private static final int LISTED = 12;
  private static final int QUOTED = 60;

  private Names() {}

  /** A sentence, with a leading space, that offers the nearest known name or lists them. */
  public static String suggest(String unknown, Collection<String> known) {
    return known.stream()
        .filter(name -> distance(unknown, name) <= 1 + unknown.length() / 4)
        .min(
            Comparator.comparingInt((String name) -> distance(unknown, name))
                .thenComparingInt(name -> -shared(unknown, name)))
        .map(name -> " Did you mean '" + name + "'?")
        .orElse(known.isEmpty() ? " There are none." : " Known names: " + list(known) + ".");
  }

  /** The names joined by commas, cut short if there are many. */
  public static String list(Collection<String> names) {
    return names.stream().limit(LISTED).collect(Collectors.joining(", "))
        + (names.size() > LISTED ? ", ... (" + names.size() + " in all)" : "");
  }

  /** The start of a user's text, in quotation marks. */
  public static String quote(String text) {
    return "'" + (text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text) + "'";
  }

  /** The only known name that is this one in some letter case; else the name as it is. */
  public static String spelled(String name, Collection<String> known) {
    List<String> alike = known.stream().filter(name::equalsIgnoreCase).distinct().toList();
    return alike.size() == 1 ? alike.get(0) : name;
  }

  /** The name, with as many underscores after it as make it free. */
  public static String free(String name, Predicate<String> taken) {
    String free = name;
    while (taken.test(free)) {
      free += "_";
    }
    return free;
  }

  private static int shared(String a, String b) {
    int n = 0;
    while (n < Math.min(a.length(), b.length()) && a.charAt(n) == b.charAt(n)) {
      n++;
    }
    return n;
  }

  /** Levenshtein's distance, ignoring case. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    if (Math.max(a.length(), b.length()) > 100) {
      return Integer.MAX_VALUE;
    }
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
