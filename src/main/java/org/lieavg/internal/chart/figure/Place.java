package org.lieavg.internal.chart.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.lieavg.InputException;

/** Where a legend stands: beside the panels, or in one of their corners. */
public enum Place {
  TOP,
  BOTTOM,
  RIGHT,
  TOP_LEFT,
  TOP_RIGHT,
  BOTTOM_LEFT,
  BOTTOM_RIGHT,
  NONE,
  /** Left to the whole figure. */
  UNSET;

  public static Place named(String name) {
    List<String> names =
        Arrays.stream(values())
            .filter(place -> place != UNSET)
            .map(place -> place.name().toLowerCase(Locale.ROOT).replace('_', ' '))
            .toList();
    if (!names.contains(name)) {
      throw new InputException(
          "A legend cannot be at '%s'. Choose one of: %s."
              .formatted(name, String.join(", ", names)));
    }
    return values()[names.indexOf(name)];
  }

  public boolean beside() {
    return this == TOP || this == BOTTOM || this == RIGHT;
  }

  public boolean inside() {
    return !beside() && this != NONE && this != UNSET;
  }

  public Place or(Place other) {
    return this == UNSET ? other : this;
  }
}
