package org.lieavg.internal.kernel.mistakes;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.shell.Excerpt;
import org.lieavg.internal.kernel.shell.Remark;

/** The mend for a line that is not Java, and so has no tree: mostly Python's or MATLAB's habits. */
final class SyntaxAdvice {
  /** Advice for a line in which the pattern is found. It can name a group, as in $1. */
  private record Habit(Pattern pattern, String advice) {
    Habit(String regex, String advice) {
      this(Pattern.compile(regex), advice);
    }
  }

  private static final String ARRAY =
      "Write an array as new double[] {1, 0}. Many calls take the numbers alone, as in from(1, 0).";

  private static final String OPERAND = "([\\w.]*\\((?:[^()]|\\([^()]*\\))*\\)|-?[\\w.]*\\w)";
  private static final Pattern TEXT_OR_COMMENT =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|//.*|/\\*.*?\\*/");
  private static final List<Habit> HABITS =
      List.of(
          new Habit("#|;\\s*%", "A comment starts with //."),
          new Habit("[“”‘’]", "Put text between straight double quotes, as in \"omega\"."),
          new Habit("'([^']{2,})'", "Put text between double quotes: \"$1\"."),
          new Habit(
              "(?<![\\w.])(?!-)" + OPERAND + "\\s*(?:\\*\\*|\\.\\^)\\s*" + OPERAND,
              "Outside a formula, a power is written pow($1, $2)."),
          new Habit("[=(,]\\s*\\[|\\(\\s*\\{|\\bvar\\s+\\w+\\s*=\\s*\\{", ARRAY),
          new Habit(
              "^\\s*(?:def|function)\\s",
              "Write a function as: double f(double x) { return x * x; }"),
          new Habit(
              "\\blambda\\s+\\w+\\s*:|@\\(", "Write a function without a name as: x -> x * x"),
          new Habit(
              "^\\s*for\\s+(\\w+)", "Write a loop as: for (int $1 = 0; $1 < 10; $1++) { ... }"),
          new Habit("^\\s*(if|while)\\s+[^(\\s]", "Write it as: $1 (x > 0) { ... }"),
          new Habit("^\\s*print\\s++(?!\\()", "A call needs its brackets: print(x)."),
          new Habit("\\s(?:and|or)\\s", "Write && for and, || for or, and ! for not."),
          new Habit(
              "^\\s*(?:from\\s+\\S+\\s+import|import\\s+\\S+\\s+as)\\s",
              "This is Java, not Python. The library and the functions of Math are imported already."),
          new Habit(
              "(?<![\\w.])(\\d+\\.?\\d*+)(?![eExXbB_]\\w|[eE][-+]|[lLfFdD]\\b)([a-zA-Z]\\w*|\\()",
              "Write a product with *, as in $1*$2."));

  private SyntaxAdvice() {}

  static Optional<String> of(Remark error) {
    Excerpt place = error.place();
    int start = place.cell().lastIndexOf('\n', place.start() - 1) + 1;
    String whole = Excerpt.whole("", place.cell()).drop(start).firstLine().text();
    String line = TEXT_OR_COMMENT.matcher(whole).replaceAll(" _ ");
    return HABITS.stream()
        .flatMap(habit -> match(habit, line).stream())
        .findFirst()
        .or(() -> Optional.ofNullable(forMessage(error.message())));
  }

  private static Optional<String> match(Habit habit, String line) {
    Matcher found = habit.pattern().matcher(line);
    if (!found.find()) {
      return Optional.empty();
    }
    var advice = new StringBuilder();
    found.appendReplacement(advice, habit.advice());
    return Optional.of(advice.substring(found.start()));
  }

  private static @Nullable String forMessage(String message) {
    return switch (message.lines().findFirst().orElse("")) {
      case "';' expected" -> "End each statement with a semicolon.";
      case "reached end of file while parsing", "')' expected", "')' or ',' expected" ->
          "A bracket is not closed, or a comma is missing.";
      case "unclosed string literal" -> "End the text with a double quote, on the same line.";
      case "illegal escape character" -> "Between quotes, write each backslash twice.";
      case "'var' is not allowed in a compound declaration" ->
          "Give each name a var of its own, or write: double a = 1, b = 2;";
      default -> null;
    };
  }
}
