package org.lieavg.internal.chart.plotly;

import com.fasterxml.jackson.databind.JsonNode;
import org.lieavg.internal.chart.text.Label;
import org.unbescape.html.HtmlEscape;

/** Plotly reads every label as a dialect of HTML. This crosses between that and plain text. */
public final class Markup {
  private Markup() {}

  /** Markup that shows just this text. A dollar sign would start a MathJax formula. */
  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("$", "&#36;")
        .replaceAll("\\R", "<br>")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }

  /** A label where Plotly itself must set it, and so shows a formula as its source. */
  static String of(Label label) {
    StringBuilder markup = new StringBuilder();
    for (Label.Piece piece : label.pieces()) {
      if (piece instanceof Label.Text text) {
        String tag = text.level() > 0 ? "<sup>%s</sup>" : text.level() < 0 ? "<sub>%s</sub>" : "%s";
        markup.append(tag.formatted(escape(text.text())));
      } else {
        markup.append(escape("$" + ((Label.Formula) piece).tex() + "$"));
      }
    }
    return markup.toString();
  }

  /** The text that escaped markup shows. */
  public static String plain(JsonNode markup) {
    return markup.isNull() ? "" : HtmlEscape.unescapeHtml(markup.asText().replace("<br>", "\n"));
  }
}
