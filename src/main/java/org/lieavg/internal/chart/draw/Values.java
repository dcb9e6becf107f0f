package org.lieavg.internal.chart.draw;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;

/** Reads the entries of Plotly's data arrays. */
public final class Values {
  private static final Pattern DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?Z?)?");

  private Values() {}

  /** A number, or a date as milliseconds from 1970; NaN for anything else. */
  public static double number(JsonNode value) {
    return value.isNumber() ? value.doubleValue() : date(value.asText());
  }

  public static double[] numbers(JsonNode array) {
    double[] numbers = new double[array.size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(array.path(i));
    }
    return numbers;
  }

  /** An ISO date, with or without a time, as milliseconds from 1970; else NaN. */
  public static double date(String text) {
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
