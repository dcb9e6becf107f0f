package org.lieavg.internal.chart.draw;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unbescape.html.HtmlEscape;

/** Plotly reads every label as a dialect of HTML. This crosses between that and plain text. */
public final class Markup {
  /** A stretch of text on the baseline (level 0), above it (1) or below it (-1). */
  record Run(String text, int level) {}

  private static final Pattern TOKEN = Pattern.compile("<(/?)(sup|sub)>|[^<]+|<");

  private Markup() {}

  /** Markup that shows just this text. A dollar sign would start a MathJax formula. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("$", "&#36;")
        .replaceAll("\\R", "<br>")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }

  /** The text that escaped markup shows. */
  public static String plain(String markup) {
    return HtmlEscape.unescapeHtml(markup.replace("<br>", "\n"));
  }

  /** Breaks markup into lines no wider than the given width: at spaces, where it has any. */
  public static List<String> wrap(String markup, double size, double width) {
    List<String> lines = new ArrayList<>();
    for (String paragraph : plain(markup).split("\n")) {
      int start = 0;
      int space = -1;
      double used = 0;
      for (int i = 0; i < paragraph.length(); i = paragraph.offsetByCodePoints(i, 1)) {
        space = paragraph.charAt(i) == ' ' ? i : space;
        used += Typeface.advance(paragraph.codePointAt(i)) * size;
        if (used > width && i > start) {
          int end = space > start ? space : i;
          lines.add(escape(paragraph.substring(start, end)));
          start = end == space ? end + 1 : end;
          used = Typeface.width(paragraph.substring(start, paragraph.offsetByCodePoints(i, 1)));
          used *= size;
        }
      }
      if (start < paragraph.length()) {
        lines.add(escape(paragraph.substring(start)));
      }
    }
    return lines;
  }

  /** The width of markup set on one line. */
  public static double width(String markup, double size) {
    return runs(markup).stream().mapToDouble(r -> Typeface.width(r.text) * size(r, size)).sum();
  }

  /** Sets one line, with the given share of its width before the point (x, y) on its baseline. */
  static void draw(Canvas canvas, String markup, double x, double y, double share, Ink ink) {
    double along = -share * width(markup, ink.size());
    for (Run run : runs(markup)) {
      double drop = ink.size() * (run.level > 0 ? -0.4 : run.level < 0 ? 0.2 : 0);
      Ink own = new Ink(size(run, ink.size()), ink.color(), ink.upward());
      if (ink.upward()) {
        canvas.text(run.text, x + drop, y - along, own);
      } else {
        canvas.text(run.text, x + along, y + drop, own);
      }
      along += Typeface.width(run.text) * own.size();
    }
  }

  private static double size(Run run, double size) {
    return run.level == 0 ? size : 0.72 * size;
  }

  private static List<Run> runs(String markup) {
    List<Run> runs = new ArrayList<>();
    int level = 0;
    for (Matcher token = TOKEN.matcher(markup.replace("<br>", " ")); token.find(); ) {
      if (token.group(2) != null) {
        level = token.group(1).isEmpty() ? (token.group(2).equals("sup") ? 1 : -1) : 0;
        continue;
      }
      for (int c : plain(token.group()).codePoints().toArray()) {
        Run next = run(c, level);
        int last = runs.size() - 1;
        if (last >= 0 && runs.get(last).level == next.level) {
          runs.set(last, new Run(runs.get(last).text + next.text, next.level));
        } else {
          runs.add(next);
        }
      }
    }
    return runs;
  }

  /** The font lacks some of Unicode's raised and lowered characters, but has their plain forms. */
  private static Run run(int c, int level) {
    String text = Character.toString(c);
    if (Typeface.has(c)) {
      return new Run(text, level);
    }
    String name = String.valueOf(Character.getName(c));
    int own = name.contains("SUBSCRIPT") ? -1 : name.contains("SUPERSCRIPT") ? 1 : level;
    return new Run(Normalizer.normalize(text, Normalizer.Form.NFKC), own);
  }
}
