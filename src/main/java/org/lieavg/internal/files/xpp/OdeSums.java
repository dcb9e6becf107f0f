package org.lieavg.internal.files.xpp;

import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.files.SourceLine;

/** Writes out each sum(1,n)of(...) as text, with the counter i' replaced by its values. */
final class OdeSums {
  private static final Pattern SUM = Pattern.compile("(?i)\\bsum\\s*\\(");
  private static final Pattern OF = Pattern.compile("(?i)\\)\\s*of\\s*\\(");
  private static final Pattern COUNTER = Pattern.compile("(?i)\\bi'");

  private long characters;

  static boolean isIn(SourceLine line) {
    return SUM.matcher(line.text()).find() && !line.text().startsWith(OdeLines.DIRECTIVE);
  }

  /**
   * The line without its sums.
   *
   * @param bound the value of a bound's text; NaN if it is not a constant
   */
  SourceLine writtenOut(SourceLine line, ToDoubleFunction<String> bound) {
    String text = line.text();
    StringBuilder out = new StringBuilder();
    Matcher sum = SUM.matcher(text);
    int done = 0;
    while (isIn(line) && sum.find(done)) {
      int comma = end(text, sum.end());
      int close = comma < 0 || text.charAt(comma) != ',' ? -1 : end(text, comma + 1);
      Matcher of = OF.matcher(text).region(Math.max(0, close), text.length());
      int last = close >= 0 && of.lookingAt() ? end(text, of.end()) : -1;
      if (last < 0 || SUM.matcher(text.substring(sum.end(), last)).find()) {
        throw line.error("write a sum as sum(1,9)of(...), with no sum inside.");
      }
      double from = bound.applyAsDouble(text.substring(sum.end(), comma));
      double to = bound.applyAsDouble(text.substring(comma + 1, close));
      if (!Double.isFinite(from + to)) {
        throw line.error("the bounds of a sum must be made of numbers and parameters.");
      }
      Matcher counter = COUNTER.matcher(text.substring(of.end(), last));
      out.append(text, done, sum.start()).append("(0");
      for (long i = (int) from; i <= (int) to; i++) {
        Interrupts.check();
        out.append("+(").append(counter.replaceAll("(" + i + ")")).append(')');
        OdeLines.requireRoom(line, 0, characters + out.length());
      }
      out.append(')');
      done = last + 1;
    }
    characters += out.length();
    return line.with(out.append(text, done, text.length()).toString());
  }

  /** The comma or closing bracket that ends the argument which starts at {@code from}, or -1. */
  private static int end(String text, int from) {
    int depth = 0;
    for (int i = from; i < text.length(); i++) {
      char c = text.charAt(i);
      if (depth == 0 && (c == ',' || c == ')')) {
        return i;
      }
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    }
    return -1;
  }
}
