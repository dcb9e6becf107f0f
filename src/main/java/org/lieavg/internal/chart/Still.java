package org.lieavg.internal.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Base64;
import java.util.Optional;
import org.lieavg.internal.chart.draw.Picture;

/** What shows of a chart where no script runs. The PNG, in Base64, is empty if it has none. */
record Still(String html, String png) {
  /** Sharp on a dense screen. */
  static final int SCALE = 2;

  static Still of(Frames chart, JsonNode figure) {
    Optional<String> obstacle = Picture.obstacle(figure);
    if (obstacle.isPresent()) {
      String notice = chart + ". Drawing " + obstacle.get() + " needs scripts to run.";
      return new Still("<p>" + Pages.escape(notice) + "</p>", "");
    }
    Picture picture = new Picture(figure);
    String png = Base64.getEncoder().encodeToString(picture.png(SCALE));
    String html =
        "<img width=\"%s\" alt=\"%s\" src=\"data:image/png;base64,%s\">"
            .formatted(picture.width(), Pages.escape(chart.toString()), png);
    return new Still(html, png);
  }
}
