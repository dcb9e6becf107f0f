package org.lieavg.internal.files.measurements;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The zone of a clock time: an offset, an abbreviation or a region.
 *
 * @param offset seconds ahead of UTC; NaN for a region, or an abbreviation that is not known
 * @param standard the same without daylight saving, as far as the name tells
 * @param region the rules of a region such as Europe/Paris
 */
public record ClockZone(String name, double offset, double standard, @Nullable ZoneRules region) {
  private static final Pattern OFFSET =
      Pattern.compile("(?:Z|UTC|GMT)? ?(?:([+-])(\\d\\d?)(?::?([0-5]\\d))?)?");

  /**
   * Standard time, daylight time and the hours of the first. java.time does not tell them apart.
   */
  private static final List<String> PAIRS =
      List.of(
          ("HST HDT -10,AKST AKDT -9,PST PDT -8,MST MDT -7,CST CDT -6,EST EDT -5,AST ADT -4,NST NDT"
                  + " -3.5,GMT BST 0,WET WEST 0,CET CEST 1,MEZ MESZ 1,EET EEST 2,ACST ACDT 9.5,AEST"
                  + " AEDT 10,NZST NZDT 12")
              .split(","));

  /** The zone that a text names; null if it is none. */
  public static @Nullable ClockZone parse(String text) {
    String name = text.strip().toUpperCase(Locale.ROOT);
    Matcher written = OFFSET.matcher(name);
    if (!name.isEmpty() && written.matches()) {
      double offset = 3600 * number(written.group(2)) + 60 * number(written.group(3));
      offset = "-".equals(written.group(1)) ? 0 - offset : offset;
      return Math.abs(offset) > 18 * 3600 ? null : new ClockZone("", offset, offset, null);
    } else if (name.matches("[A-Z]{1,3}[SDE]T|MES?Z")) {
      for (String pair : PAIRS) {
        String[] parts = pair.split(" ");
        if (name.equals(parts[0]) || name.equals(parts[1])) {
          double standard = 3600 * Double.parseDouble(parts[2]);
          return new ClockZone(name, standard + (name.equals(parts[0]) ? 0 : 3600), standard, null);
        }
      }
      return new ClockZone(name, Double.NaN, Double.NaN, null);
    }
    try {
      return name.matches("[A-Z]{2,}/[\\w/+-]+")
          ? new ClockZone(name, Double.NaN, Double.NaN, ZoneId.of(text.strip()).getRules())
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  static ClockZone ofOffset(double seconds) {
    return new ClockZone("", seconds, seconds, null);
  }

  public boolean isKnown() {
    return region != null || !Double.isNaN(offset);
  }

  /** The offset of standard time around a second since 1970. */
  double standardAt(double second) {
    return region == null
        ? standard
        : region.getStandardOffset(Instant.ofEpochSecond((long) second)).getTotalSeconds();
  }

  static String text(double offset) {
    return "UTC" + (offset == 0 ? "" : ZoneOffset.ofTotalSeconds((int) offset));
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
