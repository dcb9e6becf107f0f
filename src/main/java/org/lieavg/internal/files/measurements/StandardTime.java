package org.lieavg.internal.files.measurements;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

/** Puts clock times of several zones, or with daylight saving, on one standard time. */
final class StandardTime {
  private StandardTime() {}

  /**
   * Changes the seconds to those of the stated zone's standard time, or else of the lowest.
   *
   * @param seconds since 1970, as each clock showed them
   * @param zones of each row, null where it names none; empty if no row does
   * @param stated the zone that the user named
   * @param places each row, for a message
   */
  static void convert(
      double[] seconds,
      List<@Nullable ClockZone> zones,
      @Nullable ClockZone stated,
      IntFunction<String> places,
      List<String> notes) {
    double standard = stated == null ? Double.POSITIVE_INFINITY : stated.standardAt(seconds[0]);
    ClockZone first = stated;
    for (int row = 0; row < zones.size(); row++) {
      ClockZone zone = zones.get(row);
      first = first == null ? zone : first;
      if (zone == null || first == null) {
        continue;
      } else if (!(zone.isKnown() && first.isKnown()) && !zone.name().equals(first.name())) {
        throw new InputException(
            "%s: the zone changes, and the offset of %s is not known. Write the zones like +02:00."
                .formatted(places.apply(row), (zone.isKnown() ? first : zone).name()));
      } else if (stated == null && zone.isKnown()) {
        standard = Math.min(standard, zone.standardAt(seconds[0]));
      }
    }
    if (first == null || !first.isKnown()) {
      return;
    }
    double direction = Math.signum(seconds[seconds.length - 1] - seconds[0]);
    boolean noted = first.name().isEmpty() && standard != 0;
    for (int row = 0; row < seconds.length; row++) {
      ClockZone own = zones.isEmpty() ? null : zones.get(row);
      ClockZone zone = own == null ? stated : own;
      if (zone != null) {
        double before = row == 0 ? Double.NaN : seconds[row - 1] - standard;
        double shift = standard - offset(zone, seconds[row], before, direction);
        seconds[row] += shift;
        noted |= shift != 0;
      }
    }
    if (noted) {
      notes.add("The times were read on standard time, " + ClockZone.text(standard) + ".");
    }
  }

  /** Where a region's clocks go back, the hour that comes twice is told by the row before. */
  private static double offset(ClockZone zone, double shown, double before, double direction) {
    ZoneRules rules = zone.region();
    if (rules == null) {
      return zone.offset();
    }
    LocalDateTime local = LocalDateTime.ofEpochSecond((long) shown, 0, ZoneOffset.UTC);
    ZoneOffsetTransition change = rules.getTransition(local);
    if (change == null || change.isGap()) {
      return rules.getOffset(local).getTotalSeconds();
    }
    int early = change.getOffsetBefore().getTotalSeconds();
    int late = change.getOffsetAfter().getTotalSeconds();
    int firstSeen = direction < 0 ? late : early;
    return (shown - firstSeen - before) * direction <= 0 ? early + late - firstSeen : firstSeen;
  }
}
