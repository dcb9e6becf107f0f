package org.lieavg.internal;

import com.google.common.base.Strings;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Matches, lists and quotes the names that users type. */
public final class Names {
  private static final int LISTED = 12;
  private static final int QUOTED = 60;
  private static final Pattern GREEK = Pattern.compile("\\p{IsGreek}");

  private Names() {}

  /** A sentence, with a leading space, that offers the nearest known name or lists them. */
  public static String suggest(String unknown, Collection<String> known) {
    return nearest(unknown, known)
        .map(name -> " Did you mean '" + name + "'?")
        .orElse(known.isEmpty() ? " There are none." : " Known names: " + list(known) + ".");
  }

  /** The known name for which this one may be a slip of the hand, or a Greek letter. */
  public static Optional<String> nearest(String unknown, Collection<String> known) {
    var distance = new LevenshteinDistance(1 + unknown.length() / 4);
    String typed = unknown.toLowerCase(Locale.ROOT);
    Function<String, Integer> edits =
        name ->
            inLatin(name).equals(inLatin(unknown))
                ? 0
                : distance.apply(typed, name.toLowerCase(Locale.ROOT));
    return known.stream()
        .filter(name -> edits.apply(name) >= 0)
        // Any letter is one edit from any other, and no likelier for that.
        .filter(name -> edits.apply(name) < Math.max(name.length(), unknown.length()))
        .min(
            Comparator.comparing(edits)
                .thenComparingInt(name -> -Strings.commonPrefix(unknown, name).length()));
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

  /** With ω as omega, and ω₀ as omega0: a name as it is typeset, and as it is typed. */
  private static String inLatin(String name) {
    return GREEK
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
        .replaceAll(
            letter -> Character.getName(letter.group().codePointAt(0)).replaceAll(".* ", ""))
        .toLowerCase(Locale.ROOT)
        // Unicode's own spelling.
        .replace("lamda", "lambda");
  }
}
