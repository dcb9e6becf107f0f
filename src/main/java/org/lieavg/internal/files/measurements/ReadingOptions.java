package org.lieavg.internal.files.measurements;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the user said about a table of measurements. Change it only through {@link #with}. */
public final class ReadingOptions implements Cloneable {
  public @Nullable String column;

  /** The heading to take when several columns could be the values. */
  public @Nullable String preferred;

  public List<String> timeColumns = List.of();
  public @Nullable TimeFormat timeFormat;

  /** The header's line, from 1; 0 if it is to be found. */
  public int headerRow;

  public @Nullable String sheet;
  public List<Cell> missing = List.of();
  public boolean bridgeGaps;

  /** Headings, each with the value that a row must have there. */
  public List<Map.Entry<String, String>> where = List.of();

  public @Nullable ClockZone zone;

  /** Whether a value holds at its date, even if the dates are the firsts or the ends of months. */
  public boolean instants;

  public ReadingOptions with(Consumer<ReadingOptions> change) {
    try {
      ReadingOptions copy = (ReadingOptions) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Whether every number not declared missing is a measurement, whatever it looks like. */
  boolean hasNoCodes() {
    return missing.stream().anyMatch(code -> code.text().equalsIgnoreCase("none"));
  }
}
