package org.lieavg.internal.chart.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Places along one axis: numbers, or texts. Texts that are all dates have their milliseconds from
 * 1970 as numbers; other texts have NaN, until their axis ranks them. An empty text is no place.
 */
public record Coordinates(double[] numbers, List<String> texts, Kind kind) {
  /** What the places are. */
  public enum Kind {
    NUMBERS,
    DATES,
    TEXTS
  }

  private static final Pattern DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?Z?)?");

  public static Coordinates of(double... numbers) {
    return new Coordinates(numbers, List.of(), Kind.NUMBERS);
  }

  public static Coordinates of(List<String> texts) {
    double[] times = texts.stream().mapToDouble(Coordinates::date).toArray();
    boolean dates =
        IntStream.range(0, times.length)
            .allMatch(i -> texts.get(i).isEmpty() || !Double.isNaN(times[i]));
    return new Coordinates(times, texts, dates ? Kind.DATES : Kind.TEXTS);
  }

  public int size() {
    return numbers.length;
  }

  /** A place as it was given; empty if it is missing. */
  public String text(int i) {
    return !texts.isEmpty()
        ? texts.get(i)
        : Double.isNaN(numbers[i]) ? "" : rounded(numbers[i], 15);
  }

  /** A value as a label, without the noise that adding steps leaves in the last digits. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 7 ? rounded.toPlainString() : rounded.toString();
  }

  /** An ISO date, with or without a time; else NaN. */
  private static double date(String text) {
    if (!DATE.matcher(text).matches()) {
      return Double.NaN;
    }
    String iso = text.length() == 10 ? text + "T00:00" : text.replace(' ', 'T').replace("Z", "");
    try {
      return LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC).toEpochMilli();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }
}
