package org.lieavg.internal.files.kpp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.Entry;

/** Applies #ifdef and its kin to inline code, as a compiler would that is given no -D option. */
final class KppPreprocessor {
  private static final Pattern DIRECTIVE = Pattern.compile("\\s*+#\\s*+(\\w++)\\s*+(.*)");
  private static final Pattern DEFINED = Pattern.compile("(!?) *+defined *+\\(? *+(\\w++) *+\\)?");
  private static final Pattern MACRO = Pattern.compile("(\\w++)(?: ++(.*))?");

  private enum Branch {
    TAKEN,
    /** Passed over, and a later one may be taken. */
    WAITING,
    PASSED,
    /** Under a condition that is not evaluated. */
    UNKNOWN
  }

  private final Map<String, String> macros = new HashMap<>();
  private final Consumer<Entry> warnings;

  KppPreprocessor(Consumer<Entry> warnings) {
    this.warnings = warnings;
  }

  /**
   * The lines that are compiled. A macro with a value becomes an assignment, and the branches of a
   * condition that is not evaluated go inside one of the language's own.
   */
  List<SourceLine> apply(List<SourceLine> lines, String language) {
    List<SourceLine> kept = new ArrayList<>();
    Deque<Branch> open = new ArrayDeque<>();
    boolean c = language.equals("C");
    for (SourceLine line : lines) {
      Matcher directive = DIRECTIVE.matcher(line.text());
      boolean live = open.isEmpty() || open.peek() == Branch.TAKEN || open.peek() == Branch.UNKNOWN;
      if (!directive.matches()) {
        kept.add(live ? line : line.with(""));
        continue;
      }
      String word = directive.group(1);
      String rest = directive.group(2).replaceAll("/\\*.*?\\*/|//.*", "").strip();
      Branch before = word.matches("elif|else|endif") ? open.poll() : null;
      Branch next =
          switch (word) {
            case "if", "ifdef", "ifndef" -> live ? branch(line, word, rest) : Branch.PASSED;
            case "elif", "else" ->
                before == Branch.WAITING
                    ? branch(line, word, rest)
                    : before == Branch.UNKNOWN ? before : Branch.PASSED;
            default -> null;
          };
      if (next != null) {
        open.push(next);
      }
      Matcher macro = MACRO.matcher(rest);
      if (next == Branch.UNKNOWN != (before == Branch.UNKNOWN)) {
        kept.add(line.with(next == Branch.UNKNOWN ? c ? "{" : "if (0) then" : c ? "}" : "end if"));
      } else if (live && word.equals("undef")) {
        macros.remove(rest);
      } else if (live && word.equals("define") && macro.matches()) {
        macros.put(macro.group(1), macro.group(2) == null ? "" : macro.group(2));
        if (macro.group(2) != null) {
          boolean whole = macro.group(2).matches("\\d+");
          String type = !whole ? "" : c ? "int " : "integer :: ";
          kept.add(line.with(type + macro.group(1) + " = " + macro.group(2) + ";"));
        }
      }
    }
    return kept;
  }

  private Branch branch(SourceLine line, String word, String condition) {
    Matcher defined =
        DEFINED.matcher(
            word.endsWith("def")
                ? (word.equals("ifdef") ? "" : "!") + "defined " + condition
                : condition);
    String value = macros.getOrDefault(condition, condition);
    if (word.equals("else") || !word.endsWith("def") && value.matches("\\d+")) {
      return value.matches("0+") ? Branch.WAITING : Branch.TAKEN;
    } else if (!defined.matches()) {
      return Branch.UNKNOWN;
    }
    boolean known = macros.containsKey(defined.group(2));
    if (!known) {
      warnings.accept(
          line.warning(
              "%s is taken to be undefined. To define it, put a line #define %1$s above this one."
                  .formatted(defined.group(2))));
    }
    return known == defined.group(1).isEmpty() ? Branch.TAKEN : Branch.WAITING;
  }
}
