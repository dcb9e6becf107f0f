package org.lieavg.internal.kernel.shell;

import java.util.ArrayList;
import java.util.List;

/** What is wrong with a stretch of a cell. */
public record Remark(String message, Excerpt place) {
  /** The message, and under it the code, pointed at. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(List.of(message));
    lines.addAll(place.quote());
    lines.add(place.carets());
    return lines;
  }
}
